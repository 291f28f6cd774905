//! Probabilities of dying that fall by one factor every five years.

use super::life_table::LifeTable;
use crate::model::grid::{BySex, Sex};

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
    pub fn table(&self, base: &LifeTable, elapsed: f64) -> LifeTable {
        let factors = BySex { male: self.male, female: self.female }.map(|factor| factor.powf(elapsed / 5.0));
        let mut probabilities = base.probabilities().clone();
        for sex in Sex::BOTH {
            probabilities[sex].iter_mut().for_each(|q| *q *= factors[sex]);
        }
        LifeTable::new(probabilities)
    }
}
