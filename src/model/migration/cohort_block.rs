//! A table by cohort for each area, for models that pass over all areas many times in a step.

use super::by_cohort::{ByCohort, CohortRow, CohortView};
use crate::model::area::{AreaBlock, AreaId, Hierarchy, PerArea};
use crate::model::grid::AgeGrid;

pub(crate) struct CohortBlock {
    grid: AgeGrid,
    block: AreaBlock,
}

impl CohortBlock {
    pub fn zeros(areas: &Hierarchy, grid: AgeGrid) -> Self {
        Self { grid, block: AreaBlock::zeros(areas, ByCohort::length_on(grid)) }
    }

    /// With zeros where an area has no table.
    pub fn in_parallel(areas: &Hierarchy, grid: AgeGrid, table: impl Fn(AreaId) -> Option<ByCohort> + Sync) -> Self {
        let mut all = Self::zeros(areas, grid);
        all.rows().change_in_parallel(|id, row| table(id).into_iter().for_each(|table| row.set_to(&table)));
        all
    }

    #[inline]
    pub fn of(&self, id: AreaId) -> CohortView<'_> {
        ByCohort::held_in(self.grid, &self.block[id])
    }

    pub fn rows(&mut self) -> PerArea<CohortRow<'_>> {
        self.block.lists(|values| ByCohort::held_in(self.grid, values))
    }
}
