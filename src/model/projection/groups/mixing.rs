//! People who move within a country keep their group.

use std::collections::BTreeMap;

use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::migration::{ByCohort, InAndOut, NetMigration};

/// An area's moves within its country, which were divided among its groups by their `shares`.
pub struct Exchanged {
    pub moves: InAndOut<NetMigration>,
    pub shares: Vec<ByCohort>,
}

/// What to add to each group's migrants, so that those who arrive are of the groups of those who left anywhere.
pub fn corrections(areas: &Hierarchy, exchanged: &PerArea<Option<Exchanged>>) -> PerArea<Option<Vec<NetMigration>>> {
    let mut leavers: BTreeMap<AreaId, Vec<ByCohort>> = BTreeMap::new();
    for (leaf, own) in areas.counted_leaves().filter_map(|leaf| Some((leaf, exchanged[leaf].as_ref()?))) {
        let departures = ByCohort::of(&own.moves.departures);
        let sums = leavers.entry(areas.root_of(leaf)).or_insert_with(|| vec![departures.scaled(0.0); own.shares.len()]);
        sums.iter_mut().zip(&own.shares).for_each(|(sum, share)| sum.add_scaled(&departures.times(share), 1.0));
    }
    PerArea::in_parallel(areas, |id| {
        let (own, leavers) = (exchanged[id].as_ref()?, leavers.get(&areas.root_of(id))?);
        let all = leavers.iter().cloned().reduce(|sum, group| sum.plus(&group))?;
        let correction = |(of_group, share): (&ByCohort, &ByCohort)| {
            of_group.less(&share.times(&all)).per_person(&all).applied_to(&own.moves.arrivals)
        };
        Some(leavers.iter().zip(&own.shares).map(correction).collect())
    })
}
