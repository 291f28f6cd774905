//! Sums over a country, which is a top area with all that counts in it.

use std::collections::BTreeMap;

use super::start::AtRisk;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::migration::ByCohort;

/// By top area.
pub fn national_sums<'v>(ground: Ground, value: impl Fn(AreaId) -> Option<&'v ByCohort>) -> BTreeMap<AreaId, ByCohort> {
    let areas = ground.areas();
    let mut sums = BTreeMap::new();
    for leaf in areas.counted_leaves() {
        let sum = sums.entry(areas.root_of(leaf)).or_insert_with(|| ByCohort::zeros(ground.base.grid));
        if let Some(value) = value(leaf) {
            sum.add_scaled(value, 1.0);
        }
    }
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
