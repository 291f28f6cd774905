//! What counted births and deaths say about an area's growth, beyond their part in its past.
//!
//! Many births mark a place that young families choose. A death frees a dwelling or a bed, which others then fill.

use super::area_base::AreaBase;
use super::inputs::EstimateInputs;
use super::provenance::{Basis, Component};
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::evidence::{Recount, recounts};
use crate::model::numeric::ratio;

/// Each birth above the nation's rate counts for this many people more.
const DRAWN_BY_A_BIRTH: f64 = 0.5;
/// This part of the deaths above the nation's rate is made good.
const REFILLED_AFTER_A_DEATH: f64 = 0.5;
/// A year. Birth rates that differ by far more do so for other reasons.
const MOST_LEAD: f64 = 0.005;

/// After a recount of more than this share, the events and the people that they are set against do not match.
const MOST_RECOUNTED: f64 = 0.05;

/// In a year of the window, over the leaves that counted them.
#[derive(Clone, Copy, Default)]
struct Counted {
    events: f64,
    people: f64,
}

/// What to add to each area's past yearly growth. Zero where nothing was counted.
pub fn leads(inputs: &EstimateInputs, bases: &PerArea<AreaBase>) -> PerArea<f64> {
    let areas = inputs.areas;
    let is_sound = PerArea::in_parallel(areas, |id| {
        let is_large =
            |it: &Recount| it.year > inputs.timeline.window.first && it.people.abs() > MOST_RECOUNTED * it.counted;
        !recounts(inputs.tables, id, inputs.timeline.base_year).iter().any(is_large)
    });
    let births = above_nation(areas, bases, &is_sound, Component::Fertility, |base| base.births_per_year);
    let deaths = above_nation(areas, bases, &is_sound, Component::Mortality, |base| base.deaths_per_year);
    PerArea::new(areas, |id| {
        let lead = DRAWN_BY_A_BIRTH * births[id] + REFILLED_AFTER_A_DEATH * deaths[id];
        MOST_LEAD * (lead / MOST_LEAD).tanh()
    })
}

/// The events beyond the nation's rate, for each of the area's people.
fn above_nation(
    areas: &Hierarchy,
    bases: &PerArea<AreaBase>,
    is_sound: &PerArea<bool>,
    component: Component,
    events: impl Fn(&AreaBase) -> f64,
) -> PerArea<f64> {
    let own = |id: AreaId| match bases[id].evidence(component).basis {
        Basis::ByAge | Basis::BroadAges | Basis::Total if is_sound[id] => {
            Counted { events: events(&bases[id]), people: bases[id].exposure.total() }
        }
        _ => Counted::default(),
    };
    let counted = PerArea::bottom_up(areas, |id, parts: Vec<&Counted>| {
        let add = |a: Counted, b: Counted| Counted { events: a.events + b.events, people: a.people + b.people };
        parts.into_iter().copied().reduce(add).unwrap_or_else(|| own(id))
    });
    PerArea::new(areas, |id| {
        let nation = counted[areas.root_of(id)];
        let excess = ratio(nation.events, nation.people).map(|rate| counted[id].events - rate * counted[id].people);
        excess.and_then(|excess| ratio(excess, bases[id].exposure.total())).unwrap_or(0.0)
    })
}
