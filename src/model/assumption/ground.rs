use crate::error::{Error, Result};
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::estimate::Base;
use crate::model::evidence::{Inputs, Observation, Observations};
use crate::model::finding::{Disuse, Finding};
use crate::model::grid::Timeline;
use crate::model::migration::{ByCohort, CohortBlock, CohortFlow, FlowBlock};

/// What every model is prepared from.
#[derive(Clone, Copy)]
pub struct Ground<'a> {
    pub inputs: Inputs<'a>,
    pub base: &'a Base,
    /// The leaves, and any area above that a constraint needs projected as a whole.
    pub is_projected: &'a PerArea<bool>,
}

impl<'a> Ground<'a> {
    pub fn areas(&self) -> &'a Hierarchy {
        self.inputs.areas
    }

    pub fn timeline(&self) -> Timeline {
        self.inputs.timeline
    }

    pub fn projected(&self) -> impl Iterator<Item = AreaId> {
        self.areas().ids().filter(|&id| self.is_projected[id])
    }

    pub fn each_projected<T: Send>(&self, value: impl Fn(AreaId) -> T + Sync) -> PerArea<Option<T>> {
        PerArea::in_parallel(self.areas(), |id| self.is_projected[id].then(|| value(id)))
    }

    /// With zeros for the other areas.
    pub fn block_of_projected(&self, table: impl Fn(AreaId) -> ByCohort + Sync) -> CohortBlock {
        CohortBlock::in_parallel(self.areas(), self.base.grid, |id| self.is_projected[id].then(|| table(id)))
    }

    pub fn flows_of_projected(&self, flow: impl Fn(AreaId) -> CohortFlow + Sync) -> FlowBlock {
        FlowBlock::in_parallel(self.areas(), self.base.grid, |id| self.is_projected[id].then(|| flow(id)))
    }

    /// The rows of a scenario's table by year that even the line to the first or last year does not need.
    pub fn rows_outside_horizon(&self, table: &Observations) -> Option<Finding> {
        let Timeline { base_year, end_year, .. } = self.timeline();
        let hides = |nearer: &Observation, it: &Observation| {
            let is_before = it.period.last < nearer.period.first && nearer.period.first <= base_year;
            let is_after = end_year - 1 <= nearer.period.last && nearer.period.last < it.period.first;
            nearer.flow == it.flow && (is_before || is_after)
        };
        let of_area =
            |id: AreaId| table.of(id).iter().filter(move |it| table.of(id).iter().any(|nearer| hides(nearer, it)));
        Finding::unused_rows(
            self.areas().ids().flat_map(of_area).map(|it| &it.breakdown.location),
            Disuse::OutsideHorizon,
        )
    }

    /// The nearest area at or above `id` that has rows in a scenario's table.
    pub fn nearest_with_rows(&self, table: &Observations, id: AreaId) -> Result<AreaId> {
        let missing = || Error::new(format!("the table has no rows for {} or an area above it", self.areas()[id]));
        self.areas().lineage(id).find(|&id| !table.of(id).is_empty()).ok_or_else(missing)
    }
}
