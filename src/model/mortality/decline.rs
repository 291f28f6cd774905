//! Probabilities of dying that fall by one factor every five years.

use crate::model::grid::BySex;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Decline {
    pub male: f64,
    pub female: f64,
}

impl Default for Decline {
    /// Šimpach's factors.
    fn default() -> Self {
        Self { male: 0.92, female: 0.93 }
    }
}

impl Decline {
    pub fn factors(&self, elapsed: f64) -> BySex<f64> {
        BySex { male: self.male, female: self.female }.map(|factor| factor.powf(elapsed / 5.0))
    }
}
