//! The Rogers-Castro model schedule: how likely people are to move, by age.

use std::sync::LazyLock;

use crate::model::grid::{AgeGrid, BySexAge};

// The parameters of Rogers and Castro's basic standard.
const CHILDHOOD_HEIGHT: f64 = 0.02;
const CHILDHOOD_DESCENT: f64 = 0.1;
const LABOUR_HEIGHT: f64 = 0.06;
const LABOUR_AGE: f64 = 20.0;
const LABOUR_ASCENT: f64 = 0.4;
const LABOUR_DESCENT: f64 = 0.1;
const AT_ANY_AGE: f64 = 0.003;

/// Children who move with their parents, a peak in the early twenties, and a constant.
fn propensity(age: f64) -> f64 {
    let childhood = CHILDHOOD_HEIGHT * (-CHILDHOOD_DESCENT * age).exp();
    let past_peak = age - LABOUR_AGE;
    let labour = LABOUR_HEIGHT * (-LABOUR_DESCENT * past_peak - (-LABOUR_ASCENT * past_peak).exp()).exp();
    childhood + labour + AT_ANY_AGE
}

/// The model's moves per person and year, alike for both sexes. Only the shape is used.
pub(crate) fn rates(grid: AgeGrid) -> BySexAge {
    // Every area asks for these.
    static FIVE_YEARS: LazyLock<BySexAge> = LazyLock::new(|| mean_rates(AgeGrid::full(5)));
    if grid == FIVE_YEARS.grid() { FIVE_YEARS.clone() } else { mean_rates(grid) }
}

fn mean_rates(grid: AgeGrid) -> BySexAge {
    static BY_AGE: LazyLock<Vec<f64>> =
        LazyLock::new(|| (0..AgeGrid::HIGHEST_OPEN_AGE + 5).map(|age| propensity(f64::from(age) + 0.5)).collect());
    BySexAge::from_fn(grid, |_, group| {
        let ages = grid.range(group);
        BY_AGE[ages.from.into()..][..ages.width().into()].iter().sum::<f64>() / f64::from(ages.width())
    })
}
