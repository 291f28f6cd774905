//! Moves within a country: each area sends out a share of its people, and takes a fixed share of the pool that they make.

use super::by_cohort::ByCohort;

/// One area's part in the pool.
#[derive(Debug, Clone)]
pub(crate) struct Member {
    pub leaving_rates: ByCohort,
    /// At the base; they grow and shrink with the pool.
    pub arrivals: ByCohort,
}

impl Member {
    /// Wilson's synthetic flows: `turnover` moves each way on a model age schedule, and the `net` moves on top.
    pub fn synthetic(net: &ByCohort, at_risk: &ByCohort, propensity: &ByCohort, turnover: f64) -> Self {
        let each_way = propensity.times(at_risk).at_total(turnover * at_risk.total());
        let departures = each_way.zip_with(net, |gross, net| gross + (-net).max(0.0));
        Self {
            leaving_rates: departures.leaving_rates(at_risk),
            arrivals: each_way.zip_with(net, |gross, net| gross + net.max(0.0)),
        }
    }
}
