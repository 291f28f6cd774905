//! Net migration that fades exponentially.

use crate::model::numeric::left_after;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Decay {
    pub half_life: f64,
    /// The part of the base migration that never fades.
    pub long_run_share: f64,
}

impl Default for Decay {
    fn default() -> Self {
        Self { half_life: 10.0, long_run_share: 0.0 }
    }
}

impl Decay {
    pub fn factor(&self, elapsed: f64) -> f64 {
        self.long_run_share + (1.0 - self.long_run_share) * left_after(elapsed, self.half_life)
    }
}
