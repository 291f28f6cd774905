//! Migration as what survival and births leave unexplained between two age structures.

use super::Snapshot;
use crate::fertility::FertilityRates;
use crate::grid::{AgeGrid, BySexAge, Period, Sex};
use crate::migration::{ByCohort, Movers, NetMigration};
use crate::mortality::SurvivalRatios;
use crate::numeric::ratio;

/// The pairs of own structures, `years` apart, that cover most of the window without being `broken` by a break in the series.
///
/// Where breaks spoil all that touch the window, the latest earlier pair still gives an age pattern.
pub fn pairs(
    snapshots: &[Snapshot],
    years: i32,
    window: Period,
    broken: impl Fn(i32, i32) -> bool,
) -> Vec<(&Snapshot, &Snapshot)> {
    let structures = || snapshots.iter().filter(|snapshot| snapshot.structure_to.is_some());
    let mut pairs: Vec<_> = structures()
        .filter_map(|start| Some((start, structures().find(|end| end.year == start.year + years)?)))
        .collect();
    let overlap = |(start, end): &(&Snapshot, &Snapshot)| Period::between(start.year, end.year).shared_years(window);
    if pairs.iter().all(|pair| overlap(pair) == 0) {
        return Vec::new();
    }
    pairs.retain(|(start, end)| !broken(start.year, end.year));
    match pairs.iter().map(overlap).max() {
        Some(best @ 1..) => pairs.into_iter().filter(|pair| overlap(pair) == best).collect(),
        _ => pairs.pop().into_iter().collect(),
    }
}

/// The migrants of one step with whom the steps from `start` lead to `end`: exactly, if there is just one.
pub fn between(
    start: &Snapshot,
    end: &Snapshot,
    survival: &SurvivalRatios,
    fertility: &FertilityRates,
    male_share: f64,
) -> NetMigration {
    let grid: AgeGrid = survival.ageing.grid();
    let (before, after) = (start.counts.merged(grid), end.counts.merged(grid));
    let span = f64::from(end.year - start.year) / f64::from(grid.width());
    let steps = span.round() as usize;
    // Births are those of the women who were really there, migrants included.
    let survivors = |people: &BySexAge, step: usize| {
        let births =
            f64::from(grid.width()) * fertility.0.dot(&before.towards(&after, (step as f64 + 0.5) / steps as f64));
        ByCohort::from_fn(grid, |sex, cohort| {
            let newborn = births * if sex == Sex::Male { male_share } else { 1.0 - male_share };
            survival.of_cohort(sex, cohort) * cohort.checked_sub(1).map_or(newborn, |group| people[sex][group])
        })
    };
    let aged = |cohorts: ByCohort| {
        BySexAge::from_fn(grid, |sex, group| {
            cohorts.get(sex, group) + if group == grid.groups() - 1 { cohorts.get(sex, group + 1) } else { 0.0 }
        })
    };
    // A gap that is no whole number of steps is made one, by ageing one of the structures for part of a step.
    let older =
        |people: &BySexAge, step: usize, part: f64| people.towards(&aged(survivors(people, step)), part.max(0.0));
    let (before, after) = (older(&before, 0, span - steps as f64), older(&after, steps - 1, steps as f64 - span));
    let expected =
        survivors(&(0..steps - 1).fold(before.clone(), |people, step| aged(survivors(&people, step))), steps - 1);

    // Cohorts that start or end in an open group cannot be told apart, so they share one residual.
    let open_at_start = start.structure_to.unwrap_or(0) + steps as u16 * grid.width();
    let first_pooled = grid.group_of(open_at_start.min(end.structure_to.unwrap_or(0)));
    let pooled = Sex::BOTH.map(|sex| {
        let expected: f64 = (first_pooled..=grid.groups()).map(|cohort| expected.get(sex, cohort)).sum();
        (after[sex][first_pooled..].iter().sum::<f64>() - expected, expected)
    });
    let residuals = ByCohort::from_fn(grid, |sex, cohort| match pooled[sex as usize] {
        _ if cohort < first_pooled => after[sex][cohort] - expected.get(sex, cohort),
        (excess, all) => excess * ratio(expected.get(sex, cohort), all).unwrap_or(f64::from(cohort == first_pooled)),
    });
    NetMigration::by_cohort(grid, |sex, cohort| {
        // Over several steps, a cohort's residual arose evenly at the ages that it passed through.
        let later = cohort..(cohort + steps).min(grid.groups() + 1);
        let residual = later.map(|end| residuals.get(sex, end) / steps.min(end + 1) as f64).sum::<f64>() / span;
        let (third, halves) = (survival.of_cohort(sex, cohort).cbrt(), Movers::possible(grid, cohort));
        halves.scaled(ratio(residual, halves.early * third * third + halves.late * third).unwrap_or(0.0))
    })
}
