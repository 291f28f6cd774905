//! The keys of migration that fades.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::common::HalfLife;
use crate::error::Result;
use crate::model::migration::Decay;
use crate::project::keys::Placed;

#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
pub struct DecayKeys {
    /// By default 10 years.
    half_life: Option<HalfLife>,
    /// The rate of decay per year, in place of the half-life.
    #[schemars(range(min = 0, max = 100))]
    lambda: Option<Placed<f64>>,
    /// The part of the base migration that never fades; by default none.
    #[schemars(range(min = -5, max = 5))]
    long_run_share: Option<f64>,
}

impl DecayKeys {
    /// Of those that are set.
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        let are_set = [self.half_life.is_some(), self.lambda.is_some(), self.long_run_share.is_some()];
        ["half_life", "lambda", "long_run_share"]
            .into_iter()
            .zip(are_set)
            .filter_map(|(name, is_set)| is_set.then_some(name))
    }

    /// None if none of the keys is set.
    pub fn decay(&self) -> Option<Decay> {
        let from_lambda =
            self.lambda.as_ref().map(|lambda| (std::f64::consts::LN_2 / lambda.value.abs()).min(f64::MAX));
        let half_life = self.half_life.map(|HalfLife(years)| years).or(from_lambda);
        let usual = Decay::default();
        (half_life.is_some() || self.long_run_share.is_some()).then(|| Decay {
            half_life: half_life.unwrap_or(usual.half_life),
            long_run_share: self.long_run_share.unwrap_or(usual.long_run_share),
        })
    }

    pub fn checked(&self) -> Result<Option<Decay>> {
        match (&self.half_life, &self.lambda) {
            (Some(_), Some(lambda)) => {
                Err(lambda.error("`half_life` and `lambda` set the same thing").with_help("keep one of them."))
            }
            _ => Ok(self.decay()),
        }
    }

    pub fn fill_in(&mut self) {
        let Decay { half_life, long_run_share } = self.decay().unwrap_or_default();
        self.half_life = Some(HalfLife(half_life));
        self.long_run_share = Some(long_run_share);
    }
}
