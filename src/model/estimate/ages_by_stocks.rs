//! What an area's past populations say of the ages of its migrants, beside its base migration.
//!
//! The ages of one period are partly chance. And migrants who were counted in five-year groups are shared equally
//! between two cohorts, which blurs a peak such as the students'. The residual knows the cohorts.

use super::area_base::{AreaBase, Rates};
use super::inputs::EstimateInputs;
use super::provenance::{Basis, Component};
use super::residual;
use crate::model::area::AreaId;
use crate::model::grid::Year;
use crate::model::migration::{ByCohort, NetMigration};

/// How far the window's pattern moves toward that of the five years before it.
const WEIGHT_OF_EARLIER: f64 = 0.2;
/// Beside the window's residual, if they were counted in all of its years.
const WEIGHT_OF_COUNTED: f64 = 0.5;

/// What that adds to a leaf's net migrants. None unless it has its own ages at the dates that are needed.
pub fn shift(inputs: &EstimateInputs, id: AreaId, area: &AreaBase) -> Option<ByCohort> {
    if !inputs.areas[id].is_leaf() || !area.has_own_migrant_ages {
        return None;
    }
    let window = inputs.timeline.window;
    let toward = |other: NetMigration, weight: f64| ByCohort::of(&other.less(&area.observed.migration)).scaled(weight);
    let earlier = residual_from(inputs, id, area, window.first - 5).map(|it| toward(it, WEIGHT_OF_EARLIER));

    let counted_share = area.evidence(Component::Migration).years.len() as f64 / window.length();
    let weight = (1.0 - WEIGHT_OF_EARLIER) * (1.0 - WEIGHT_OF_COUNTED * counted_share);
    let latest = is_counted_in_groups(inputs, area).then(|| latest_residual(inputs, id, area)).flatten();
    earlier.into_iter().chain(latest.map(|it| toward(it, weight))).reduce(|sum, more| sum.plus(&more))
}

pub fn is_counted_in_groups(inputs: &EstimateInputs, area: &AreaBase) -> bool {
    matches!(area.evidence(Component::Migration).basis, Basis::ByAge | Basis::BroadAges)
        && inputs.stocks.grid.width() > 1
}

/// Of the window's last five years.
pub fn latest_residual(inputs: &EstimateInputs, id: AreaId, area: &AreaBase) -> Option<NetMigration> {
    residual_from(inputs, id, area, inputs.timeline.window.last + 1 - 5)
}

/// Of the five years from `first`.
fn residual_from(inputs: &EstimateInputs, id: AreaId, area: &AreaBase, first: Year) -> Option<NetMigration> {
    let at = |year: Year| inputs.stocks.histories[id].structures().find(|it| it.year == year);
    let (start, end) = at(first).zip(at(first + 5))?;
    if inputs.breaks.between(id, start.year, end.year) {
        return None;
    }
    let Rates { fertility, mortality, .. } = &area.observed;
    Some(residual::between(start, end, &mortality.survival(inputs.stocks.grid), fertility, inputs.male_share_of_births))
}
