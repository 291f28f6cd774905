//! What migration may depend on at the start of a step.

use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::grid::BySexAge;
use crate::model::migration::{ByCohort, CohortRow, NetMigration};
use crate::model::scenario::Smoothing;

/// It is worked out only if a model asks for it.
pub trait StepStart: Sync {
    /// Counted from 0.
    fn step(&self) -> usize;
    /// Asks for an area's people and rates, which will soon be needed.
    fn fetch(&self, id: AreaId);
    fn at_risk(&self) -> &AtRisk;
    /// One area's part of the same, which is not kept.
    fn write_at_risk(&self, id: AreaId, at_risk: &mut CohortRow);
    fn outlook(&self, id: AreaId) -> Option<Outlook>;
    /// The departures among these migrants that would find nobody to make them.
    fn shortage(&self, id: AreaId, migrants: &NetMigration) -> Option<ByCohort>;
    /// Whether there would be none, even if none of the gains among these migrants came.
    fn surely_supplies(&self, id: AreaId, migrants: [&NetMigration; 2]) -> bool;
    /// The area's people at the end of the step, with these migrants.
    fn end(&self, id: AreaId, migrants: &NetMigration) -> Option<BySexAge>;
    /// The same start, had the scenario no developments or plans.
    fn without_developments(&self) -> &dyn StepStart;
}

/// Each projected area's survivors in a step, had nobody moved.
pub type AtRisk = PerArea<Option<ByCohort>>;

/// An area's people at the start of the step, and their natural change under the recommended fertility and mortality.
///
/// A scenario's own are not used here, or migration would make up for whatever it changed.
#[derive(Clone, Copy)]
pub struct Outlook {
    pub people: f64,
    pub natural_change: f64,
}

/// Those who could make an area's moves in the window.
pub fn at_risk_in_window(ground: Ground, id: AreaId, smoothing: Smoothing) -> ByCohort {
    if let Some(next) = ground.areas().soon_after(id).map(|next| &ground.base.areas[next]) {
        next.movers_from.fetch();
        next.rates(smoothing).mortality.person_years().fetch();
    }
    let area = &ground.base.areas[id];
    ByCohort::survivors(&area.movers_from, &area.rates(smoothing).mortality.survival(ground.base.grid))
}

pub fn net_in_window(ground: Ground, id: AreaId, smoothing: Smoothing) -> ByCohort {
    let migrants = |id: AreaId| &ground.base.areas[id].rates(smoothing).migration;
    ground.areas().soon_after(id).map(migrants).into_iter().for_each(NetMigration::fetch);
    ByCohort::of(migrants(id))
}
