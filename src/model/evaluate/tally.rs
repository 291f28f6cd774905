//! How well intervals held.

use super::level::{ByLevel, Interval, Level};
use crate::model::numeric::ratio;

/// Sums over cases, each in percent of what was observed.
#[derive(Debug, Clone, Copy, Default)]
pub struct IntervalTally {
    pub cases: usize,
    errors: f64,
    held: ByLevel<f64>,
    scores: ByLevel<f64>,
}

impl IntervalTally {
    /// `observed` is above zero.
    pub fn add(&mut self, projected: f64, intervals: ByLevel<Interval>, observed: f64) {
        self.cases += 1;
        self.errors += 100.0 * (projected / observed - 1.0).abs();
        for (index, (level, interval)) in Level::BOTH.into_iter().zip(intervals).enumerate() {
            self.held[index] += 100.0 * f64::from(interval.holds(observed));
            self.scores[index] += 100.0 * interval.score(level, observed) / observed;
        }
    }

    pub fn mean_error(&self) -> Option<f64> {
        self.mean(self.errors)
    }

    pub fn coverage(&self) -> ByLevel<Option<f64>> {
        self.held.map(|sum| self.mean(sum))
    }

    pub fn mean_score(&self) -> ByLevel<Option<f64>> {
        self.scores.map(|sum| self.mean(sum))
    }

    fn mean(&self, sum: f64) -> Option<f64> {
        ratio(sum, self.cases as f64)
    }
}
