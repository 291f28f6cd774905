//! Sums over a country, which is a top area with all that counts in it.

use std::collections::BTreeMap;

use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::migration::{ByCohort, CohortView};
use crate::parallel;

/// Blocks of a fixed size keep the digits the same with any number of threads.
const LEAVES_IN_BLOCK: usize = 256;

/// By top area.
pub fn national_sums<'v>(
    ground: Ground,
    value: impl Fn(AreaId) -> Option<CohortView<'v>> + Sync,
) -> BTreeMap<AreaId, ByCohort> {
    let add = |id: AreaId, [sum]: &mut [ByCohort; 1]| value(id).into_iter().for_each(|value| sum.add(&value));
    national_sums_by(ground, add).into_iter().map(|(root, [sum])| (root, sum)).collect()
}

/// Several sums in one pass, to which each area does its own adding.
pub fn national_sums_by<const N: usize>(
    ground: Ground,
    add: impl Fn(AreaId, &mut [ByCohort; N]) + Sync,
) -> BTreeMap<AreaId, [ByCohort; N]> {
    let of_block = |leaves: &[AreaId]| {
        let mut sums = zeros(ground);
        leaves.iter().for_each(|&leaf| add(leaf, &mut sums));
        sums
    };
    let of_country = |(&root, leaves): (&AreaId, &Vec<AreaId>)| {
        (root, sum_of_blocks(ground, parallel::map_blocks(leaves, LEAVES_IN_BLOCK, of_block)))
    };
    ground.areas().leaves_by_root().iter().map(of_country).collect()
}

/// As [`national_sums_by`], in a pass that also changes the value of every area that is projected.
pub fn change_and_sum<T: Send, const N: usize>(
    ground: Ground,
    values: &mut PerArea<T>,
    change: impl Fn(AreaId, &mut T, &mut [ByCohort; N]) + Sync,
) -> BTreeMap<AreaId, [ByCohort; N]> {
    let of_block = |block: &mut [(AreaId, &mut T)]| {
        let mut sums = zeros(ground);
        block.iter_mut().for_each(|(id, value)| change(*id, value, &mut sums));
        sums
    };
    let mut unchanged = values.map_mut(Some);
    let mut change_once = |ids: &[AreaId]| {
        let mut chosen = Vec::with_capacity(ids.len());
        chosen.extend(ids.iter().filter_map(|&id| Some((id, unchanged[id].take()?))));
        sum_of_blocks(ground, parallel::map_owned(chosen.chunks_mut(LEAVES_IN_BLOCK).collect(), of_block))
    };
    let sums = ground.areas().leaves_by_root().iter().map(|(&root, leaves)| (root, change_once(leaves))).collect();
    // What is left, such as cities, counts in no sum.
    change_once(&ground.projected().collect::<Vec<_>>());
    sums
}

/// By top area: its migrants for each of its `people` in a cohort. An area's share by size is these times its own.
pub fn national_rates(
    people: &BTreeMap<AreaId, ByCohort>,
    migrants: impl Fn(AreaId) -> Option<ByCohort>,
) -> BTreeMap<AreaId, ByCohort> {
    people.iter().filter_map(|(&root, people)| Some((root, migrants(root)?.over(people)))).collect()
}

fn zeros<const N: usize>(ground: Ground) -> [ByCohort; N] {
    std::array::from_fn(|_| ByCohort::zeros(ground.base.grid))
}

fn sum_of_blocks<const N: usize>(ground: Ground, blocks: Vec<[ByCohort; N]>) -> [ByCohort; N] {
    let mut sums: [ByCohort; N] = zeros(ground);
    for block in blocks {
        sums.iter_mut().zip(&block).for_each(|(sum, more)| sum.add(more));
    }
    sums
}
