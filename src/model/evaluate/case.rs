//! One projection of one area, beside what happened.

use super::benchmarks::Benchmark;
use super::level::{ByLevel, Interval};
use super::truth::Truth;
use crate::model::area::AreaId;
use crate::model::grid::{AgeGrid, BySexAge, Year};
use crate::model::numeric::ratio;

/// What is scored.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Contender {
    Recommended,
    Scenario(String),
    Benchmark(Benchmark),
    Rival(String),
}

#[derive(Debug, Clone)]
pub struct Case {
    /// A position in the back-test's contenders.
    pub contender: usize,
    pub area: AreaId,
    pub base_year: Year,
    pub horizon: Year,
    pub base: f64,
    pub projected: f64,
    pub observed: f64,
    /// The sum of absolute errors over sex and age, in percent of the total.
    pub age_error: Option<f64>,
    /// Only the recommended models have them.
    pub intervals: Option<ByLevel<Interval>>,
}

impl Case {
    /// In percent; above zero if the projection was too high.
    pub fn error(&self) -> f64 {
        100.0 * (self.projected / self.observed - 1.0)
    }
}

/// In five-year groups up to the lower of the two open ages.
pub fn age_error(projected: &BySexAge, truth: &Truth) -> Option<f64> {
    let grid = AgeGrid::new(5, truth.open_age?.min(projected.grid().open_age()) / 5 * 5).ok()?;
    let misses =
        projected.merged(grid).zip_with(&truth.counts.merged(grid), |projected, observed| (projected - observed).abs());
    ratio(100.0 * misses.total(), truth.counts.total())
}
