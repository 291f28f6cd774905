//! The groups of the people who are held in institutions.

use crate::model::area::AreaId;
use crate::model::assumption::Ground;
use crate::model::estimate::spread;
use crate::model::evidence::Observations;
use crate::model::grid::BySexAge;

/// Of a leaf. Without rows by group, they are like the others of their age at the base.
pub fn by_group(ground: Ground, id: AreaId) -> Option<Vec<BySexAge>> {
    let counts = ground.base.planning.institutions.as_ref()?.held(id)?;
    let (areas, base_year) = (ground.areas(), ground.timeline().base_year);
    let even = counts.map(|_| 1.0);
    let of_area = |table: &Observations, id: AreaId| {
        Some(spread(&table.of(id).iter().rfind(|it| it.period.first <= base_year)?.breakdown, &[counts, &even]))
    };
    let given = |table: &Option<Observations>| {
        let mut sources = areas.lineage(id).chain(areas[id].partial_children.iter().copied());
        sources.find_map(|id| of_area(table.as_ref()?, id)).unwrap_or_else(|| counts.scaled(0.0))
    };
    let mut parts: Vec<BySexAge> = ground.inputs.planning.institutions_of_groups.iter().map(given).collect();
    if parts.iter().all(|part| part.total() == 0.0) {
        parts = ground.base.groups.iter().map(|group| group.base.areas[id].population.clone()).collect();
    }
    Some(counts.divided_like(&parts))
}
