//! Keeping each group of a city within that group in its district.

use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::grid::BySexAge;

/// The city's whole is within the district already, so its other groups have room. Returns the cities that were changed.
pub fn keep_within(areas: &Hierarchy, people: &mut PerArea<Option<Vec<BySexAge>>>) -> Vec<AreaId> {
    let mut changed = Vec::new();
    for city in areas.leaves().filter(|&id| areas[id].partial) {
        let (Some(own), Some(district)) = (&people[city], areas[city].parent) else { continue };
        let grid = own[0].grid();
        let leaves = areas.leaves_in(district);
        let around =
            |group: usize| BySexAge::sum(grid, leaves.iter().flat_map(|&leaf| &people[leaf]).map(|all| &all[group]));
        let around: Vec<BySexAge> = (0..own.len()).map(around).collect();
        let kept: Vec<BySexAge> = own.iter().zip(&around).map(|(own, around)| own.zip_with(around, f64::min)).collect();
        let rooms: Vec<BySexAge> = around
            .iter()
            .zip(&kept)
            .map(|(around, kept)| around.zip_with(kept, |around, kept| around - kept))
            .collect();
        let excess = BySexAge::sum(grid, own).zip_with(&BySexAge::sum(grid, &kept), |all, kept| (all - kept).max(0.0));
        changed.extend((excess.total() >= 1.0).then_some(city));
        let held = kept
            .iter()
            .zip(excess.divided_like(&rooms))
            .map(|(kept, more)| kept.zip_with(&more, |kept, more| kept + more));
        people[city] = Some(held.collect());
    }
    changed
}
