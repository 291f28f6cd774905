//! Fertility rates, and how they change over a projection.

pub(crate) mod by_order;
mod converge;
mod rates;
pub(crate) mod standard;

pub(crate) use converge::Converge;
pub(crate) use rates::CHILDBEARING_AGES;
pub use rates::FertilityRates;
