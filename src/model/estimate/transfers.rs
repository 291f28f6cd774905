//! People who change group in a step: the newborn by their mothers' rule, and all others by transitions.

use super::age_rates::AgeRates;
use super::base::Base;
use crate::model::area::{AreaId, Hierarchy};
use crate::model::evidence::{GroupRules, Inputs, TransitionRates};
use crate::model::grid::{AgeGrid, BySex, BySexAge, Period, Sex};
use crate::model::migration::{ByCohort, NetMigration};
use crate::model::mortality::SurvivalRatios;
use crate::model::numeric::ratio;

/// One group's step in one area, before anybody has changed group. All three are by age at its end.
pub struct Passage {
    /// Of those who were there at its start.
    survivors: BySexAge,
    pub newborn: BySex<f64>,
    pub end: BySexAge,
}

impl Passage {
    pub fn new(start: &BySexAge, survival: &SurvivalRatios, births: f64, male_share: f64, end: BySexAge) -> Self {
        let mut survivors = ByCohort::survivors(start, survival);
        Sex::BOTH.into_iter().for_each(|sex| survivors.set(sex, 0, 0.0));
        let shares = BySex { male: male_share, female: 1.0 - male_share };
        let newborn = BySex::from_fn(|sex| births * shares[sex] * survival.of_newborn(sex));
        Self { survivors: survivors.by_age_at_end(), newborn, end }
    }

    /// Roughly, as if no migrant died.
    pub fn with_migrants(
        start: &BySexAge,
        survival: &SurvivalRatios,
        births: f64,
        male_share: f64,
        migrants: &NetMigration,
    ) -> Self {
        let mut passage = Self::new(start, survival, births, male_share, ByCohort::of(migrants).by_age_at_end());
        Sex::BOTH.into_iter().for_each(|sex| passage.end[sex][0] += passage.newborn[sex]);
        passage.end = passage.end.zip_with(&passage.survivors, |others, survivors| (others + survivors).max(0.0));
        passage
    }
}

enum Rates {
    Alike(f64),
    ByAge(AgeRates),
}

struct Rules<'a> {
    newborn: &'a [(usize, f64)],
    transitions: Vec<(usize, Rates)>,
}

pub struct Transfers<'a> {
    areas: &'a Hierarchy,
    grid: AgeGrid,
    /// By the group that is left.
    rules: Vec<Rules<'a>>,
}

impl<'a> Transfers<'a> {
    pub fn new(inputs: Inputs<'a>, whole: &Base, rules: impl Iterator<Item = &'a GroupRules>) -> Self {
        let rates = |(to, rates): &(usize, TransitionRates)| match rates {
            TransitionRates::Alike(rate) => (*to, Rates::Alike(*rate)),
            TransitionRates::Table(table) => {
                (*to, Rates::ByAge(AgeRates::new(Some(table), inputs.areas, &whole.areas)))
            }
        };
        let rules =
            rules.map(|it| Rules { newborn: &it.newborn, transitions: it.transitions.iter().map(rates).collect() });
        Self { areas: inputs.areas, grid: whole.grid, rules: rules.collect() }
    }

    /// What each group gains, by age at the end of the step. It adds up to nothing.
    pub fn gains(&self, id: AreaId, period: Period, passages: &[Passage]) -> Vec<BySexAge> {
        let mut gains = vec![BySexAge::zeros(self.grid); passages.len()];
        for (from, (rules, passage)) in self.rules.iter().zip(passages).enumerate() {
            for (&(to, share), sex) in rules.newborn.iter().flat_map(|rule| Sex::BOTH.map(|sex| (rule, sex))) {
                let children = share * passage.newborn[sex].min(passage.end[sex][0]);
                gains[from][sex][0] -= children;
                gains[to][sex][0] += children;
            }
        }
        let by_birth = gains.clone();
        for (from, (rules, passage)) in self.rules.iter().zip(passages).enumerate() {
            let rates: Vec<BySexAge> =
                rules.transitions.iter().map(|(_, rates)| self.yearly(rates, id, period)).collect();
            let all = BySexAge::sum(self.grid, &rates);
            let end = passage.end.zip_with(&by_birth[from], |people, gained| people + gained);
            let leaving = leaving(&all, &passage.survivors, &end, period.length());
            for (&(to, _), rates) in rules.transitions.iter().zip(&rates) {
                let people = BySexAge::from_fn(self.grid, |sex, group| {
                    let on_the_way = |rates: &BySexAge| rates[sex][group.saturating_sub(1)] + rates[sex][group];
                    leaving[sex][group] * ratio(on_the_way(rates), on_the_way(&all)).unwrap_or(0.0)
                });
                gains[from].add_scaled(&people, -1.0);
                gains[to].add(&people);
            }
        }
        gains
    }

    /// An area with no rows at or above it has no transitions.
    fn yearly(&self, rates: &Rates, id: AreaId, period: Period) -> BySexAge {
        match rates {
            Rates::Alike(rate) => BySexAge::from_fn(self.grid, |_, _| *rate),
            Rates::ByAge(rates) => {
                rates.of(self.areas, id).map_or_else(|| BySexAge::zeros(self.grid), |it| it.mean_over(period))
            }
        }
    }
}

/// A cohort spends half of the step in each of two age groups. Migrants and the newborn are there for half of it.
fn leaving(yearly: &BySexAge, survivors: &BySexAge, end: &BySexAge, years: f64) -> BySexAge {
    let open = end.grid().groups() - 1;
    BySexAge::from_fn(end.grid(), |sex, group| {
        let staying_in = |group: usize| (1.0 - yearly[sex][group]).max(0.0).powf(years / 2.0);
        let staying = staying_in(if group == open { open } else { group.saturating_sub(1) }) * staying_in(group);
        let (survivors, end) = (survivors[sex][group], end[sex][group].max(0.0));
        let of_newcomers = if end > survivors { 1.0 - staying.sqrt() } else { 1.0 - staying };
        (survivors * (1.0 - staying) + (end - survivors) * of_newcomers).clamp(0.0, end)
    })
}
