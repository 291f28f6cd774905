//! Moves within a country: each area sends out a share of its people, and takes a fixed share of the pool that they make.

use super::by_cohort::ByCohort;
use super::leaving::Leaving;
use super::profile::InAndOut;

/// One area's part in the pool.
#[derive(Debug, Clone)]
pub(crate) struct Member {
    pub leaving: Leaving,
    /// At the base; they grow and shrink with the pool.
    pub arrivals: ByCohort,
}

impl Member {
    /// Wilson's synthetic flows: some moves `each_way`, and the `net` moves on top.
    pub fn new(net: &ByCohort, each_way: &ByCohort, at_risk: &ByCohort) -> Self {
        let InAndOut { arrivals, departures } = InAndOut::around(net, each_way);
        Self { leaving: Leaving::new(&departures, at_risk), arrivals }
    }
}
