use std::hint::select_unpredictable;
use std::ops::{Deref, DerefMut};

use super::net::{Movers, NetMigration, StepPart};
use super::rogers_castro;
use crate::model::grid::{AgeGrid, BySexAge, Cells, Sex};
use crate::model::mortality::SurvivalRatios;
use crate::model::numeric::{ROUNDING_NOISE, dot, noise_among, ratio, sum, sum_by};

/// A number for each sex and cohort of a step.
#[derive(Debug, Clone)]
pub(crate) struct ByCohort<V = Cells<f64>> {
    grid: AgeGrid,
    values: V,
}

/// Where a table's numbers are held: by itself, or in a [block](super::CohortBlock) with those of all other areas.
pub(crate) trait Values: Deref<Target = [f64]> {}

impl<V: Deref<Target = [f64]>> Values for V {}

/// One area's table in a block, to read.
pub(crate) type CohortView<'a> = ByCohort<&'a [f64]>;
/// The same, to change.
pub(crate) type CohortRow<'a> = ByCohort<&'a mut [f64]>;

impl ByCohort {
    pub fn from_fn(grid: AgeGrid, value: impl Fn(Sex, usize) -> f64) -> Self {
        let mut all = Self::zeros(grid);
        for sex in Sex::BOTH {
            for (cohort, cell) in all.of_sex_mut(sex).iter_mut().enumerate() {
                *cell = value(sex, cohort);
            }
        }
        all
    }

    pub fn zeros(grid: AgeGrid) -> Self {
        Self { grid, values: Cells::zeros(Self::length_on(grid)) }
    }

    pub(super) fn length_on(grid: AgeGrid) -> usize {
        2 * (grid.groups() + 1)
    }

    /// Those who would be there at the end of a step without migration. The youngest group stands in for the unborn.
    pub fn survivors(start: &BySexAge, survival: &SurvivalRatios) -> Self {
        let mut survivors = Self::zeros(start.grid());
        survivors.set_to_survivors(start, survival);
        survivors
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
        Self { grid: migrants.grid(), values: migrants.cohorts().map(Movers::total) }
    }

    /// The cohorts that end a step in these age groups. The open group's goes to the one that enters it.
    pub fn ending_in(by_age: &BySexAge) -> Self {
        Self::from_fn(by_age.grid(), |sex, cohort| by_age[sex].get(cohort).copied().unwrap_or(0.0))
    }
}

impl<V: Values> ByCohort<V> {
    pub(super) fn held_in(grid: AgeGrid, values: V) -> Self {
        Self { grid, values }
    }

    pub fn view(&self) -> CohortView<'_> {
        ByCohort { grid: self.grid, values: &self.values }
    }

    pub fn get(&self, sex: Sex, cohort: usize) -> f64 {
        self.values[sex as usize * self.values.len() / 2 + cohort]
    }

    pub fn grid(&self) -> AgeGrid {
        self.grid
    }

    pub fn values(&self) -> &[f64] {
        &self.values
    }

    pub fn map(&self, function: impl Fn(f64) -> f64) -> ByCohort {
        ByCohort { grid: self.grid, values: self.values.iter().map(|&value| function(value)).collect() }
    }

    pub fn scaled(&self, factor: f64) -> ByCohort {
        self.map(|value| value * factor)
    }

    /// Of net migrants: the cohorts that gain, with zero in the others.
    pub fn gains(&self) -> ByCohort {
        self.map(|net| net.max(0.0))
    }

    /// The same for those that lose, without the sign.
    pub fn losses(&self) -> ByCohort {
        self.map(|net| (-net).max(0.0))
    }

    /// Taken as factors. The migrants keep their timing within the step.
    pub fn applied_to(&self, migrants: &NetMigration) -> NetMigration {
        NetMigration::of_cohorts(self.grid, migrants.cohorts().zip_with(&self.values, Movers::scaled))
    }

    pub fn total(&self) -> f64 {
        sum(&self.values)
    }

    /// The total with gains and losses alike counted as positive.
    pub fn size(&self) -> f64 {
        sum_by(&self.values, f64::abs)
    }

    /// The sum of the products.
    pub fn dot(&self, other: &ByCohort<impl Values>) -> f64 {
        dot(&self.values, &other.values)
    }

    pub fn zip_with(&self, other: &ByCohort<impl Values>, function: impl Fn(f64, f64) -> f64) -> ByCohort {
        let pairs = self.values.iter().zip(other.values());
        ByCohort { grid: self.grid, values: pairs.map(|(&own, &other)| function(own, other)).collect() }
    }

    /// In each cohort, the value of `if_gaining` where this is above zero, and else that of `otherwise`.
    pub fn choose(&self, if_gaining: &ByCohort, otherwise: &ByCohort) -> ByCohort {
        let choices = self.values.iter().zip(if_gaining.values()).zip(otherwise.values());
        // Whether a small area's cohort gains is a toss-up, which a branch would guess wrongly half of the time.
        let chosen = choices.map(|((&net, &gaining), &other)| select_unpredictable(net > 0.0, gaining, other));
        ByCohort { grid: self.grid, values: chosen.collect() }
    }

    pub fn plus(&self, other: &ByCohort<impl Values>) -> ByCohort {
        self.zip_with(other, |a, b| a + b)
    }

    pub fn less(&self, other: &ByCohort<impl Values>) -> ByCohort {
        self.zip_with(other, |a, b| a - b)
    }

    pub fn times(&self, other: &ByCohort<impl Values>) -> ByCohort {
        self.zip_with(other, |a, b| a * b)
    }

    /// Zero where there is nothing to divide by.
    pub fn over(&self, other: &ByCohort<impl Values>) -> ByCohort {
        self.zip_with(other, |a, b| ratio(a, b).unwrap_or(0.0))
    }

    /// As [`over`](Self::over), where the people may be what is left of a difference. Noise over noise could be any share.
    pub fn per_person(&self, people: &ByCohort) -> ByCohort {
        const FEWEST: f64 = 100.0 * ROUNDING_NOISE;
        self.zip_with(people, |a, people| if people > FEWEST { a / people } else { 0.0 })
    }

    /// With nobody in the cohorts that have no more than rounding leaves of so many `people`.
    pub fn without_noise(&self, people: f64) -> ByCohort {
        let noise = noise_among(people);
        self.map(|value| if value.abs() > noise { value } else { 0.0 })
    }

    pub fn at_total(&self, total: f64) -> ByCohort {
        let factor = ratio(total, self.total()).unwrap_or(0.0);
        self.scaled(factor)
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
        let halves = self.values.iter().map(|people| Movers { early: people / 2.0, late: people / 2.0 });
        let mut movers: Cells<Movers> = halves.collect();
        let cohorts = movers.len() / 2;
        for newborn in [0, cohorts] {
            let oldest = newborn + cohorts - 1;
            movers[newborn] = Movers { early: 0.0, late: self.values[newborn] };
            movers[oldest] = Movers { early: self.values[oldest], late: 0.0 };
        }
        NetMigration::of_cohorts(self.grid, movers)
    }
}

