//! The recommended fertility: an area slowly nears the nation, which returns from its latest level to its long run.

use std::collections::BTreeMap;

use super::model::FertilityModel;
use crate::error::Result;
use crate::model::area::AreaId;
use crate::model::assumption::plan::RatePath;
use crate::model::assumption::scope::Scope;
use crate::model::fertility::FertilityRates;
use crate::model::finding::Finding;
use crate::model::grid::Blend;
use crate::model::numeric::left_after;

/// Half-lives in years: of an area's difference from the nation, and of the nation's from its long run.
const DIFFERENCE_HALF_LIFE: f64 = 40.0;
const REVERSION_HALF_LIFE: f64 = 5.0;

#[derive(Debug)]
pub struct RecommendedFertility;

impl FertilityModel for RecommendedFertility {
    fn prepare<'a>(&'a self, scope: Scope<'a>, _: &mut Vec<Finding>) -> Result<RatePath<'a, FertilityRates>> {
        let ground = scope.ground;
        let level = |root: AreaId, elapsed: f64| {
            ground.base.trends.national[root].as_ref().map_or(1.0, |it| {
                let left = |years: f64| left_after(years, REVERSION_HALF_LIFE);
                let lead = it.recent_fertility.map_or(0.0, |it| it.lead * left(elapsed - it.years_after_centre));
                it.fertility_factor.blend(&1.0, left(elapsed)) + lead
            })
        };
        let levels: BTreeMap<AreaId, Vec<f64>> =
            ground.areas().roots().map(|root| (root, scope.each_step(|elapsed| level(root, elapsed)))).collect();
        let difference_left = scope.each_step(|elapsed| left_after(elapsed, DIFFERENCE_HALF_LIFE));
        Ok(Box::new(move |id, step| {
            let root = ground.areas().root_of(id);
            let (own, level) = (&scope.base_rates(id).fertility, levels[&root][step]);
            let mut rates = scope.base_rates(root).fertility.towards(own, difference_left[step]);
            rates.0.change(|rate| rate * level);
            rates
        }))
    }

    fn has_dated_figures(&self) -> bool {
        false
    }
}
