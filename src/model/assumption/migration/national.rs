//! Sums over a country, which is a top area with all that counts in it.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::start::AtRisk;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::migration::ByCohort;

/// By top area.
pub fn national_sums<'v>(
    ground: Ground,
    value: impl Fn(AreaId) -> Option<&'v ByCohort> + Sync,
) -> BTreeMap<AreaId, ByCohort> {
    national_sums_by(ground, |id, sum| value(id).into_iter().for_each(|value| sum.add_scaled(value, 1.0)))
}

/// The same, where each area does its own adding. Blocks of a fixed size keep the digits the same with any number of threads.
pub fn national_sums_by(ground: Ground, add: impl Fn(AreaId, &mut ByCohort) + Sync) -> BTreeMap<AreaId, ByCohort> {
    const LEAVES_IN_BLOCK: usize = 512;
    let zeros = || ByCohort::zeros(ground.base.grid);
    let of_block = |leaves: &[AreaId]| {
        let mut sum = zeros();
        leaves.iter().for_each(|&leaf| add(leaf, &mut sum));
        sum
    };
    let of_country = |(&root, leaves): (&AreaId, &Vec<AreaId>)| {
        let blocks: Vec<ByCohort> = leaves.par_chunks(LEAVES_IN_BLOCK).map(of_block).collect();
        (root, blocks.iter().fold(zeros(), |sum, block| sum.plus(block)))
    };
    ground.areas().leaves_by_root().iter().map(of_country).collect()
}

/// Each area's part of its nation's migrants, by its share of each cohort.
pub fn shared_by_size(
    ground: Ground,
    at_risk: &AtRisk,
    of_nation: impl Fn(AreaId) -> Option<ByCohort>,
) -> PerArea<Option<ByCohort>> {
    let nations = national_sums(ground, |id| at_risk[id].as_ref());
    let rates: BTreeMap<AreaId, ByCohort> =
        nations.iter().filter_map(|(&root, people)| Some((root, of_nation(root)?.over(people)))).collect();
    PerArea::in_parallel(ground.areas(), |id| {
        Some(at_risk[id].as_ref()?.times(rates.get(&ground.areas().root_of(id))?))
    })
}
