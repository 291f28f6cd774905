//! The recommended migration: an exchange for the ages, and two views of the totals, averaged.
//!
//! One view lets the area's net migration depart from the nation's as it has, less and less. The other extrapolates its
//! growth in the same way. Their errors partly cancel. The second knows nothing of ageing, so its weight fades.
//! A total is always met at the ages at which the area itself gains and loses.

use std::collections::BTreeMap;

use super::exchange::Exchange;
use super::model::{MigrationModel, MigrationPath};
use super::national::{national_sums, national_sums_by};
use super::others::{Linkage, Others};
use super::start::{Outlook, StepStart};
use crate::error::Result;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::assumption::scope::Scope;
use crate::model::estimate::AreaBase;
use crate::model::finding::Finding;
use crate::model::migration::{ByCohort, among_own_flows, faded};
use crate::model::numeric::{left_after, ratio};

/// What is left of an area's departure from the nation after five years.
const DAMPING: f64 = 0.8;
/// Extrapolated growth has this weight for this many years, and half as much again after each further such span.
const EXTRAPOLATION_WEIGHT: f64 = 0.65;
const EXTRAPOLATION_YEARS: f64 = 10.0;
/// A pattern of ages fades later than its total, since a turn in migration first shows among those who move most.
const PATTERN_DELAY: f64 = 1.5;
/// An area's net moves within the country are at most this many times the size of its flows in the window.
const MOST_OF_WINDOW: f64 = 3.0;
/// Of fitting the areas' totals and the cohorts' sums in turn.
const FITTING_ROUNDS: usize = 4;

#[derive(Debug)]
pub struct RecommendedMigration;

impl MigrationModel for RecommendedMigration {
    fn prepare<'a>(&'a self, scope: &Scope<'a>, _: &Others, _: &mut Vec<Finding>) -> Result<MigrationPath<'a>> {
        let exchange = Exchange::over_long_run(scope.ground);
        Ok(Box::new(move |scope, start, ledger| {
            // It steers toward totals, so it would replace a development's people as they die.
            let start = start.without_developments();
            exchange.enter(scope, start.at_risk(), &nets(scope.ground, &exchange, start), 1.0, ledger);
        }))
    }

    fn has_dated_figures(&self) -> bool {
        false
    }

    fn linkage(&self) -> Linkage {
        Linkage::Exchange
    }
}

/// In people. Departures are from the nation.
#[derive(Clone, Copy, Default)]
struct Totals {
    people: f64,
    migration_departure: f64,
    growth_departure: f64,
    from_abroad: f64,
    natural_change: f64,
}

impl Totals {
    fn add(&mut self, other: &Self) {
        self.people += other.people;
        self.migration_departure += other.migration_departure;
        self.growth_departure += other.growth_departure;
        self.from_abroad += other.from_abroad;
        self.natural_change += other.natural_change;
    }
}

/// A nation's outlook for a step.
struct Nation {
    totals: Totals,
    growth: f64,
    extrapolation_weight: f64,
}

impl Nation {
    /// Departures are from the nation, so what they add up to is taken off again.
    fn wanted_total(&self, own: &Totals) -> f64 {
        let Totals { people, migration_departure, growth_departure, natural_change, .. } = *own;
        let share = self.share_of(own);
        let by_components = migration_departure + share * (self.totals.from_abroad - self.totals.migration_departure);
        let by_extrapolation =
            people * self.growth + growth_departure - share * self.totals.growth_departure - natural_change;
        by_components + self.extrapolation_weight * (by_extrapolation - by_components)
    }

    fn share_of(&self, own: &Totals) -> f64 {
        ratio(own.people, self.totals.people).unwrap_or(0.0)
    }
}