impl<V: Values + DerefMut> ByCohort<V> {
    fn of_sex_mut(&mut self, sex: Sex) -> &mut [f64] {
        let cohorts = self.values.len() / 2;
        &mut self.values[sex as usize * cohorts..][..cohorts]
    }

    pub fn set(&mut self, sex: Sex, cohort: usize, value: f64) {
        self.of_sex_mut(sex)[cohort] = value;
    }

    pub fn set_to(&mut self, other: &ByCohort<impl Values>) {
        self.values.copy_from_slice(other.values());
    }

    /// As [`survivors`](ByCohort::survivors), in place.
    pub fn set_to_survivors(&mut self, start: &BySexAge, survival: &SurvivalRatios) {
        for sex in Sex::BOTH {
            let cohorts = self.of_sex_mut(sex);
            cohorts[0] = NetMigration::cohort_size(start, sex, 0) * survival.newborn[sex];
            for ((left, people), ratio) in cohorts[1..].iter_mut().zip(&start[sex]).zip(&survival.ageing[sex]) {
                *left = people * ratio;
            }
        }
    }

    /// As [`map`](Self::map), in place.
    pub fn change(&mut self, function: impl Fn(f64) -> f64) {
        self.values.iter_mut().for_each(|value| *value = function(*value));
    }

    /// As [`zip_with`](Self::zip_with), in place.
    pub fn change_with(&mut self, other: &ByCohort<impl Values>, function: impl Fn(f64, f64) -> f64) {
        for (value, &other) in self.values.iter_mut().zip(other.values()) {
            *value = function(*value, other);
        }
    }

    pub fn add(&mut self, other: &ByCohort<impl Values>) {
        self.change_with(other, |value, more| value + more);
    }

    pub fn add_scaled(&mut self, other: &ByCohort<impl Values>, factor: f64) {
        self.change_with(other, |value, more| value + more * factor);
    }

    pub fn add_products(&mut self, rates: &ByCohort<impl Values>, people: &ByCohort<impl Values>) {
        for ((value, rate), people) in self.values.iter_mut().zip(rates.values()).zip(people.values()) {
            *value += rate * people;
        }
    }

    /// Adds a `term` of each cohort's net migrants in this part of the step.
    pub fn add_during(&mut self, migrants: &NetMigration, part: StepPart, term: impl Fn(f64) -> f64) {
        let Movers { early, late } = Movers { early: 1.0, late: 1.0 }.during(part);
        for (sum, net) in self.values.iter_mut().zip(migrants.cohorts().iter()) {
            *sum += term(early * net.early + late * net.late);
        }
    }
}
