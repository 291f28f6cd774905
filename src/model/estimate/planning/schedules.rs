//! Rough model rates by age, alike for both sexes, for want of local ones. Each holds from its age to the next.

use crate::model::grid::{AgeGrid, BySexAge};

/// The share of people who head a household.
const HEADSHIP: [(u16, f64); 9] =
    [(15, 0.02), (20, 0.22), (25, 0.42), (30, 0.5), (35, 0.53), (45, 0.56), (55, 0.58), (65, 0.62), (75, 0.68)];
/// The share who work or look for work.
const ACTIVITY: [(u16, f64); 8] =
    [(15, 0.2), (20, 0.62), (25, 0.87), (55, 0.8), (60, 0.53), (65, 0.15), (70, 0.06), (75, 0.0)];

pub fn headship(grid: AgeGrid) -> BySexAge {
    on_grid(&HEADSHIP, grid)
}

pub fn activity(grid: AgeGrid) -> BySexAge {
    on_grid(&ACTIVITY, grid)
}

fn on_grid(schedule: &[(u16, f64)], grid: AgeGrid) -> BySexAge {
    BySexAge::from_fn(grid, |_, group| {
        schedule.iter().rfind(|&&(from, _)| from <= grid.lower_bound(group)).map_or(0.0, |&(_, rate)| rate)
    })
}
