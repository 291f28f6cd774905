//! The steps from one age structure to a later one, and what they leave unexplained.

use super::history::Snapshot;
use crate::model::fertility::FertilityRates;
use crate::model::grid::{BySex, BySexAge};
use crate::model::migration::ByCohort;
use crate::model::mortality::SurvivalRatios;
use crate::model::numeric::ratio;

pub struct Passage<'a> {
    first: BySexAge,
    last: BySexAge,
    /// The time between them, in steps.
    span: f64,
    /// The same, rounded.
    steps: usize,
    /// Cohorts that start or end in an open group cannot be told apart, so those from this one on share one residual.
    first_pooled: usize,
    survival: &'a SurvivalRatios,
    fertility: &'a FertilityRates,
    male_share: f64,
}

impl<'a> Passage<'a> {
    pub fn new(
        start: &Snapshot,
        end: &Snapshot,
        survival: &'a SurvivalRatios,
        fertility: &'a FertilityRates,
        male_share: f64,
    ) -> Self {
        let grid = survival.ageing.grid();
        let span = f64::from(end.year - start.year) / f64::from(grid.width());
        let steps = span.round() as usize;
        let open_at_start = start.structure_to.unwrap_or(0) + steps as u16 * grid.width();
        Self {
            first: start.counts.merged(grid),
            last: end.counts.merged(grid),
            span,
            steps,
            first_pooled: grid.group_of(open_at_start.min(end.structure_to.unwrap_or(0))),
            survival,
            fertility,
            male_share,
        }
    }

    pub fn steps(&self) -> usize {
        self.steps
    }

    /// The later structure less what the steps lead to, if in each of them these net migrants have `arrived` by its end.
    pub fn unexplained(&self, arrived: &ByCohort) -> ByCohort {
        // A gap that is no whole number of steps is made one, by ageing one of the structures for part of a step.
        let partly_aged = |people: &BySexAge, step: usize, part: f64| {
            if part > 0.0 { people.towards(&self.aged(people, step, arrived), part) } else { people.clone() }
        };
        let last_step = self.steps - 1;
        let mut people = partly_aged(&self.first, 0, self.span - self.steps as f64);
        let observed = partly_aged(&self.last, last_step, self.steps as f64 - self.span);
        for step in 0..last_step {
            people = self.aged(&people, step, arrived);
        }
        self.excess(&observed, &self.survivors(&people, last_step), arrived)
    }

    /// Takes each cohort's residual to have arisen evenly at the ages that it passed through.
    pub fn per_step(&self, residuals: &ByCohort) -> ByCohort {
        let grid = residuals.grid();
        ByCohort::from_fn(grid, |sex, cohort| {
            let later = cohort..(cohort + self.steps).min(grid.groups() + 1);
            later.map(|end| residuals.get(sex, end) / self.steps.min(end + 1) as f64).sum::<f64>() / self.span
        })
    }

    /// Births are those of the women who were really there, migrants included.
    fn survivors(&self, people: &BySexAge, step: usize) -> ByCohort {
        let grid = people.grid();
        let present = self.first.towards(&self.last, (step as f64 + 0.5) / self.steps as f64);
        let births = f64::from(grid.width()) * self.fertility.0.dot(&present);
        let newborn = BySex { male: births * self.male_share, female: births * (1.0 - self.male_share) };
        ByCohort::from_fn(grid, |sex, cohort| {
            let size = cohort.checked_sub(1).map_or(newborn[sex], |group| people[sex][group]);
            self.survival.of_cohort(sex, cohort) * size
        })
    }

    fn aged(&self, people: &BySexAge, step: usize, arrived: &ByCohort) -> BySexAge {
        let cohorts = self.survivors(people, step).plus(arrived);
        let open = people.grid().groups() - 1;
        BySexAge::from_fn(people.grid(), |sex, group| {
            cohorts.get(sex, group) + if group == open { cohorts.get(sex, group + 1) } else { 0.0 }
        })
    }

    fn excess(&self, observed: &BySexAge, survivors: &ByCohort, arrived: &ByCohort) -> ByCohort {
        let grid = observed.grid();
        let first_pooled = self.first_pooled;
        let pooled = |people: &ByCohort| -> BySex<f64> {
            BySex::from_fn(|sex| (first_pooled..=grid.groups()).map(|cohort| people.get(sex, cohort)).sum())
        };
        let expected = survivors.plus(arrived);
        let pooled_survivors = pooled(survivors);
        let pooled_expected = pooled(&expected);
        let pooled_excess =
            BySex::from_fn(|sex| observed[sex][first_pooled..].iter().sum::<f64>() - pooled_expected[sex]);
        ByCohort::from_fn(grid, |sex, cohort| {
            if cohort < first_pooled {
                return observed[sex][cohort] - expected.get(sex, cohort);
            }
            let share = ratio(survivors.get(sex, cohort), pooled_survivors[sex]);
            pooled_excess[sex] * share.unwrap_or(f64::from(cohort == first_pooled))
        })
    }
}
