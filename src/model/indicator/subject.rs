//! An area at a date, as the formulas of indicators see it.

use super::sums::{PRODUCERS, Sums};
use super::typology::BroadShares;
use crate::model::grid::{AgeRange, Sex};
use crate::model::numeric::ratio;
use crate::model::projection::State;

pub const CHILDREN: AgeRange = AgeRange::new(0, 15);
pub const YOUNG: AgeRange = AgeRange::new(0, 20);
pub const WORKING: AgeRange = AgeRange::new(20, 65);
pub const OLD: AgeRange = AgeRange::open(65);

/// Fewer people than this are rounding error, and have no shares or rates.
const NOBODY: f64 = 1e-6;

pub struct Subject<'a> {
    pub state: &'a State,
    pub people_at_base: f64,
    /// In people, since the base.
    pub change: f64,
    /// Of the top of the hierarchy at the same date.
    pub national_shares: Option<BroadShares>,
    /// The length of the period before the date.
    pub years: f64,
    pub square_km: Option<f64>,
    /// The people in each age group and all before it, after a leading zero. Every formula needs these sums.
    pub younger: Vec<f64>,
    /// None unless the project has tables for them.
    pub sums: Option<&'a Sums>,
    /// None at the base.
    pub before: Option<Before<'a>>,
}

/// The same area at the date before.
#[derive(Clone, Copy)]
pub struct Before<'a> {
    pub state: &'a State,
    pub sums: Option<&'a Sums>,
}

fn support_ratio(state: &State, sums: Option<&Sums>) -> Option<f64> {
    match sums {
        Some(sums) => per_hundred(sums.producers, sums.consumers),
        None => per_hundred(state.population.total_aged(PRODUCERS), state.population.total()),
    }
}

pub fn cumulate(state: &State) -> Vec<f64> {
    let mut younger = Vec::with_capacity(state.population.grid().groups() + 1);
    younger.push(0.0);
    let mut people = 0.0;
    younger.extend(state.population[Sex::Male].iter().zip(&state.population[Sex::Female]).map(|(men, women)| {
        people += men + women;
        people
    }));
    younger
}

pub fn per_hundred(people: f64, of: f64) -> Option<f64> {
    (of > NOBODY).then(|| 100.0 * people / of)
}

pub fn broad_shares(aged: impl Fn(AgeRange) -> f64) -> Option<BroadShares> {
    let [young, working, old] = [YOUNG, WORKING, OLD].map(aged);
    let share = |people: f64| per_hundred(people, young + working + old);
    Some(BroadShares { young: share(young)?, working: share(working)?, old: share(old)? })
}

impl Subject<'_> {
    pub fn people(&self) -> f64 {
        self.younger[self.younger.len() - 1]
    }

    #[inline]
    pub fn aged(&self, ages: AgeRange) -> f64 {
        let groups = self.state.population.grid().groups_in(ages);
        self.younger[groups.end() + 1] - self.younger[*groups.start()]
    }

    /// Those past the prospective threshold. None if it lies in the open group.
    pub fn prospectively_old(&self) -> Option<f64> {
        let position = self.state.rates.prospective_threshold.get()? / f64::from(self.state.population.grid().width());
        let group = Some(position as usize).filter(|group| group + 2 < self.younger.len())?;
        Some(self.people() - self.younger[group] - position.fract() * (self.younger[group + 1] - self.younger[group]))
    }

    pub fn share(&self, ages: AgeRange) -> Option<f64> {
        per_hundred(self.aged(ages), self.people())
    }

    pub fn support_ratio(&self) -> Option<f64> {
        support_ratio(self.state, self.sums)
    }

    /// In percent a year. This is the first demographic dividend.
    pub fn support_ratio_growth(&self) -> Option<f64> {
        let Before { state, sums } = self.before?;
        let [now, before] = [self.support_ratio()?, support_ratio(state, sums)?];
        (now.min(before) > NOBODY).then(|| 100.0 * (now / before).ln() / self.years)
    }

    pub fn household_size(&self) -> Option<f64> {
        let sums = self.sums.filter(|sums| sums.households > NOBODY)?;
        Some(sums.people_in_households / sums.households)
    }

    pub fn new_dwellings_per_year(&self) -> Option<f64> {
        Some((self.sums?.dwellings - self.before?.sums?.dwellings) / self.years)
    }

    pub fn natural_change(&self) -> f64 {
        self.state.ledger.births - self.state.ledger.deaths
    }

    /// With what a constraint added, which can only have come by migration.
    pub fn other_change(&self) -> f64 {
        self.state.ledger.net_migration + self.state.ledger.adjustment
    }

    pub fn crude_rate(&self, events: f64) -> Option<f64> {
        per_hundred(10.0 * events, self.state.ledger.person_years)
    }

    pub fn mean_age(&self) -> Option<f64> {
        (self.people() > NOBODY).then(|| self.state.ages.years_of_age / self.people())
    }

    /// People are taken as evenly spread within a group, and about its mean age in the open one.
    pub fn median_age(&self) -> Option<f64> {
        let population = &self.state.population;
        let half = Some(self.people() / 2.0).filter(|&half| half > NOBODY)?;
        let mut younger = 0.0;
        let mut their_years = 0.0;
        for (group, ages) in population.grid().ranges().enumerate() {
            let people = population[Sex::Male][group] + population[Sex::Female][group];
            if younger + people >= half {
                let from = f64::from(ages.from);
                let mean = if ages.is_open() {
                    ratio(self.state.ages.years_of_age - their_years, people)?
                } else {
                    ages.middle()
                };
                return Some(from + 2.0 * (mean - from) * ratio(half - younger, people)?);
            }
            younger += people;
            their_years += people * ages.middle();
        }
        None
    }
}
