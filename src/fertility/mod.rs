//! Fertility rates, and how they change over a projection.

mod converge;
mod rates;
pub(crate) mod standard;

pub(crate) use converge::Converge;
pub(crate) use rates::CHILDBEARING_AGES;
pub use rates::FertilityRates;

/// A scenario's assumption about fertility.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum FertilityModel {
    Converge(Converge),
}
