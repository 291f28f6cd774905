//! Li and Lee (2005): a factor common to a group of populations, and one of each that dies away.

use super::lee_carter::{LeeCarter, RandomWalk, mean_by_age};
use crate::numeric::ratio;

/// At 1 a population could drift away from its group for ever.
const MOST_PERSISTENT: f64 = 0.99;

#[derive(Debug, Clone)]
pub struct LiLee {
    /// With the population's own a.
    pub common: LeeCarter,
    pub specific: LeeCarter,
    /// Of the specific k, from one period to the next.
    pub persistence: f64,
}

impl LiLee {
    /// Of logarithms, by period and then age.
    pub fn fit(own: &[Vec<f64>], group: &[Vec<f64>]) -> Self {
        let common = LeeCarter { a: mean_by_age(own), ..LeeCarter::by_svd(group) };
        let residual = |(period, &k): (&Vec<f64>, &f64)| {
            period.iter().zip(common.rates(k)).map(|(log, fitted)| log - fitted.ln()).collect()
        };
        let specific = LeeCarter::by_svd(&own.iter().zip(&common.k).map(residual).collect::<Vec<_>>());
        let pairs = || specific.k.windows(2);
        let persistence =
            ratio(pairs().map(|pair| pair[0] * pair[1]).sum(), pairs().map(|pair| pair[0] * pair[0]).sum());
        Self { persistence: persistence.unwrap_or(0.0).clamp(0.0, MOST_PERSISTENT), common, specific }
    }

    pub fn rates(&self, common_k: f64, specific_k: f64) -> Vec<f64> {
        self.common
            .rates(common_k)
            .into_iter()
            .zip(self.specific.rates(specific_k))
            .map(|(common, specific)| common * specific)
            .collect()
    }

    pub fn ahead(&self, steps: f64, deviations: f64) -> Vec<f64> {
        let change = RandomWalk::of(&self.common.k).change(steps, deviations);
        self.rates(self.common.last_k() + change, self.specific.last_k() * self.persistence.powf(steps))
    }
}
