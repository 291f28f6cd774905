use super::net::{Movers, NetMigration};
use super::rogers_castro;
use crate::model::grid::{AgeGrid, BySexAge, Sex};
use crate::model::mortality::SurvivalRatios;
use crate::model::numeric::{ratio, sum};

/// A number for each sex and cohort of a step.
#[derive(Debug, Clone)]
pub(crate) struct ByCohort {
    grid: AgeGrid,
    values: Vec<f64>,
}

impl ByCohort {
    pub fn from_fn(grid: AgeGrid, value: impl Fn(Sex, usize) -> f64) -> Self {
        let cohorts = grid.groups() + 1;
        let mut values = Vec::with_capacity(2 * cohorts);
        for sex in Sex::BOTH {
            values.extend((0..cohorts).map(|cohort| value(sex, cohort)));
        }
        Self { grid, values }
    }

    pub fn zeros(grid: AgeGrid) -> Self {
        Self::from_fn(grid, |_, _| 0.0)
    }

    /// Those who would be there at the end of a step without migration. The youngest group stands in for the unborn.
    pub fn survivors(start: &BySexAge, survival: &SurvivalRatios) -> Self {
        Self::from_fn(start.grid(), |sex, cohort| {
            NetMigration::cohort_size(start, sex, cohort) * survival.of_cohort(sex, cohort)
        })
    }

    /// At the start of a step. The youngest group stands in for the unborn.
    pub fn sizes(people: &BySexAge) -> Self {
        Self::from_fn(people.grid(), |sex, cohort| NetMigration::cohort_size(people, sex, cohort))
    }

    /// How likely each cohort is to move, on no particular scale.
    pub fn propensity(grid: AgeGrid) -> Self {
        Self::of(&NetMigration::from_ages(&rogers_castro::rates(grid)))
    }

    pub fn of(migrants: &NetMigration) -> Self {
        Self { grid: migrants.grid(), values: migrants.cohorts().iter().map(|movers| movers.total()).collect() }
    }

    pub fn get(&self, sex: Sex, cohort: usize) -> f64 {
        self.values[sex as usize * self.values.len() / 2 + cohort]
    }

    pub fn set(&mut self, sex: Sex, cohort: usize, value: f64) {
        let cohorts = self.values.len() / 2;
        self.values[sex as usize * cohorts + cohort] = value;
    }

    pub fn grid(&self) -> AgeGrid {
        self.grid
    }

    pub fn values(&self) -> &[f64] {
        &self.values
    }

    pub fn map(&self, function: impl Fn(f64) -> f64) -> Self {
        Self { grid: self.grid, values: self.values.iter().map(|&value| function(value)).collect() }
    }

    pub fn scaled(&self, factor: f64) -> Self {
        self.map(|value| value * factor)
    }

    /// Of net migrants: the cohorts that gain, with zero in the others.
    pub fn gains(&self) -> Self {
        self.map(|net| net.max(0.0))
    }

    /// The same for those that lose, without the sign.
    pub fn losses(&self) -> Self {
        self.map(|net| (-net).max(0.0))
    }

    /// Taken as factors. The migrants keep their timing within the step.
    pub fn applied_to(&self, migrants: &NetMigration) -> NetMigration {
        let scaled = migrants.cohorts().iter().zip(&self.values).map(|(movers, &factor)| movers.scaled(factor));
        NetMigration::of_cohorts(self.grid, scaled)
    }

    pub fn total(&self) -> f64 {
        sum(&self.values)
    }

    pub fn zip_with(&self, other: &Self, function: impl Fn(f64, f64) -> f64) -> Self {
        Self { grid: self.grid, values: self.values.iter().zip(&other.values).map(|(&a, &b)| function(a, b)).collect() }
    }

    /// In each cohort, the value of `if_gaining` where this is above zero, and else that of `otherwise`.
    pub fn choose(&self, if_gaining: &Self, otherwise: &Self) -> Self {
        let choices = self.values.iter().zip(&if_gaining.values).zip(&otherwise.values);
        let values = choices.map(|((&net, &gaining), &other)| if net > 0.0 { gaining } else { other });
        Self { grid: self.grid, values: values.collect() }
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.zip_with(other, |a, b| a + b)
    }

    pub fn less(&self, other: &Self) -> Self {
        self.zip_with(other, |a, b| a - b)
    }

    pub fn times(&self, other: &Self) -> Self {
        self.zip_with(other, |a, b| a * b)
    }

    /// Zero where there is nothing to divide by.
    pub fn over(&self, other: &Self) -> Self {
        self.zip_with(other, |a, b| ratio(a, b).unwrap_or(0.0))
    }

    pub fn add_scaled(&mut self, other: &Self, factor: f64) {
        for (value, more) in self.values.iter_mut().zip(&other.values) {
            *value += more * factor;
        }
    }

    pub fn at_total(&self, total: f64) -> Self {
        let factor = ratio(total, self.total()).unwrap_or(0.0);
        self.zip_with(self, |value, _| value * factor)
    }

    /// The cohorts that end a step in these age groups. The open group's goes to the one that enters it.
    pub fn ending_in(by_age: &BySexAge) -> Self {
        Self::from_fn(by_age.grid(), |sex, cohort| by_age[sex].get(cohort).copied().unwrap_or(0.0))
    }

    pub fn by_age_at_end(&self) -> BySexAge {
        let open = self.grid.groups() - 1;
        BySexAge::from_fn(self.grid, |sex, group| {
            self.get(sex, group) + if group == open { self.get(sex, open + 1) } else { 0.0 }
        })
    }

    /// Late in the step, when all who are counted at its end are there.
    pub fn as_late_movers(&self) -> NetMigration {
        NetMigration::by_cohort(self.grid, |sex, cohort| Movers { early: 0.0, late: self.get(sex, cohort) })
    }

    pub fn migrants(&self) -> NetMigration {
        NetMigration::by_cohort(self.grid, |sex, cohort| {
            let ways = Movers::possible(self.grid, cohort);
            ways.scaled(self.get(sex, cohort) * if ways.total() > 1.0 { 0.5 } else { 1.0 })
        })
    }
}
