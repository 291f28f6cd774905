//! The ages of an area's migrants before the window. Those of one period are partly chance.

use super::area_base::{AreaBase, Rates};
use super::inputs::EstimateInputs;
use super::residual;
use crate::model::area::AreaId;
use crate::model::grid::Year;
use crate::model::migration::ByCohort;

/// How far the window's pattern moves toward that of the five years before it.
const WEIGHT: f64 = 0.2;

/// What that adds to a leaf's net migrants. None unless it has its own ages for both periods.
pub fn shift(inputs: &EstimateInputs, id: AreaId, area: &AreaBase) -> Option<ByCohort> {
    let first = inputs.timeline.window.first;
    let at = |year: Year| inputs.stocks.histories[id].structures().find(|it| it.year == year);
    let (start, end) = at(first - 5).zip(at(first))?;
    if !inputs.areas[id].is_leaf() || !area.has_own_migrant_ages || inputs.breaks.between(id, start.year, end.year) {
        return None;
    }
    let Rates { fertility, mortality, migration } = &area.observed;
    let earlier =
        residual::between(start, end, &mortality.survival(inputs.stocks.grid), fertility, inputs.male_share_of_births);
    Some(ByCohort::of(&earlier.less(migration)).scaled(WEIGHT))
}
