//! One cohort-component step for one area.

use crate::error::{Error, Result};
use crate::model::fertility::FertilityRates;
use crate::model::grid::{AgeGrid, BySexAge, Sex};
use crate::model::migration::{ByCohort, Movers, NetMigration};
use crate::model::mortality::SurvivalRatios;
use crate::model::numeric::{noise_among, sum_by};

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

/// `on_cut` is told the sex, the cohort and the departures that it could not supply, unless they are rounding error.
pub(crate) fn advance_noting_cuts(
    start: &BySexAge,
    survival: &SurvivalRatios,
    fertility: &FertilityRates,
    migration: &NetMigration,
    male_share_of_births: f64,
    mut on_cut: impl FnMut(Sex, usize, f64),
) -> Step {
    let grid = start.grid();
    let mut population = BySexAge::zeros(grid);
    // Only if any are cut.
    let mut moved: Option<ByCohort> = None;
    let mut outflow_cut = 0.0;
    let at_start = start.total();
    let noise = noise_among(at_start);
    let mut living = |sex: Sex, cohort: usize, left: f64| {
        if left >= 0.0 {
            return if left > noise { left } else { 0.0 };
        }
        let moved = moved.get_or_insert_with(|| ByCohort::of(migration));
        moved.set(sex, cohort, moved.get(sex, cohort) - left);
        outflow_cut -= left;
        if -left > noise {
            on_cut(sex, cohort, -left);
        }
        0.0
    };
    let open = grid.groups() - 1;
    for sex in Sex::BOTH {
        let (people, movers) = (&start[sex], &migration.of_sex(sex)[1..]);
        let (wholes, thirds) = (&survival.ageing[sex], &survival.ageing_thirds[sex]);
        let end = &mut population[sex][1..];
        // Cuts are rare, and are seen to afterwards, so that several cohorts can be worked out at once.
        let cohorts = people.iter().zip(wholes.iter().zip(thirds)).zip(movers);
        for (left, ((&people, (&whole, &third)), &movers)) in end.iter_mut().zip(cohorts) {
            *left = survive(people, Survival { whole, third }, movers);
        }
        for (cohort, left) in (1..).zip(end.iter_mut()) {
            *left = living(sex, cohort, *left);
        }
        let oldest = survive(people[open], Survival { whole: wholes[open], third: thirds[open] }, movers[open]);
        population[sex][open] += living(sex, open + 1, oldest);
    }
    let births = f64::from(grid.width()) * (fertility.0.dot(start) + fertility.0.dot(&population)) / 2.0;
    for (sex, share) in [(Sex::Male, male_share_of_births), (Sex::Female, 1.0 - male_share_of_births)] {
        let survival = Survival { whole: survival.newborn[sex], third: survival.newborn_thirds[sex] };
        population[sex][0] = living(sex, 0, survive(births * share, survival, migration.of_cohort(sex, 0)));
    }
    let net_migration = moved.map_or_else(|| sum_by(migration.cohorts(), Movers::total), |moved| moved.total());
    let deaths = (at_start + births + net_migration - population.total()).max(0.0);
    Step { population, births, deaths, net_migration, outflow_cut }
}

/// Of one cohort, through a step and through a third of it.
#[derive(Clone, Copy)]
struct Survival {
    whole: f64,
    third: f64,
}

/// A cohort's survivors. If negative, the departures that it could not supply.
///
/// This is S·P + early·P^(2/3) + late·P^(1/3), taken a third at a time so that only the living can leave.
#[inline]
fn survive(people: f64, Survival { whole, third }: Survival, movers: Movers) -> f64 {
    // Departures that find nobody wait for later arrivals, and do not die.
    let after_third = |left: f64| if left > 0.0 { left * third } else { left };
    let with_movers = after_third(after_third(people * third + movers.early) + movers.late);
    let left = if (movers.early == 0.0) & (movers.late == 0.0) { people * whole } else { with_movers };
    // Where nobody lives to the end, the thirds say nothing of when they die, and any of them may leave before.
    if whole == 0.0 { (people + movers.total()).min(0.0) } else { left }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn migrants_survive_for_the_part_of_the_step_that_is_left() {
        let survivors = survive(1000.0, Survival { whole: 0.729, third: 0.9 }, Movers { early: 100.0, late: -10.0 });
        assert!((survivors - (729.0 + 81.0 - 9.0)).abs() < 1e-9);
    }

    #[test]
    fn an_outflow_above_its_cohort_is_cut() {
        let certain = Survival { whole: 1.0, third: 1.0 };
        assert_eq!(survive(30.0, certain, Movers { early: -50.0, late: -50.0 }), -70.0);
        assert_eq!(survive(0.0, certain, Movers { early: -10.0, late: 25.0 }), 15.0);
    }
}
