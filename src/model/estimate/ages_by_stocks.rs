//! What an area's past populations say of the ages of its migrants, beside its base migration.
//!
//! The ages of one period are partly chance. And migrants who were counted in five-year groups are shared equally
//! between two cohorts, which blurs a peak such as the students'. The residual knows the cohorts.

use super::area_base::{AreaBase, Rates};
use super::inputs::EstimateInputs;
use super::provenance::{Basis, Component};
use super::residual;
use crate::model::area::AreaId;
use crate::model::grid::{Sex, Year};
use crate::model::migration::ByCohort;
use crate::model::numeric::ratio;

/// Above this age a residual mostly shows what the life table misses.
pub const OLDEST_MIGRANT_SIGNAL: u16 = 60;
/// How far the window's pattern moves toward that of the five years before it.
const WEIGHT_OF_EARLIER: f64 = 0.2;
/// Beside the window's residual, if they were counted in all of its years.
const WEIGHT_OF_COUNTED: f64 = 0.5;
/// After a recount of more than this share of the people the residual counts less, and after twice as much not at all.
const MOST_RECOUNTED: f64 = 0.025;

/// What that adds to a leaf's net migrants. None unless it has its own ages at the dates that are needed.
pub fn shift(inputs: &EstimateInputs, id: AreaId, area: &AreaBase) -> Option<ByCohort> {
    if !inputs.areas[id].is_leaf() || !area.has_own_migrant_ages {
        return None;
    }
    let window = inputs.timeline.window;
    let earlier = beyond_base(inputs, id, area, window.first - 5).map(|more| more.scaled(WEIGHT_OF_EARLIER));

    let counted_years = area.evidence(Component::Migration).years.iter().filter(|&&year| window.contains(year));
    let weight = (1.0 - WEIGHT_OF_EARLIER) * (1.0 - WEIGHT_OF_COUNTED * counted_years.count() as f64 / window.length());
    let in_window = has_counted_ages(area).then(|| beyond_counted(inputs, id, area)).flatten();
    let in_window = in_window.map(|more| among_the_young(&more, area));
    earlier.into_iter().chain(in_window.map(|more| more.scaled(weight))).reduce(|sum, more| sum.plus(&more))
}

/// With a total of zero: any other is a recount, which is taken to have found people like those who are there.
fn among_the_young(more: &ByCohort, area: &AreaBase) -> ByCohort {
    let young = 1..more.grid().group_of(OLDEST_MIGRANT_SIGNAL);
    let are_young = ByCohort::from_fn(more.grid(), |_, cohort| f64::from(young.contains(&cohort)));
    let (more, people) = (more.times(&are_young), ByCohort::ending_in(&area.population).times(&are_young));
    more.less(&people.at_total(more.total()))
}

pub fn has_counted_ages(area: &AreaBase) -> bool {
    matches!(area.evidence(Component::Migration).basis, Basis::ByAge | Basis::BroadAges)
}

/// What the window's residual has beyond the counted migrants.
///
/// None unless the window is one step of five years, with the area's own ages at both ends.
pub fn beyond_counted(inputs: &EstimateInputs, id: AreaId, area: &AreaBase) -> Option<ByCohort> {
    let (window, grid) = (inputs.timeline.window, inputs.stocks.grid);
    if (window.length(), grid.width()) != (5.0, 5) {
        return None;
    }
    let mut beyond = beyond_base(inputs, id, area, window.first)?;
    // The residual of the newborn shows fertility as much as moves.
    Sex::BOTH.into_iter().for_each(|sex| beyond.set(sex, 0, 0.0));
    let recounted = ratio(beyond.total().abs(), area.population.total())?;
    Some(beyond.scaled((2.0 - recounted / MOST_RECOUNTED).clamp(0.0, 1.0)))
}

/// The residual of the five years from `first`, less the base migration.
fn beyond_base(inputs: &EstimateInputs, id: AreaId, area: &AreaBase, first: Year) -> Option<ByCohort> {
    let at = |year: Year| inputs.stocks.histories[id].structures().find(|it| it.year == year);
    let (start, end) = at(first).zip(at(first + 5))?;
    if inputs.breaks.between(id, start.year, end.year) {
        return None;
    }
    let Rates { fertility, mortality, migration } = &area.observed;
    let residual =
        residual::between(start, end, &mortality.survival(inputs.stocks.grid), fertility, inputs.male_share_of_births);
    Some(ByCohort::of(&residual.less(migration)))
}
