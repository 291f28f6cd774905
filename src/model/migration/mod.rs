//! Migration, and how it changes over a projection.

mod by_cohort;
mod decay;
mod net;
mod pool;
pub(crate) mod rogers_castro;

pub(crate) use by_cohort::ByCohort;
pub(crate) use decay::Decay;
pub(crate) use net::Movers;
pub use net::NetMigration;
pub(crate) use pool::Member;
