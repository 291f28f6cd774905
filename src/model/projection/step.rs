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
    let mut population = BySexAge::zeros(grid);
    let mut events = Events::default();
    let open = grid.groups() - 1;
    for sex in Sex::BOTH {
        let ratios = survival.ageing[sex].iter().zip(&survival.ageing_thirds[sex]);
        let cohorts = start[sex].iter().zip(ratios).zip(&migration.of_sex(sex)[1..]);
        let end = &mut population[sex];
        for (group, ((&people, (&whole, &third)), &movers)) in cohorts.enumerate() {
            let cohort = group + 1;
            end[cohort.min(open)] +=
                events.carry(people, Survival { whole, third }, movers, |cut| on_cut(sex, cohort, cut));
        }
    }
    let births = f64::from(grid.width()) * (fertility.0.dot(start) + fertility.0.dot(&population)) / 2.0;
    for (sex, share) in [(Sex::Male, male_share_of_births), (Sex::Female, 1.0 - male_share_of_births)] {
        let survival = Survival { whole: survival.newborn[sex], third: survival.newborn_thirds[sex] };
        population[sex][0] =
            events.carry(births * share, survival, migration.of_cohort(sex, 0), |cut| on_cut(sex, 0, cut));
    }
    let Events { deaths, net_migration, outflow_cut } = events;
    Step { population, births, deaths, net_migration, outflow_cut }
}

#[derive(Default)]
struct Events {
    deaths: f64,
    net_migration: f64,
    outflow_cut: f64,
}

impl Events {
    /// Takes a cohort through the step, and returns its survivors.
    fn carry(&mut self, people: f64, survival: Survival, planned: Movers, on_cut: impl FnOnce(f64)) -> f64 {
        let (survivors, cut) = survive(people, survival, planned);
        self.deaths += (people + planned.total() + cut - survivors).max(0.0);
        self.net_migration += planned.total() + cut;
        if cut > 0.0 {
            self.outflow_cut += cut;
            on_cut(cut);
        }
        survivors
    }
}

/// Of one cohort, through a step and through a third of it.
#[derive(Clone, Copy)]
struct Survival {
    whole: f64,
    third: f64,
}

/// A cohort's survivors, and the departures that it could not supply.
///
/// This is S·P + early·P^(2/3) + late·P^(1/3), taken a third at a time so that only the living can leave.
fn survive(people: f64, Survival { whole, third }: Survival, movers: Movers) -> (f64, f64) {
    // Where nobody lives to the end, the thirds say nothing of when they die, and any of them may leave before.
    if whole == 0.0 {
        return (0.0, (-people - movers.total()).max(0.0));
    }
    if movers.early == 0.0 && movers.late == 0.0 {
        return (people * whole, 0.0);
    }
    let after_early = people * third + movers.early;
    // Early departures that find nobody wait for the late arrivals.
    let after_late = if after_early > 0.0 { after_early * third } else { after_early } + movers.late;
    if after_late > 0.0 { (after_late * third, 0.0) } else { (0.0, after_late.abs()) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn migrants_survive_for_the_part_of_the_step_that_is_left() {
        let (survivors, cut) =
            survive(1000.0, Survival { whole: 0.729, third: 0.9 }, Movers { early: 100.0, late: -10.0 });
        assert!((survivors - (729.0 + 81.0 - 9.0)).abs() < 1e-9);
        assert_eq!(cut, 0.0);
    }

    #[test]
    fn an_outflow_above_its_cohort_is_cut() {
        let certain = Survival { whole: 1.0, third: 1.0 };
        assert_eq!(survive(30.0, certain, Movers { early: -50.0, late: -50.0 }), (0.0, 70.0));
        assert_eq!(survive(0.0, certain, Movers { early: -10.0, late: 25.0 }), (15.0, 0.0));
    }
}
