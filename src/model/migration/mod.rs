//! Migration, and how it changes over a projection.

mod account;
mod by_cohort;
mod decay;
mod leaving;
mod net;
mod own_ages;
mod pool;
mod profile;
pub(crate) mod rogers_castro;

pub(crate) use account::{Account, Gross, GrossBasis};
pub(crate) use by_cohort::ByCohort;
pub(crate) use decay::Decay;
pub(crate) use leaving::Leaving;
pub use net::NetMigration;
pub(crate) use net::{Movers, StepPart};
pub(crate) use own_ages::{
    NetTotal, Sides, UNMATCHED_BY_NOISE, among_own_flows, faded, unmatched_share, with_total, without_total,
};
pub(crate) use pool::Member;
pub(crate) use profile::{ADULTS, InAndOut, MoverProfile};
