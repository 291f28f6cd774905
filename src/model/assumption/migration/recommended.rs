//! The recommended migration: an exchange for the ages, and two views of the totals, averaged.
//!
//! One view lets the area's net migration depart from the nation's as it has, less and less. The other extrapolates its
//! growth in the same way. Their errors partly cancel. The second knows nothing of ageing, so its weight fades.

use std::collections::BTreeMap;

use super::exchange::Exchange;
use super::model::{MigrationModel, MigrationPath, Outlook, StepStart};
use crate::error::Result;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::assumption::scope::Scope;
use crate::model::migration::{ByCohort, NetMigration};
use crate::model::numeric::{left_after, ratio};

/// What is left of an area's departure from the nation after five years.
const DAMPING: f64 = 0.8;
/// Extrapolated growth has half the weight for this many years, and half as much again after each further such span.
const EXTRAPOLATION_YEARS: f64 = 10.0;

#[derive(Debug)]
pub struct RecommendedMigration;

impl MigrationModel for RecommendedMigration {
    fn prepare<'a>(&'a self, scope: &Scope<'a>) -> Result<MigrationPath<'a>> {
        let exchange = Exchange::over_long_run(scope.ground);
        Ok(Box::new(move |scope, start| migrants(scope, &exchange, start)))
    }

    fn has_dated_figures(&self) -> bool {
        false
    }
}

/// In people. Departures are from the nation.
#[derive(Clone, Copy, Default)]
struct Totals {
    people: f64,
    migration_departure: f64,
    growth_departure: f64,
    from_abroad: f64,
}

impl Totals {
    fn add(&mut self, other: &Self) {
        self.people += other.people;
        self.migration_departure += other.migration_departure;
        self.growth_departure += other.growth_departure;
        self.from_abroad += other.from_abroad;
    }
}

struct Provisional {
    /// By the exchange alone.
    net: ByCohort,
    totals: Totals,
    natural_change: f64,
}

fn migrants(scope: &Scope, exchange: &Exchange, start: &dyn StepStart) -> Vec<NetMigration> {
    let ground = scope.ground;
    let areas = ground.areas();
    let step_years = f64::from(ground.timeline().step);
    let years_ahead = (start.step() as f64 + 0.5) * step_years;
    let provisional = provisional(ground, exchange, start, DAMPING.powf(years_ahead / 5.0));
    let mut nations: BTreeMap<AreaId, Totals> = BTreeMap::new();
    for id in areas.counted_leaves() {
        if let Some(own) = &provisional[id] {
            nations.entry(areas.root_of(id)).or_default().add(&own.totals);
        }
    }

    let weight = 0.5 * left_after((years_ahead / EXTRAPOLATION_YEARS - 1.0).max(0.0), 1.0);
    let propensity = ByCohort::propensity(ground.base.grid);
    let at_risk = start.at_risk();
    let with_total_met = |id: AreaId| {
        let own = provisional[id].as_ref()?;
        let root = areas.root_of(id);
        let national_growth = (ground.base.trends.national[root].as_ref()?.growth * step_years).exp_m1();
        let shortfall = wanted_total(own, &nations[&root], national_growth, weight) - own.net.total();
        let mut net = own.net.clone();
        net.add_scaled(&propensity.times(at_risk[id].as_ref()?).at_total(1.0), shortfall);
        Some(net.migrants())
    };
    scope.each_area(|id| with_total_met(id).unwrap_or_else(|| NetMigration::none(ground.base.grid)))
}

fn provisional(
    ground: Ground,
    exchange: &Exchange,
    start: &dyn StepStart,
    damping: f64,
) -> PerArea<Option<Provisional>> {
    let base = ground.base;
    let step_years = f64::from(ground.timeline().step);
    let at_risk = start.at_risk();
    let outlooks = start.outlooks();
    let internal = exchange.internal(ground, at_risk);
    PerArea::in_parallel(ground.areas(), |id| {
        let Outlook { people, natural_change } = outlooks[id]?;
        let foreign = exchange.foreign(id, at_risk[id].as_ref()?, base.grid)?;
        // Gains go on as counts and losses as rates, so that no area explodes or empties.
        let in_people = |yearly: f64| {
            let size = if yearly > 0.0 { people.min(base.areas[id].population.total()) } else { people };
            yearly * step_years * damping * size
        };
        let growth = base.trends.departure[id];
        let natural = base.areas[id].natural_growth - base.areas[ground.areas().root_of(id)].natural_growth;
        let totals = Totals {
            people,
            migration_departure: in_people(growth - natural),
            growth_departure: in_people(growth),
            from_abroad: foreign.total(),
        };
        Some(Provisional { net: internal[id].as_ref()?.plus(&foreign), totals, natural_change })
    })
}

/// Departures are from the nation, so what they add up to is taken off again.
fn wanted_total(own: &Provisional, nation: &Totals, national_growth: f64, extrapolation_weight: f64) -> f64 {
    let Totals { people, migration_departure, growth_departure, .. } = own.totals;
    let share = ratio(people, nation.people).unwrap_or(0.0);
    let by_components = migration_departure + share * (nation.from_abroad - nation.migration_departure);
    let by_extrapolation =
        people * national_growth + growth_departure - share * nation.growth_departure - own.natural_change;
    by_components + extrapolation_weight * (by_extrapolation - by_components)
}
