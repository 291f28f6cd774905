//! One cohort-component step for one area.

use crate::error::{Error, Result};
use crate::model::fertility::FertilityRates;
use crate::model::grid::{AgeGrid, BySexAge, Sex};
use crate::model::migration::{Movers, NetMigration};
use crate::model::mortality::SurvivalRatios;

/// What one step did. The start, plus births and net migration, less deaths, is the end.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Step {
    /// The population at the end.
    pub population: BySexAge,
    /// Births of both sexes.
    pub births: f64,
    /// Deaths, those of migrants and the newborn included.
    pub deaths: f64,
    /// The net migration that took place.
    pub net_migration: f64,
    /// Departures that did not take place, because their cohort had run out.
    pub outflow_cut: f64,
}

impl Step {
    pub(crate) fn sum(grid: AgeGrid, steps: &[Self]) -> Self {
        let sum = |event: fn(&Self) -> f64| steps.iter().map(event).sum();
        Self {
            population: BySexAge::sum(grid, steps.iter().map(|step| &step.population)),
            births: sum(|step| step.births),
            deaths: sum(|step| step.deaths),
            net_migration: sum(|step| step.net_migration),
            outflow_cut: sum(|step| step.outflow_cut),
        }
    }
}

/// Moves a population forward by the width of its age groups.
///
/// ```
/// use kohorta::{AgeGrid, BySexAge, FertilityRates, NetMigration, Sex, SurvivalRatios};
///
/// let grid = AgeGrid::new(5, 85)?;
/// let start = BySexAge::from_fn(grid, |_, _| 1000.0);
/// let survival = SurvivalRatios::new(1.0, 1.0, BySexAge::from_fn(grid, |_, _| 0.9))?;
/// let fertility = FertilityRates::new(grid, |age| if age == 25 { 0.2 } else { 0.0 })?;
/// let step = kohorta::step(&start, &survival, &fertility, &NetMigration::none(grid), 0.515)?;
/// assert_eq!(step.births.round(), 950.0);
/// assert_eq!(step.population[Sex::Female][1].round(), 900.0);
/// # Ok::<(), kohorta::Error>(())
/// ```
///
/// # Errors
/// If the age groups of the arguments differ, a count is negative, or the share is not between 0 and 1.
pub fn step(
    start: &BySexAge,
    survival: &SurvivalRatios,
    fertility: &FertilityRates,
    migration: &NetMigration,
    male_share_of_births: f64,
) -> Result<Step> {
    if [survival.ageing.grid(), fertility.0.grid(), migration.grid()] != [start.grid(); 3] {
        return Err(Error::new("population, survival, fertility and migration must have the same age groups"));
    }
    if let Some(count) = start.values().iter().find(|count| !(count.is_finite() && **count >= 0.0)) {
        return Err(Error::new(format!("a population count must be zero or more, not {count}")));
    }
    if !(0.0..=1.0).contains(&male_share_of_births) {
        return Err(Error::new(format!(
            "the male share of births must be between 0 and 1, not {male_share_of_births}"
        )));
    }
    Ok(advance(start, survival, fertility, migration, male_share_of_births))
}

/// [`step`] for arguments that are known to be sound.
pub(crate) fn advance(
    start: &BySexAge,
    survival: &SurvivalRatios,
    fertility: &FertilityRates,
    migration: &NetMigration,
    male_share_of_births: f64,
) -> Step {
    advance_noting_cuts(start, survival, fertility, migration, male_share_of_births, |_, _, _| {})
}

/// `on_cut` is told the sex, the cohort and the departures that it could not supply.
pub(crate) fn advance_noting_cuts(
    start: &BySexAge,
    survival: &SurvivalRatios,
    fertility: &FertilityRates,
    migration: &NetMigration,
    male_share_of_births: f64,
    mut on_cut: impl FnMut(Sex, usize, f64),
) -> Step {
    let grid = start.grid();
    let mut step =
        Step { population: BySexAge::zeros(grid), births: 0.0, deaths: 0.0, net_migration: 0.0, outflow_cut: 0.0 };
    let mut carry = |step: &mut Step, sex: Sex, cohort: usize, people: f64| {
        let planned = migration.of_cohort(sex, cohort);
        let (survivors, cut) = survive(people, survival.of_cohort(sex, cohort), planned);
        step.population[sex][cohort.min(grid.groups() - 1)] += survivors;
        step.deaths += (people + planned.total() + cut - survivors).max(0.0);
        step.net_migration += planned.total() + cut;
        step.outflow_cut += cut;
        if cut > 0.0 {
            on_cut(sex, cohort, cut);
        }
    };
    for sex in Sex::BOTH {
        for (group, &people) in start[sex].iter().enumerate() {
            carry(&mut step, sex, group + 1, people);
        }
    }
    let births = f64::from(grid.width()) * (fertility.0.dot(start) + fertility.0.dot(&step.population)) / 2.0;
    step.births = births;
    carry(&mut step, Sex::Male, 0, births * male_share_of_births);
    carry(&mut step, Sex::Female, 0, births * (1.0 - male_share_of_births));
    step
}

/// A cohort's survivors, and the departures that it could not supply.
///
/// This is S·P + early·P^(2/3) + late·P^(1/3), taken a third at a time so that only the living can leave.
fn survive(people: f64, survival: f64, movers: Movers) -> (f64, f64) {
    // Where nobody lives to the end, the thirds say nothing of when they die, and any of them may leave before.
    if survival == 0.0 {
        return (0.0, (-people - movers.total()).max(0.0));
    }
    if movers.early == 0.0 && movers.late == 0.0 {
        return (people * survival, 0.0);
    }
    let third = cube_root(survival);
    let after_early = people * third + movers.early;
    // Early departures that find nobody wait for the late arrivals.
    let after_late = after_early.max(0.0) * third + after_early.min(0.0) + movers.late;
    (after_late.max(0.0) * third, (-after_late).max(0.0))
}

/// Most survival ratios are so near 1 that two of Halley's steps from there give every digit, at a fraction of the cost.
fn cube_root(survival: f64) -> f64 {
    if survival < 0.95 {
        // `cbrt` is slower.
        return survival.powf(1.0 / 3.0);
    }
    let guess = (1.0 + 2.0 * survival) / (2.0 + survival);
    let cube = guess.powi(3);
    guess * (cube + 2.0 * survival) / (2.0 * cube + survival)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn migrants_survive_for_the_part_of_the_step_that_is_left() {
        let (survivors, cut) = survive(1000.0, 0.729, Movers { early: 100.0, late: -10.0 });
        assert!((survivors - (729.0 + 81.0 - 9.0)).abs() < 1e-9);
        assert_eq!(cut, 0.0);
    }

    #[test]
    fn the_quick_cube_root_is_the_standard_one() {
        for survival in (1..=1000).map(|thousandths| f64::from(thousandths) / 1000.0) {
            assert!((cube_root(survival) - survival.cbrt()).abs() < 2e-15, "{survival}");
        }
    }

    #[test]
    fn an_outflow_above_its_cohort_is_cut() {
        assert_eq!(survive(30.0, 1.0, Movers { early: -50.0, late: -50.0 }), (0.0, 70.0));
        assert_eq!(survive(0.0, 1.0, Movers { early: -10.0, late: 25.0 }), (15.0, 0.0));
    }
}
