//! A model age pattern for projects that have no births by age.

use super::rates::FertilityRates;
use crate::model::grid::AgeGrid;

pub(crate) const MEAN_AGE: f64 = 30.0;
pub(crate) const TOTAL: f64 = 1.6;
const STANDARD_DEVIATION: f64 = 5.5;

/// A bell curve, which is close to present European schedules.
pub(crate) fn rates(grid: AgeGrid, total: f64) -> FertilityRates {
    let density = |age: u16| (-((f64::from(age) + 0.5 - MEAN_AGE) / STANDARD_DEVIATION).powi(2) / 2.0).exp();
    let shape = FertilityRates::from_ages(grid, |ages| (ages.from..ages.to).map(density).sum());
    FertilityRates(shape.0.scaled(total / shape.total()))
}

/// A TFR outside these is hard to believe.
pub(crate) const USUAL_TFR: std::ops::RangeInclusive<f64> = 0.7..=4.0;
