//! How much faster than its nation each area has grown, by its own record alone.

use std::collections::BTreeMap;

use super::area_base::AreaBase;
use super::growth::{self, Stretch, remembered};
use super::inputs::EstimateInputs;
use super::provenance::Component;
use super::renewal;
use crate::model::area::{AreaId, PerArea};
use crate::model::grid::{Blend, Year};

/// Half-lives of memory, in years. The last year or two tell much about the next, and the long run about the rest.
const SHORT_MEMORY: f64 = 1.0;
const LONG_MEMORY: f64 = 12.0;
const SHARE_OF_SHORT_MEMORY: f64 = 0.4;
/// The half-lives for what is a usual year in the area, and for how far its years stray from that.
const USUAL_MEMORY: f64 = 4.0;
const SWING_MEMORY: f64 = 8.0;
/// A year counts as no further from the usual than this many mean swings: it may be a new estate, or a new count.
const MOST_SWINGS: f64 = 2.0;
/// A longer history is not trusted more, or the same area would fare differently by how much of it is at hand.
const MOST_YEARS_TRUSTED: f64 = 5.0;
/// Yearly growth by chance has about this variance times the number of people: births, deaths and moves of whole households.
const CHANCE_VARIANCE: f64 = 0.16;
/// Of the swings beyond chance, this part tells nothing of the future either.
const PASSING_SWINGS: f64 = 0.5;

#[derive(Debug, Clone, Copy)]
pub struct OwnGrowth {
    /// Of the logarithm, less the nation's.
    pub yearly: f64,
    /// The variance that chance gives it.
    pub chance: f64,
}

pub fn estimate(
    inputs: &EstimateInputs,
    bases: &PerArea<AreaBase>,
    stretches: &PerArea<Vec<Stretch>>,
) -> PerArea<OwnGrowth> {
    let areas = inputs.areas;
    // Where a nation's own history has a gap or a break, the window's events stand in.
    let nation = |root: AreaId| {
        let mut by_year: BTreeMap<Year, f64> =
            inputs.timeline.window.years().map(|year| (year, bases[root].growth())).collect();
        by_year.extend(growth::by_year(&stretches[root]));
        (root, by_year)
    };
    let nations: BTreeMap<AreaId, BTreeMap<Year, f64>> = areas.roots().map(nation).collect();
    let leads = renewal::leads(inputs, bases);
    PerArea::in_parallel(areas, |id| {
        let by_year = departures(inputs, id, bases, &stretches[id], &nations[&areas.root_of(id)]);
        let past = summed_up(by_year, inputs.timeline.base_year, bases[id].population.total());
        OwnGrowth { yearly: past.yearly + leads[id], ..past }
    })
}

/// From the history, as far as the nation's can be set beside it, and else from the window's events.
fn departures(
    inputs: &EstimateInputs,
    id: AreaId,
    bases: &PerArea<AreaBase>,
    stretches: &[Stretch],
    nation: &BTreeMap<Year, f64>,
) -> BTreeMap<Year, f64> {
    let departure = |&Stretch { period, yearly }| {
        let national: f64 = period.years().map(|year| nation.get(&year)).sum::<Option<f64>>()?;
        Some(Stretch { period, yearly: yearly - national / period.length() })
    };
    let mut by_year = growth::by_year(&stretches.iter().filter_map(departure).collect::<Vec<_>>());
    let has_history = !by_year.is_empty();
    let observed_years = &bases[id].evidence(Component::Migration).years;
    let by_events = bases[id].growth() - bases[inputs.areas.root_of(id)].growth();
    for year in inputs.timeline.window.years().filter(|year| !has_history || observed_years.contains(year)) {
        by_year.entry(year).or_insert(by_events);
    }
    by_year
}

fn summed_up(mut by_year: BTreeMap<Year, f64>, base_year: Year, people: f64) -> OwnGrowth {
    let mean = |values: &BTreeMap<Year, f64>, memory: f64| remembered(values, base_year, memory).unwrap_or(0.0);
    let usual = mean(&by_year, USUAL_MEMORY);
    let swing = mean(&by_year.iter().map(|(&year, growth)| (year, (growth - usual).abs())).collect(), SWING_MEMORY);
    let most = MOST_SWINGS * swing;
    for growth in by_year.values_mut() {
        *growth = growth.clamp(usual - most, usual + most);
    }
    let by_chance = CHANCE_VARIANCE / people.max(1.0);
    let years = (by_year.len() as f64).clamp(1.0, MOST_YEARS_TRUSTED);
    OwnGrowth {
        yearly: mean(&by_year, LONG_MEMORY).blend(&mean(&by_year, SHORT_MEMORY), SHARE_OF_SHORT_MEMORY),
        chance: (by_chance + PASSING_SWINGS * (swing.powi(2) - by_chance).max(0.0)) / years,
    }
}
