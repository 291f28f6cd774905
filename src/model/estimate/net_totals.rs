//! Each area's net migration in each year of the window, as totals.

use super::flows::Flows;
use super::inputs::EstimateInputs;
use super::male_surplus::{Sharer, shares_of, surplus_at, total_per_step};
use super::provenance::{Basis, Donor, Evidence, Loan};
use super::residual::Pair;
use super::vital::Vital;
use super::window::{Yearly, sum_of_parts};
use crate::model::area::{AreaId, PerArea};
use crate::model::grid::BySex;
use crate::model::migration::NetTotal;
use crate::model::mortality::LifeTable;
use crate::model::numeric::{mean, ratio};

#[derive(Clone)]
pub struct NetTotals {
    pub yearly: Yearly<f64>,
    /// Net men less net women in the years in which the evidence tells the sexes apart.
    pub male_surplus: Yearly<f64>,
    pub evidence: Evidence,
    /// The area itself, or the one whose total this is a share of.
    pub observed_in: Option<AreaId>,
}

impl NetTotals {
    pub fn per_step(&self, step: u16) -> Option<NetTotal> {
        total_per_step(&self.yearly, &self.male_surplus, step)
    }

    pub fn knows_sexes(&self) -> bool {
        self.male_surplus.iter().any(Option::is_some)
    }

    pub fn per_year(&self) -> Option<f64> {
        mean(self.yearly.iter().flatten().copied())
    }
}

pub fn estimate(
    inputs: &EstimateInputs,
    births: &PerArea<Vital>,
    deaths: &PerArea<Vital>,
    life_tables: &PerArea<LifeTable>,
) -> PerArea<NetTotals> {
    let areas = inputs.areas;
    let mut totals = PerArea::bottom_up_in_parallel(areas, |id, parts: Vec<&NetTotals>| {
        let mut own = own_totals(inputs, id, &births[id], &deaths[id], &life_tables[id]);
        let people: Vec<_> = parts.iter().map(|part| &part.yearly).collect();
        let surpluses: Vec<_> = parts.iter().map(|part| &part.male_surplus).collect();
        for year in 0..own.yearly.len() {
            own.yearly[year] = own.yearly[year].or_else(|| sum_of_parts(&people, year));
            own.male_surplus[year] = own.male_surplus[year].or_else(|| sum_of_parts(&surpluses, year));
        }
        own.observed_in = own.per_year().map(|_| id);
        own
    });
    for parent in areas.ids() {
        share_remainders(inputs, parent, &mut totals);
        share_male_surplus(inputs, parent, &mut totals);
    }
    totals
}

fn own_totals(
    inputs: &EstimateInputs,
    id: AreaId,
    births: &Vital,
    deaths: &Vital,
    life_table: &LifeTable,
) -> NetTotals {
    let flows = Flows::of(inputs, id);
    let window = inputs.timeline.window;
    let mut yearly = flows.given();
    let mut surplus = flows.given_male_surplus();
    let mut years = flows.years();
    let any_given = !years.is_empty();

    let natural = natural_change(inputs, id, births, deaths, life_table);
    let history = inputs.stocks.histories[id].snapshots();
    let mut pairs: Vec<Pair> = history.array_windows().map(|[start, end]| Pair { start, end }).collect();
    pairs.retain(|pair| {
        pair.period().shared_years(window) > 0 && !inputs.breaks.between(id, pair.start.year, pair.end.year)
    });
    // Dates outside the window are used only where nothing else is known.
    let is_inside = |pair: &Pair| window.contains(pair.period().first) && window.contains(pair.period().last);
    if any_given || pairs.iter().any(is_inside) {
        pairs.retain(is_inside);
    }
    for pair in pairs {
        let period = pair.period();
        let change =
            BySex::from_fn(|sex| (pair.end.counts.total_of(sex) - pair.start.counts.total_of(sex)) / period.length());
        let unexplained = |index: usize| BySex::from_fn(|sex| change[sex] - natural[index][sex]);
        let indices: Vec<usize> =
            window.years().enumerate().filter(|(_, year)| period.contains(*year)).map(|(index, _)| index).collect();
        if indices.iter().all(|&index| yearly[index].is_some()) {
            continue;
        }
        if pair.start.by_sex
            && pair.end.by_sex
            && indices.iter().all(|&index| yearly[index].is_some() == surplus[index].is_some())
        {
            fill_in(&mut surplus, &indices, |index| unexplained(index).male - unexplained(index).female);
        }
        fill_in(&mut yearly, &indices, |index| unexplained(index).male + unexplained(index).female);
        years.extend(period.years());
    }
    let basis = match (any_given, years.is_empty()) {
        (true, _) => Basis::Total,
        (false, false) => Basis::PopulationChange,
        (false, true) => Basis::Nothing,
    };
    NetTotals { yearly, male_surplus: surplus, evidence: Evidence::new(basis, years), observed_in: None }
}

