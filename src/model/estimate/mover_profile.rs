//! How movers in one direction divide by sex and age.

use crate::model::grid::{BySex, BySexAge};

pub struct MoverProfile {
    /// Adds up to 1.
    overall: BySexAge,
    /// Adds up to 1 in each sex.
    pub within_sex: BySexAge,
}

impl MoverProfile {
    /// From the first of the candidates that has anybody, or else from `last_resort`, which must.
    pub fn new(candidates: &[&BySexAge], last_resort: &BySexAge) -> Self {
        let first_with = |size: &dyn Fn(&BySexAge) -> f64| {
            candidates.iter().copied().find(|movers| size(movers) > 0.0).unwrap_or(last_resort)
        };
        let overall = first_with(&BySexAge::total);
        let sources = BySex::from_fn(|sex| first_with(&|movers| movers.total_of(sex)));
        let totals = BySex::from_fn(|sex| sources[sex].total_of(sex));
        Self {
            overall: overall.scaled(1.0 / overall.total()),
            within_sex: BySexAge::from_fn(overall.grid(), |sex, group| sources[sex][sex][group] / totals[sex]),
        }
    }

    pub fn of(&self, movers: f64) -> BySexAge {
        self.overall.scaled(movers)
    }
}
