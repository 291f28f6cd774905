//! Each area's net migration in each year of the window, as totals.

use super::flows::Flows;
use super::history::Around;
use super::inputs::EstimateInputs;
use super::provenance::{Basis, Donor, Evidence, Loan};
use super::vital::Vital;
use super::window::{Yearly, sum_of_parts, years_with};
use crate::model::area::{AreaId, PerArea};
use crate::model::grid::{BySexAge, Sex, Year};
use crate::model::numeric::{mean, ratio};

#[derive(Clone)]
pub struct NetTotals {
    pub yearly: Yearly<f64>,
    /// Net men less net women per year, where the evidence tells the sexes apart.
    pub male_surplus: Option<f64>,
    pub evidence: Evidence,
}

impl NetTotals {
    pub fn per_year(&self) -> Option<f64> {
        mean(self.yearly.iter().flatten().copied())
    }
}

pub fn estimate(inputs: &EstimateInputs, births: &PerArea<Vital>, deaths: &PerArea<Vital>) -> PerArea<NetTotals> {
    let areas = inputs.areas;
    let mut totals = PerArea::bottom_up(areas, |id, parts: Vec<&NetTotals>| {
        let mut own = own_totals(inputs, id, &births[id], &deaths[id]);
        let parts: Vec<_> = parts.iter().map(|part| &part.yearly).collect();
        for (year, total) in own.yearly.iter_mut().enumerate() {
            *total = total.or_else(|| sum_of_parts(&parts, year));
        }
        own
    });
    for parent in areas.ids() {
        share_remainders(inputs, parent, &mut totals);
    }
    totals
}

fn own_totals(inputs: &EstimateInputs, id: AreaId, births: &Vital, deaths: &Vital) -> NetTotals {
    let flows = Flows::of(inputs, id);
    let window = inputs.timeline.window;
    let history = &inputs.stocks.histories[id];
    let mut yearly = flows.given();
    let mut surplus = flows.given_male_surplus();
    let any_given = yearly.iter().any(Option::is_some);
    let male_share_of_deaths = {
        let exposure = BySexAge::sum(inputs.exposure[id][0].grid(), &inputs.exposure[id]);
        let deaths = deaths.schedule.rates.times(&exposure.split_like(inputs.standard_population));
        ratio(deaths.total_of(Sex::Male), deaths.total()).unwrap_or(0.5)
    };
    for (index, year) in window.years().enumerate() {
        let Around { before, after, .. } = history.around(year);
        if yearly[index].is_some() || before.year == after.year || inputs.breaks.between(id, before.year, after.year) {
            continue;
        }
        let change =
            |sex: Sex| (after.counts.total_of(sex) - before.counts.total_of(sex)) / f64::from(after.year - before.year);
        let born = births.events[index];
        let died = deaths.events[index];
        yearly[index] = Some(change(Sex::Male) + change(Sex::Female) - born + died);
        let natural_surplus =
            born * (2.0 * inputs.male_share_of_births - 1.0) - died * (2.0 * male_share_of_deaths - 1.0);
        surplus[index] =
            (before.by_sex && after.by_sex).then(|| change(Sex::Male) - change(Sex::Female) - natural_surplus);
    }
    let years: Vec<Year> = years_with(&yearly, window).collect();
    let basis = match (any_given, years.is_empty()) {
        (true, _) => Basis::Total,
        (false, false) => Basis::PopulationChange,
        (false, true) => Basis::Nothing,
    };
    NetTotals { yearly, male_surplus: mean(surplus.into_iter().flatten()), evidence: Evidence::new(basis, years) }
}

/// Parts without a figure for a year keep their own mean, and share by size what the parent's figure leaves over.
fn share_remainders(inputs: &EstimateInputs, parent: AreaId, totals: &mut PerArea<NetTotals>) {
    let area = &inputs.areas[parent];
    let means: Vec<f64> = area.parts.iter().map(|&id| totals[id].per_year().unwrap_or(0.0)).collect();
    let unobserved: Vec<AreaId> =
        area.partial_children.iter().copied().filter(|&id| totals[id].per_year().is_none()).collect();
    for (year, whole) in totals[parent].yearly.clone().into_iter().enumerate() {
        let Some(whole) = whole else { continue };
        let size = |id: AreaId| inputs.exposure[id][year].total();
        let parts = || area.parts.iter().copied().zip(means.iter().copied());
        let remainder = whole - parts().map(|(id, mean)| totals[id].yearly[year].unwrap_or(mean)).sum::<f64>();
        let unknown: Vec<_> = parts().filter(|(id, _)| totals[*id].yearly[year].is_none()).collect();
        let per_person = ratio(remainder, unknown.iter().map(|(id, _)| size(*id)).sum()).unwrap_or(0.0);
        for (id, mean) in unknown {
            let part = &mut totals[id];
            part.yearly[year] = Some(mean + per_person * size(id));
            let loan = if part.evidence.years.is_empty() { Loan::Level } else { Loan::OtherYears };
            part.evidence.borrow(loan, Donor::Area(parent));
            if loan == Loan::Level {
                part.evidence.basis = Basis::Remainder;
            }
        }
        for &id in &unobserved {
            totals[id].yearly[year] = Some(whole * ratio(size(id), size(parent)).unwrap_or(0.0));
            totals[id].evidence.borrow(Loan::Level, Donor::Area(parent));
        }
    }
}
