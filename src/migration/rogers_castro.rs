//! The Rogers-Castro model schedule: how likely people are to move, by age.

use crate::grid::{AgeGrid, BySexAge};

/// Children who move with their parents, a peak in the early twenties, and a constant.
fn propensity(age: f64) -> f64 {
    let past_peak = age - 20.0;
    0.02 * (-0.1 * age).exp() + 0.06 * (-0.1 * past_peak - (-0.4 * past_peak).exp()).exp() + 0.003
}

/// The model's moves per person and year, alike for both sexes. Only the shape is used.
pub(crate) fn rates(grid: AgeGrid) -> BySexAge {
    BySexAge::from_fn(grid, |_, group| {
        let ages = grid.range(group);
        let years = (0..ages.width()).map(|year| propensity(f64::from(ages.from + year) + 0.5));
        years.sum::<f64>() / f64::from(ages.width())
    })
}
