//! Migration, and how it changes over a projection.

mod account;
mod by_cohort;
mod cohort_block;
mod cohort_flow;
mod decay;
mod net;
mod own_ages;
mod profile;
pub(crate) mod rogers_castro;

pub(crate) use account::{Account, Gross, GrossBasis};
pub(crate) use by_cohort::{ByCohort, CohortRow, CohortView, Values};
pub(crate) use cohort_block::CohortBlock;
pub(crate) use cohort_flow::{CohortFlow, FlowBlock};
pub(crate) use decay::Decay;
pub use net::NetMigration;
pub(crate) use net::{Movers, StepPart};
pub(crate) use own_ages::{
    NetTotal, Sides, UNMATCHED_BY_NOISE, among_own_flows, faded, unmatched_share, with_total, without_total,
};
pub(crate) use profile::{ADULTS, InAndOut, MoverProfile};