fn nets(ground: Ground, exchange: &Exchange, start: &dyn StepStart) -> PerArea<Option<ByCohort>> {
    let areas = ground.areas();
    let years_ahead = (start.step() as f64 + 0.5) * f64::from(ground.timeline().step);
    let at_risk = start.at_risk();
    let foreign = PerArea::in_parallel(areas, |id| exchange.foreign(id, at_risk));
    let outlooks = start.outlooks();
    let left = DAMPING.powf(years_ahead / 5.0);
    let totals =
        PerArea::in_parallel(areas, |id| Some(totals(ground, id, outlooks[id]?, foreign[id].as_ref()?.total(), left)));
    let nations = nations(ground, &totals, years_ahead);

    let propensity = ByCohort::propensity(ground.base.grid);
    let national_at_risk = national_sums(ground, |id| at_risk[id].as_ref());
    // A nation, too, changes its total only at its own ages, so a closed one stays closed.
    let mut changes = national_sums(ground, |id| foreign[id].as_ref());
    for (root, abroad) in &mut changes {
        let nation = &nations[root];
        let likely_movers = propensity.times(&national_at_risk[root]);
        *abroad = among_own_flows(abroad, nation.wanted_total(&nation.totals) - abroad.total(), &likely_movers);
    }
    // Each area takes its part of the change, by its share of each cohort.
    let change_rates: BTreeMap<AreaId, ByCohort> =
        changes.iter().map(|(&root, change)| (root, change.over(&national_at_risk[&root]))).collect();

    let pattern_left = 1.0 - (1.0 - left).powf(PATTERN_DELAY);
    let through_pool = exchange.internal(ground, at_risk);
    let mut nets = PerArea::in_parallel(areas, |id| {
        let own = totals[id].as_ref()?;
        let root = areas.root_of(id);
        let nation = &nations[&root];
        let out_of_reach = nation.wanted_total(&nation.totals) - nation.totals.from_abroad - changes[&root].total();
        let from_abroad = own.from_abroad + change_rates[&root].dot(at_risk[id].as_ref()?);
        let wanted = nation.wanted_total(own) - nation.share_of(own) * out_of_reach - from_abroad;
        // The flows that the pool itself makes as cohorts change are no ground for a larger total.
        let most = if ground.base.areas[id].has_own_migrant_ages {
            MOST_OF_WINDOW * exchange.window_flows[id]?
        } else {
            f64::INFINITY
        };
        let wanted = wanted.clamp(-most, most);
        let likely_movers = propensity.times(at_risk[id].as_ref()?);
        Some(at_total(&ground.base.areas[id], &through_pool(id)?, pattern_left, wanted, &likely_movers))
    });
    fit_to_each_other(ground, &mut nets);
    nets.change_in_parallel(|id, net| {
        if let (Some(net), Some(foreign), Some(at_risk)) = (net, &foreign[id], &at_risk[id]) {
            net.add_scaled(foreign, 1.0);
            net.add_products(&change_rates[&areas.root_of(id)], at_risk);
        }
    });
    foreign.drop_in_parallel();
    nets
}

/// `left` is what is left of an area's departure from the nation.
fn totals(ground: Ground, id: AreaId, outlook: Outlook, from_abroad: f64, left: f64) -> Totals {
    let Outlook { people, natural_change } = outlook;
    let base = ground.base;
    // Gains go on as counts and losses as rates, so that no area explodes or empties.
    let in_people = |yearly: f64| {
        let size = if yearly > 0.0 { people.min(base.areas[id].population.total()) } else { people };
        yearly * f64::from(ground.timeline().step) * left * size
    };
    let growth = base.trends.departure[id];
    let natural = base.areas[id].natural_growth - base.areas[ground.areas().root_of(id)].natural_growth;
    Totals {
        people,
        migration_departure: in_people(growth - natural),
        growth_departure: in_people(growth),
        from_abroad,
        natural_change,
    }
}

fn nations(ground: Ground, totals: &PerArea<Option<Totals>>, years_ahead: f64) -> BTreeMap<AreaId, Nation> {
    let areas = ground.areas();
    let nation = |root: AreaId| {
        let yearly_growth = ground.base.trends.national[root].as_ref().map_or(0.0, |national| national.outlook());
        let mut nation = Nation {
            totals: Totals::default(),
            growth: (yearly_growth * f64::from(ground.timeline().step)).exp_m1(),
            extrapolation_weight: EXTRAPOLATION_WEIGHT
                * left_after((years_ahead / EXTRAPOLATION_YEARS - 1.0).max(0.0), 1.0),
        };
        for own in areas.leaves_in(root).into_iter().filter_map(|leaf| totals[leaf].as_ref()) {
            nation.totals.add(own);
        }
        (root, nation)
    };
    areas.roots().map(nation).collect()
}

/// The area's own pattern fades. What then still parts it from its total falls on those of its flows that swing most.
fn at_total(area: &AreaBase, pattern: &ByCohort, left: f64, total: f64, likely_movers: &ByCohort) -> ByCohort {
    let mut net = faded(pattern, left);
    net.add_scaled(&among_own_flows(pattern, total - net.total(), likely_movers), 1.0);
    // Ages that are modelled anyway set no bounds.
    if !area.has_own_migrant_ages && area.migration_observed_in.is_some() {
        net.add_scaled(&likely_movers.at_total(1.0), total - net.total());
    }
    net
}

/// Makes each cohort's gains and losses match, while each area keeps its total. Every change goes by the size of the flows.
fn fit_to_each_other(ground: Ground, internal: &mut PerArea<Option<ByCohort>>) {
    let areas = ground.areas();
    let totals = PerArea::in_parallel(areas, |id| internal[id].as_ref().map_or(0.0, ByCohort::total));
    for round in 1..=FITTING_ROUNDS {
        let sums = national_sums_by(ground, |id, [all_nets, all_sizes]| {
            if let Some(net) = &internal[id] {
                all_nets.add_scaled(net, 1.0);
                all_sizes.change_with(net, |sum, net| sum + net.abs());
            }
        });
        let excess: BTreeMap<AreaId, ByCohort> =
            sums.into_iter().map(|(root, [nets, sizes])| (root, nets.per_person(&sizes))).collect();
        internal.change_in_parallel(|id, net| {
            let Some(net) = net else { return };
            net.change_with(&excess[&areas.root_of(id)], |net, excess| net - net.abs() * excess);
            if round < FITTING_ROUNDS {
                let missing = ratio(totals[id] - net.total(), net.size()).unwrap_or(0.0).clamp(-1.0, 1.0);
                *net = net.map(|net| net + net.abs() * missing);
            }
        });
    }
}
