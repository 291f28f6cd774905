//! Life tables, and how mortality changes over a projection.

pub(crate) mod bms;
pub(crate) mod coherent;
mod decline;
pub(crate) mod decomposition;
pub(crate) mod forecast;
pub(crate) mod improvement;
pub(crate) mod kannisto;
pub(crate) mod lee_carter;
pub(crate) mod li_lee;
mod life_table;
pub(crate) mod p_spline;
pub(crate) mod period_table;
pub(crate) mod potential;
#[cfg(test)]
mod recovery_tests;
#[cfg(test)]
mod reference_tests;
pub(crate) mod standard;
pub(crate) mod surface;
mod survival;
pub(crate) mod target;

pub(crate) use decline::Decline;
pub use life_table::LifeTable;
pub(crate) use life_table::{probability_from_rate, rate_from_probability};
pub use survival::SurvivalRatios;
