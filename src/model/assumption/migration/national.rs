//! Sums over a country, which is a top area with all that counts in it.

use std::collections::BTreeMap;
use std::sync::Mutex;

use super::start::AtRisk;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::migration::ByCohort;
use crate::parallel;

/// By top area.
pub fn national_sums<'v>(
    ground: Ground,
    value: impl Fn(AreaId) -> Option<&'v ByCohort> + Sync,
) -> BTreeMap<AreaId, ByCohort> {
    let add =
        |id: AreaId, [sum]: &mut [ByCohort; 1]| value(id).into_iter().for_each(|value| sum.add_scaled(value, 1.0));
    national_sums_by(ground, add).into_iter().map(|(root, [sum])| (root, sum)).collect()
}

/// Several sums in one pass, to which each area does its own adding.
pub fn national_sums_by<const N: usize>(
    ground: Ground,
    add: impl Fn(AreaId, &mut [ByCohort; N]) + Sync,
) -> BTreeMap<AreaId, [ByCohort; N]> {
    /// Blocks of a fixed size keep the digits the same with any number of threads.
    const LEAVES_IN_BLOCK: usize = 256;
    let zeros = || std::array::from_fn(|_| ByCohort::zeros(ground.base.grid));
    let of_block = |leaves: &[AreaId]| {
        let mut sums = zeros();
        leaves.iter().for_each(|&leaf| add(leaf, &mut sums));
        sums
    };
    let of_country = |(&root, leaves): (&AreaId, &Vec<AreaId>)| {
        let mut sums: [ByCohort; N] = zeros();
        for block in parallel::map_blocks(leaves, LEAVES_IN_BLOCK, of_block) {
            sums.iter_mut().zip(&block).for_each(|(sum, more)| sum.add_scaled(more, 1.0));
        }
        (root, sums)
    };
    ground.areas().leaves_by_root().iter().map(of_country).collect()
}

/// As [`national_sums_by`], in a pass that also changes every area's value. With thousands of areas, fetching their
/// tables once more takes longer than the arithmetic.
pub fn change_and_sum<T: Send, const N: usize>(
    ground: Ground,
    values: &mut PerArea<T>,
    change: impl Fn(AreaId, &mut T, &mut [ByCohort; N]) + Sync,
) -> BTreeMap<AreaId, [ByCohort; N]> {
    let unchanged = values.map_mut(|value| Mutex::new(Some(value)));
    let change_once = |id: AreaId, sums: &mut [ByCohort; N]| {
        if let Some(value) = unchanged[id].lock().ok().and_then(|mut value| value.take()) {
            change(id, value, sums);
        }
    };
    let sums = national_sums_by(ground, change_once);
    // Such as cities, which count in no sum.
    let mut unused = std::array::from_fn(|_| ByCohort::zeros(ground.base.grid));
    ground.areas().ids().for_each(|id| change_once(id, &mut unused));
    sums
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
