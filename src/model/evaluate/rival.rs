//! Someone else's projection, to be scored beside ours.

use super::truth::Truth;
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::evidence::Observations;
use crate::model::grid::Year;

#[derive(Debug, Clone)]
pub struct Rival {
    pub name: String,
    pub base_year: Year,
    pub populations: Observations,
}

impl Rival {
    pub fn population(&self, id: AreaId, year: Year) -> Option<Truth> {
        let rows = self.populations.of(id).iter().find(|it| it.period.first == year)?;
        Some(Truth::new(&rows.breakdown, None))
    }

    pub fn has(&self, id: AreaId, year: Year) -> bool {
        self.populations.of(id).iter().any(|it| it.period.first == year)
    }
}

/// The lowest areas that all of the rivals have in that year, so that every method is scored on the same.
pub fn common_areas(areas: &Hierarchy, rivals: &[&Rival], year: Year) -> Vec<AreaId> {
    let is_common = |id: AreaId| areas.is_counted(id) && rivals.iter().all(|rival| rival.has(id, year));
    let is_reached = PerArea::bottom_up(areas, |id, parts: Vec<&bool>| is_common(id) || parts.contains(&&true));
    areas.ids().filter(|&id| is_common(id) && areas[id].parts.iter().all(|&part| !is_reached[part])).collect()
}
