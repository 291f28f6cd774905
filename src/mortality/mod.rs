//! Life tables, and how mortality changes over a projection.

mod decline;
pub(crate) mod kannisto;
mod life_table;
pub(crate) mod standard;
mod survival;

pub(crate) use decline::Decline;
pub(crate) use life_table::{LifeTable, probability_from_rate, rate_from_probability};
pub use survival::SurvivalRatios;

/// A scenario's assumption about mortality.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum MortalityModel {
    Decline(Decline),
}

impl MortalityModel {
    /// The life table `elapsed` years after the centre of the data window.
    pub fn table(&self, base: &LifeTable, elapsed: f64) -> LifeTable {
        match self {
            Self::Decline(decline) => decline.table(base, elapsed),
        }
    }
}
