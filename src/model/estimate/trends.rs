//! What the whole history says beyond the data window. The recommended models lean on it.

use std::collections::BTreeMap;

use super::area_base::AreaBase;
use super::growth::{MOST_GROWTH, Stretch};
use super::inputs::EstimateInputs;
use super::national::National;
use super::provenance::Component;
use super::{earlier_ages, growth};
use crate::model::area::{AreaId, PerArea};
use crate::model::grid::Year;
use crate::model::migration::ByCohort;
use crate::model::numeric::ratio;

/// The half-life of memory, in years. An area's standing within the nation shifts soon.
const LOCAL_MEMORY: f64 = 4.0;
/// A longer history is not trusted more, or the same area would fare differently by how much of it is at hand.
const MOST_YEARS_TRUSTED: f64 = 5.0;
/// Yearly growth by chance has about this variance times the number of people: births, deaths and moves of whole households.
const CHANCE_VARIANCE: f64 = 0.2;
/// True yearly growth differs among neighbours by at least this, and by this much where too few show it.
const LEAST_SPREAD: f64 = 0.002;
const USUAL_SPREAD: f64 = 0.006;
const FEWEST_NEIGHBOURS: usize = 5;

#[derive(Debug, Clone)]
pub struct Trends {
    pub national: PerArea<Option<National>>,
    /// Each area's yearly growth less its nation's, shrunk toward its parent's.
    pub departure: PerArea<f64>,
    /// What the years before the window add to each leaf's net migrants.
    pub earlier_ages: PerArea<Option<ByCohort>>,
}

#[derive(Clone, Copy)]
struct PastGrowth {
    yearly: f64,
    /// How many years of evidence it is worth.
    years: f64,
}

impl Trends {
    pub(super) fn new(inputs: &EstimateInputs, bases: &PerArea<AreaBase>) -> Self {
        let areas = inputs.areas;
        let national = PerArea::new(areas, |id| areas[id].parent.is_none().then(|| National::new(inputs, id, bases)));
        Self {
            national,
            departure: shrunk_departures(inputs, bases),
            earlier_ages: PerArea::in_parallel(areas, |id| earlier_ages::shift(inputs, id, &bases[id])),
        }
    }
}

fn shrunk_departures(inputs: &EstimateInputs, bases: &PerArea<AreaBase>) -> PerArea<f64> {
    let areas = inputs.areas;
    // Where a nation's own history has a gap or a break, the window's events stand in.
    let nation = |root: AreaId| {
        let mut by_year: BTreeMap<Year, f64> =
            inputs.timeline.window.years().map(|year| (year, bases[root].growth())).collect();
        by_year.extend(growth::by_year(&growth::stretches(inputs, root)));
        (root, by_year)
    };
    let nations: BTreeMap<AreaId, BTreeMap<Year, f64>> = areas.roots().map(nation).collect();
    let raw = PerArea::in_parallel(areas, |id| raw_departure(inputs, id, bases, &nations[&areas.root_of(id)]));
    let chance = |id: AreaId| CHANCE_VARIANCE / (bases[id].population.total().max(1.0) * raw[id].years);
    // The variance among each area's parts that chance does not explain.
    let spreads = PerArea::new(areas, |id| {
        let parts = &areas[id].parts;
        let weight = |part: AreaId| 1.0 / (chance(part) + USUAL_SPREAD.powi(2));
        let excess = |part: AreaId| (raw[part].yearly - raw[id].yearly).powi(2) - chance(part);
        let weighted_excess = parts.iter().map(|&part| weight(part) * excess(part)).sum();
        ratio(weighted_excess, parts.iter().map(|&part| weight(part)).sum())
            .filter(|_| parts.len() >= FEWEST_NEIGHBOURS)
            .map_or(USUAL_SPREAD.powi(2), |variance| variance.max(LEAST_SPREAD.powi(2)))
    });
    PerArea::top_down(areas, |id, done: &PerArea<f64>| {
        let Some(parent) = areas[id].parent else { return 0.0 };
        let shrunk = done[parent] + (raw[id].yearly - done[parent]) * spreads[parent] / (spreads[parent] + chance(id));
        MOST_GROWTH * (shrunk / MOST_GROWTH).tanh()
    })
}

/// From the history, as far as the nation's can be set beside it, and else from the window's events.
fn raw_departure(
    inputs: &EstimateInputs,
    id: AreaId,
    bases: &PerArea<AreaBase>,
    nation: &BTreeMap<Year, f64>,
) -> PastGrowth {
    let departure = |Stretch { period, yearly }| {
        let national: f64 = period.years().map(|year| nation.get(&year)).sum::<Option<f64>>()?;
        Some(Stretch { period, yearly: yearly - national / period.length() })
    };
    let mut by_year =
        growth::by_year(&growth::stretches(inputs, id).into_iter().filter_map(departure).collect::<Vec<_>>());
    let has_history = !by_year.is_empty();
    let observed_years = &bases[id].evidence(Component::Migration).years;
    let by_events = bases[id].growth() - bases[inputs.areas.root_of(id)].growth();
    for year in inputs.timeline.window.years().filter(|year| !has_history || observed_years.contains(year)) {
        by_year.entry(year).or_insert(by_events);
    }
    PastGrowth {
        yearly: growth::remembered(&by_year, inputs.timeline.base_year, LOCAL_MEMORY).unwrap_or(by_events),
        years: (by_year.len() as f64).min(MOST_YEARS_TRUSTED),
    }
}
