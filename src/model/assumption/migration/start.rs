//! What migration may depend on at the start of a step.

use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::grid::BySexAge;
use crate::model::migration::{ByCohort, NetMigration};
use crate::model::scenario::Smoothing;

/// It is worked out only if a model asks for it.
pub trait StepStart: Sync {
    /// Counted from 0.
    fn step(&self) -> usize;
    fn at_risk(&self) -> &AtRisk;
    fn outlooks(&self) -> &PerArea<Option<Outlook>>;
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

/// Those who could make the window's moves.
pub fn at_risk_in_window(ground: Ground, smoothing: Smoothing) -> AtRisk {
    ground.each_projected(|id| {
        let area = &ground.base.areas[id];
        ByCohort::survivors(&area.movers_from, &area.rates(smoothing).mortality.survival(ground.base.grid))
    })
}

pub fn window_nets(ground: Ground, smoothing: Smoothing) -> PerArea<Option<ByCohort>> {
    ground.each_projected(|id| ByCohort::of(&ground.base.areas[id].rates(smoothing).migration))
}
