//! Each area's net migration in each year of the window, as totals.

use super::Inputs;
use super::evidence::{Basis, Donor, Evidence, Loan};
use super::vital::Vital;
use super::window::{InWindow, Yearly, sum_of_parts, years_with};
use crate::area::{AreaId, PerArea};
use crate::error::Result;
use crate::grid::{BySexAge, Sex, Year};
use crate::input::{Breakdown, Flow, Observation, TableKind};
use crate::numeric::{mean, ratio};

/// An area's migration rows in the window.
pub struct Flows<'a> {
    pub net: InWindow<'a>,
    pub inflow: InWindow<'a>,
    pub outflow: InWindow<'a>,
}

impl<'a> Flows<'a> {
    pub fn of(inputs: &Inputs<'a>, id: AreaId) -> Self {
        let flow = |flow| InWindow::new(inputs.tables[TableKind::Migration].of(id), flow, inputs.timeline);
        Self { net: flow(Flow::Net), inflow: flow(Flow::In), outflow: flow(Flow::Out) }
    }

    pub fn check(&self, inputs: &Inputs, id: AreaId) -> Result<()> {
        self.net.check_periods(true)?;
        self.inflow.check_periods(false)?;
        self.outflow.check_periods(false)?;
        let [net, inflow, outflow] = [&self.net, &self.inflow, &self.outflow].map(|flow| flow.yearly(|_| true));
        let area = &inputs.areas[id];
        for (index, year) in inputs.timeline.window.years().enumerate() {
            match (net[index], inflow[index], outflow[index]) {
                (None, Some(lone), None) | (None, None, Some(lone)) => {
                    let message = format!("migration of {area} in {year} is given in one direction only");
                    return Err(lone
                        .breakdown
                        .location
                        .error(message)
                        .with_help("give both `in` and `out`, with 0 for none, or `net`."));
                }
                (Some(net), Some(inflow), Some(outflow))
                    if net.period == inflow.period && net.period == outflow.period =>
                {
                    let (given, difference) =
                        (net.breakdown.total(), inflow.breakdown.total() - outflow.breakdown.total());
                    if (given - difference).abs() > 1.0 + 1e-3 * inflow.breakdown.total() {
                        let message = format!(
                            "net migration of {area} in {year} is {given}, but `in` less `out` is {difference}"
                        );
                        return Err(net
                            .breakdown
                            .location
                            .error(message)
                            .with_help("correct one of them, or leave out `net`."));
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    pub fn given(&self) -> Yearly<f64> {
        Self::net_or_difference(self.net.totals(), self.inflow.totals(), self.outflow.totals())
    }

    fn given_male_surplus(&self) -> Yearly<f64> {
        let surplus =
            |it: &Observation| it.breakdown.totals_by_sex().map(|[male, female]| (male - female) / it.period.length());
        let by_sex = |breakdown: &Breakdown| breakdown.totals_by_sex().is_some();
        let [net, inflow, outflow] = [&self.net, &self.inflow, &self.outflow]
            .map(|flow| flow.yearly(by_sex).into_iter().map(|it| it.and_then(surplus)).collect());
        Self::net_or_difference(net, inflow, outflow)
    }

    fn net_or_difference(net: Yearly<f64>, inflow: Yearly<f64>, outflow: Yearly<f64>) -> Yearly<f64> {
        let differences = inflow.into_iter().zip(outflow).map(|(inflow, outflow)| Some(inflow? - outflow?));
        net.into_iter().zip(differences).map(|(net, difference)| net.or(difference)).collect()
    }
}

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

pub fn estimate(inputs: &Inputs, births: &PerArea<Vital>, deaths: &PerArea<Vital>) -> PerArea<NetTotals> {
    let areas = inputs.areas;
    let mut totals = PerArea::bottom_up(areas, |id, parts: Vec<&NetTotals>| {
        let mut own = own_totals(inputs, id, &births[id], &deaths[id]);
        let parts: Vec<_> = parts.iter().map(|part| &part.yearly).collect();
        for (year, total) in own.yearly.iter_mut().enumerate() {
            *total = total.or_else(|| sum_of_parts(&parts, year));
        }
        own
    });
    areas.ids().for_each(|parent| share_remainders(inputs, parent, &mut totals));
    totals
}

fn own_totals(inputs: &Inputs, id: AreaId, births: &Vital, deaths: &Vital) -> NetTotals {
    let (flows, window, history) = (Flows::of(inputs, id), inputs.timeline.window, &inputs.stocks.histories[id]);
    let (mut yearly, mut surplus) = (flows.given(), flows.given_male_surplus());
    let any_given = yearly.iter().any(Option::is_some);
    let male_share_of_deaths = {
        let exposure = BySexAge::sum(inputs.exposure[id][0].grid(), &inputs.exposure[id]);
        let deaths = deaths.schedule.rates.times(&exposure.split_like(inputs.standard_population));
        ratio(deaths.total_of(Sex::Male), deaths.total()).unwrap_or(0.5)
    };
    for (index, year) in window.years().enumerate() {
        let (before, after, _) = history.around(year);
        if yearly[index].is_some() || before.year == after.year || inputs.breaks.between(id, before.year, after.year) {
            continue;
        }
        let change =
            |sex: Sex| (after.counts.total_of(sex) - before.counts.total_of(sex)) / f64::from(after.year - before.year);
        let (born, died) = (births.events[index], deaths.events[index]);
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
fn share_remainders(inputs: &Inputs, parent: AreaId, totals: &mut PerArea<NetTotals>) {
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
