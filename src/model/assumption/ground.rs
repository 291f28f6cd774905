use crate::error::{Error, Result};
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::estimate::Base;
use crate::model::evidence::{Inputs, Observations};
use crate::model::grid::Timeline;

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

    /// The nearest area at or above `id` that has rows in a scenario's table.
    pub fn nearest_with_rows(&self, table: &Observations, id: AreaId) -> Result<AreaId> {
        let missing = || Error::new(format!("the table has no rows for {} or an area above it", self.areas()[id]));
        self.areas().lineage(id).find(|&id| !table.of(id).is_empty()).ok_or_else(missing)
    }
}
