//! Migration as what survival and births leave unexplained between two age structures.

use super::Snapshot;
use crate::fertility::FertilityRates;
use crate::grid::{AgeGrid, Period, Sex};
use crate::migration::{Movers, NetMigration};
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

/// The migrants with whom one step leads from `start` exactly to `end`.
pub fn between(
    start: &Snapshot,
    end: &Snapshot,
    survival: &SurvivalRatios,
    fertility: &FertilityRates,
    male_share: f64,
) -> NetMigration {
    let grid: AgeGrid = survival.ageing.grid();
    let (before, after) = (start.counts.merged(grid), end.counts.merged(grid));
    let births = f64::from(grid.width()) * (fertility.0.dot(&before) + fertility.0.dot(&after)) / 2.0;
    let survivors = |sex: Sex, cohort: usize| {
        let newborn = births * if sex == Sex::Male { male_share } else { 1.0 - male_share };
        survival.of_cohort(sex, cohort) * cohort.checked_sub(1).map_or(newborn, |group| before[sex][group])
    };
    // Cohorts that start or end in an open group cannot be told apart, so they share one residual.
    let open_at_start = start.structure_to.unwrap_or(0) + grid.width();
    let first_pooled = grid.group_of(open_at_start.min(end.structure_to.unwrap_or(0)));
    let pooled = Sex::BOTH.map(|sex| {
        let expected: f64 = (first_pooled..=grid.groups()).map(|cohort| survivors(sex, cohort)).sum();
        (after[sex][first_pooled..].iter().sum::<f64>() - expected, expected)
    });
    NetMigration::by_cohort(grid, |sex, cohort| {
        let (excess, expected) = pooled[sex as usize];
        let residual = if cohort < first_pooled {
            after[sex][cohort] - survivors(sex, cohort)
        } else {
            excess * ratio(survivors(sex, cohort), expected).unwrap_or(f64::from(cohort == first_pooled))
        };
        let third = survival.of_cohort(sex, cohort).cbrt();
        // The newborn can only move late, and the open group only early.
        let halves = Movers { early: f64::from(cohort > 0), late: f64::from(cohort < grid.groups()) };
        halves.scaled(ratio(residual, halves.early * third * third + halves.late * third).unwrap_or(0.0))
    })
}