/// The years without a figure get the `implied` one, less what the years with a figure had above theirs.
fn fill_in(yearly: &mut Yearly<f64>, indices: &[usize], implied: impl Fn(usize) -> f64) {
    let taken: f64 = indices.iter().filter_map(|&index| Some(yearly[index]? - implied(index))).sum();
    let open: Vec<usize> = indices.iter().copied().filter(|&index| yearly[index].is_none()).collect();
    for &index in &open {
        yearly[index] = Some(implied(index) - taken / open.len() as f64);
    }
}

/// In each year of the window. Deaths that nobody counted are those that the projection would have.
fn natural_change(
    inputs: &EstimateInputs,
    id: AreaId,
    births: &Vital,
    deaths: &Vital,
    life_table: &LifeTable,
) -> Vec<BySex<f64>> {
    let exposure = inputs.people(id).split_like(inputs.standard_population);
    let expected = deaths.schedule.rates.times(&exposure);
    let by_table = if deaths.has_any_count() { expected.clone() } else { life_table.table_rates().times(&exposure) };
    let share_of_deaths = BySex::from_fn(|sex| ratio(by_table.total_of(sex), expected.total()).unwrap_or(0.5));
    let share_of_births = BySex { male: inputs.male_share_of_births, female: 1.0 - inputs.male_share_of_births };
    let in_year =
        |(born, died): (&f64, &f64)| BySex::from_fn(|sex| born * share_of_births[sex] - died * share_of_deaths[sex]);
    births.events.iter().zip(&deaths.events).map(in_year).collect()
}

/// Parts without a figure for a year keep their own mean, and share by size what the parent's figure leaves over.
fn share_remainders(inputs: &EstimateInputs, parent: AreaId, totals: &mut PerArea<NetTotals>) {
    let area = &inputs.areas[parent];
    let means: Vec<f64> = area.parts.iter().map(|&id| totals[id].per_year().unwrap_or(0.0)).collect();
    let unobserved: Vec<AreaId> =
        area.partial_children.iter().copied().filter(|&id| totals[id].per_year().is_none()).collect();
    for (year, whole) in totals[parent].yearly.clone().into_iter().enumerate() {
        let Some(whole) = whole else { continue };
        let observed_in = totals[parent].observed_in;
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
            part.observed_in = part.observed_in.or(observed_in);
            if loan == Loan::Level {
                part.evidence.basis = Basis::Remainder;
            }
        }
        for &id in &unobserved {
            totals[id].yearly[year] = Some(whole * ratio(size(id), size(parent)).unwrap_or(0.0));
            totals[id].male_surplus[year] =
                totals[parent].male_surplus[year].map(|surplus| surplus * ratio(size(id), size(parent)).unwrap_or(0.0));
            totals[id].evidence.borrow(Loan::Level, Donor::Area(parent));
            totals[id].observed_in = observed_in;
        }
    }
}

/// Parts that never tell the sexes apart share what the others leave of the parent's surplus of men.
fn share_male_surplus(inputs: &EstimateInputs, parent: AreaId, totals: &mut PerArea<NetTotals>) {
    let (with_sexes, without): (Vec<AreaId>, Vec<AreaId>) =
        inputs.areas[parent].parts.iter().partition(|&&id| totals[id].knows_sexes());
    for (year, whole) in totals[parent].male_surplus.clone().into_iter().enumerate() {
        let Some(whole) = whole else { continue };
        let people = |id: AreaId| totals[id].yearly[year].unwrap_or(0.0);
        let own = |&id: &AreaId| {
            let NetTotals { yearly, male_surplus, .. } = &totals[id];
            male_surplus[year].or_else(|| surplus_at(people(id), yearly, male_surplus))
        };
        let left = whole - with_sexes.iter().filter_map(own).sum::<f64>();
        let sharer = |&id: &AreaId| Sharer { movers: people(id).abs(), people: inputs.exposure[id][year].total() };
        let shares = shares_of(left, &without.iter().map(sharer).collect::<Vec<_>>());
        for (&id, share) in without.iter().zip(shares) {
            let part = &mut totals[id];
            part.male_surplus[year] = Some(share);
            if part.evidence.basis != Basis::Remainder {
                part.evidence.borrow(Loan::Sexes, Donor::Area(parent));
            }
        }
    }
}
