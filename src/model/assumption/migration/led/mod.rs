//! `housing` and `jobs`: a trend, and on top of it the migrants that it takes to fill a plan's places.

mod filling;
mod holding;
mod market;
mod plan;
mod prepared;
mod targets;

pub use filling::{Filling, Trend};
pub use market::{Market, Yardstick};
pub use plan::{Counts, LedPlan};
pub use prepared::PreparedPlans;
