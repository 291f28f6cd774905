//! The recommended migration: an exchange for the ages, and two views of the totals, averaged.
//!
//! One view lets the area's net migration depart from the nation's as it has, less and less. The other extrapolates its
//! growth in the same way. Their errors partly cancel. The second knows nothing of ageing, so its weight fades.

use std::collections::BTreeMap;

use super::Ground;
use super::exchange::{AtRisk, Exchange};
use crate::area::{AreaId, PerArea};
use crate::migration::ByCohort;
use crate::numeric::ratio;

/// What is left of an area's departure from the nation after five years.
const DAMPING: f64 = 0.8;
/// Extrapolated growth has half the weight for this many years, and half as much again after each further such span.
const EXTRAPOLATION_YEARS: f64 = 10.0;

/// An area's people at the start of the step, and their natural change under the recommended fertility and mortality.
///
/// A scenario's own are not used here, or migration would make up for whatever it changed.
#[derive(Clone, Copy)]
pub struct Outlook {
    pub people: f64,
    pub natural_change: f64,
}

struct Provisional {
    net: ByCohort,
    people: f64,
    /// The departures of the two views, in people.
    departures: [f64; 2],
    /// Net migrants from abroad, and the area's natural change.
    foreign: f64,
    natural_change: f64,
}

pub fn migrants(
    ground: Ground,
    exchange: &Exchange,
    step: usize,
    at_risk: &AtRisk,
    outlooks: &PerArea<Option<Outlook>>,
) -> PerArea<Option<ByCohort>> {
    let (areas, base, years) = (ground.areas(), ground.base, f64::from(ground.timeline.step));
    let ahead = (step as f64 + 0.5) * years;
    let (damping, weight) = (DAMPING.powf(ahead / 5.0), 0.5 * (-(ahead / EXTRAPOLATION_YEARS - 1.0).max(0.0)).exp2());
    let internal = exchange.internal(ground, at_risk);
    let provisional = PerArea::in_parallel(areas, |id| {
        let (Outlook { people, natural_change }, own, root) =
            (outlooks[id]?, &base.areas[id], &base.areas[areas.root_of(id)]);
        let foreign = exchange.foreign(id, at_risk[id].as_ref()?, base.grid)?;
        // Gains go on as counts and losses as rates, so that no area explodes or empties.
        let in_people = |yearly: f64| {
            yearly * years * damping * if yearly > 0.0 { people.min(own.population.total()) } else { people }
        };
        let (growth, natural) = (base.trends.departure[id], own.natural_growth - root.natural_growth);
        let net = internal[id].as_ref()?.zip_with(&foreign, |internal, foreign| internal + foreign);
        Some(Provisional {
            net,
            people,
            departures: [growth - natural, growth].map(in_people),
            foreign: foreign.total(),
            natural_change,
        })
    });
    // People, the two departures, and migrants from abroad.
    let mut nations: BTreeMap<AreaId, [f64; 4]> = areas.roots().map(|root| (root, [0.0; 4])).collect();
    for id in areas.counted_leaves() {
        if let Some((sums, own)) = nations.get_mut(&areas.root_of(id)).zip(provisional[id].as_ref()) {
            sums.iter_mut()
                .zip([own.people, own.departures[0], own.departures[1], own.foreign])
                .for_each(|(sum, value)| *sum += value);
        }
    }
    PerArea::in_parallel(areas, |id| {
        let (own, root) = (provisional[id].as_ref()?, areas.root_of(id));
        let [people, migration_departures, growth_departures, foreign] = nations[&root];
        // Departures are from the nation, so what they add up to is taken off again.
        let share = ratio(own.people, people).unwrap_or(0.0);
        let by_components = own.departures[0] + share * (foreign - migration_departures);
        let national_growth = (base.trends.national[root].as_ref()?.growth * years).exp_m1();
        let by_extrapolation =
            own.people * national_growth + own.departures[1] - share * growth_departures - own.natural_change;
        let shortfall = by_components + weight * (by_extrapolation - by_components) - own.net.total();
        let mut net = own.net.clone();
        net.add_scaled(&exchange.propensity.times(at_risk[id].as_ref()?).at_total(1.0), shortfall);
        Some(net)
    })
}
