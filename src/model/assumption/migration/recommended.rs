//! The recommended migration: an exchange for the ages, and two views of the totals, averaged.
//!
//! One view lets the area's net migration depart from the nation's as it has, less and less. The other extrapolates its
//! growth in the same way. Their errors partly cancel. The second knows nothing of ageing, so its weight fades.
//! A total is always met at the ages at which the area itself gains and loses.

use std::collections::BTreeMap;

use super::exchange::Exchange;
use super::model::{MigrationModel, MigrationPath};
use super::national::change_and_sum;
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
            exchange.enter(scope, start.at_risk(), nets(scope.ground, &exchange, start), 1.0, ledger);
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

/// An area's migrants while they are worked out.
struct Draft {
    totals: Totals,
    foreign: ByCohort,
    leaving: ByCohort,
}

/// How a nation's outlook comes down to its areas' cohorts.
struct Spread {
    pool_growth: ByCohort,
    /// The change in migrants from abroad, for each person of a cohort.
    change_rates: ByCohort,
    /// What the nation's own ages have no room for.
    out_of_reach: f64,
}

fn nets(ground: Ground, exchange: &Exchange, start: &dyn StepStart) -> PerArea<Option<ByCohort>> {
    let areas = ground.areas();
    let years_ahead = (start.step() as f64 + 0.5) * f64::from(ground.timeline().step);
    let (at_risk, outlooks) = (start.at_risk(), start.outlooks());
    let left = DAMPING.powf(years_ahead / 5.0);
    let begin = |id: AreaId| {
        let foreign = exchange.foreign(id, at_risk)?;
        let totals = totals(ground, id, outlooks[id]?, foreign.total(), left);
        Some(Draft { totals, foreign, leaving: exchange.leaving(id, at_risk)? })
    };
    let mut drafts = PerArea::new(areas, |_| None);
    let sums = change_and_sum(ground, &mut drafts, |id, draft, [people, abroad, pool]| {
        *draft = begin(id);
        if let (Some(draft), Some(at_risk)) = (draft, &at_risk[id]) {
            people.add_scaled(at_risk, 1.0);
            abroad.add_scaled(&draft.foreign, 1.0);
            pool.add_scaled(&draft.leaving, 1.0);
        }
    });
    let nations = nations(ground, |id| Some(&drafts[id].as_ref()?.totals), years_ahead);

    let propensity = ByCohort::propensity(ground.base.grid);
    let spread = |(root, [people, abroad, pool]): (AreaId, [ByCohort; 3])| {
        let wanted = nations[&root].wanted_total(&nations[&root].totals);
        // A nation, too, changes its total only at its own ages, so a closed one stays closed.
        let change = among_own_flows(&abroad, wanted - abroad.total(), &propensity.times(&people));
        let out_of_reach = wanted - nations[&root].totals.from_abroad - change.total();
        (
            root,
            Spread { pool_growth: exchange.pool_growth(root, &pool), change_rates: change.over(&people), out_of_reach },
        )
    };
    let spreads: BTreeMap<AreaId, Spread> = sums.into_iter().map(spread).collect();

    let pattern_left = 1.0 - (1.0 - left).powf(PATTERN_DELAY);
    let mut fitted = drafts.map_in_parallel(|id, draft| {
        let (Draft { totals: own, foreign, leaving }, at_risk) = (draft?, at_risk[id].as_ref()?);
        let (nation, spread) = (&nations[&areas.root_of(id)], &spreads[&areas.root_of(id)]);
        let from_abroad = own.from_abroad + spread.change_rates.dot(at_risk);
        let wanted = nation.wanted_total(&own) - nation.share_of(&own) * spread.out_of_reach - from_abroad;
        // The flows that the pool itself makes as cohorts change are no ground for a larger total.
        let most = if ground.base.areas[id].has_own_migrant_ages {
            MOST_OF_WINDOW * exchange.window_flows[id]?
        } else {
            f64::INFINITY
        };
        let pattern = exchange.internal(ground, id, leaving, &spread.pool_growth)?;
        let likely_movers = propensity.times(at_risk);
        let net = at_total(&ground.base.areas[id], &pattern, pattern_left, wanted.clamp(-most, most), &likely_movers);
        Some(Fitted { total: net.total(), net, foreign })
    });
    let excess = fit_to_each_other(ground, &mut fitted);
    fitted.map_in_parallel(|id, fitted| {
        let (Fitted { mut net, foreign, .. }, root) = (fitted?, areas.root_of(id));
        take_off(&mut net, &excess[&root]);
        net.add_scaled(&foreign, 1.0);
        net.add_products(&spreads[&root].change_rates, at_risk[id].as_ref()?);
        Some(net)
    })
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

fn nations<'t>(
    ground: Ground,
    totals: impl Fn(AreaId) -> Option<&'t Totals>,
    years_ahead: f64,
) -> BTreeMap<AreaId, Nation> {
    let nation = |(&root, leaves): (&AreaId, &Vec<AreaId>)| {
        let yearly_growth = ground.base.trends.national[root].as_ref().map_or(0.0, |national| national.outlook());
        let mut nation = Nation {
            totals: Totals::default(),
            growth: (yearly_growth * f64::from(ground.timeline().step)).exp_m1(),
            extrapolation_weight: EXTRAPOLATION_WEIGHT
                * left_after((years_ahead / EXTRAPOLATION_YEARS - 1.0).max(0.0), 1.0),
        };
        for own in leaves.iter().filter_map(|&leaf| totals(leaf)) {
            nation.totals.add(own);
        }
        (root, nation)
    };
    ground.areas().leaves_by_root().iter().map(nation).collect()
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

struct Fitted {
    /// Within the country.
    net: ByCohort,
    /// What `net` is to add up to.
    total: f64,
    foreign: ByCohort,
}

/// Brings each cohort's gains and losses near to each other, while each area keeps its total. Every change goes by the
/// size of the flows. Gives each country's excess that is still to be [taken off](take_off) for them to match.
fn fit_to_each_other(ground: Ground, areas: &mut PerArea<Option<Fitted>>) -> BTreeMap<AreaId, ByCohort> {
    let mut excess: BTreeMap<AreaId, ByCohort> = BTreeMap::new();
    for _ in 0..FITTING_ROUNDS {
        let sums = change_and_sum(ground, areas, |id, area, [all_nets, all_sizes]| {
            let Some(Fitted { net, total, .. }) = area else { return };
            if let Some(excess) = excess.get(&ground.areas().root_of(id)) {
                take_off(net, excess);
                let missing = ratio(*total - net.total(), net.size()).unwrap_or(0.0).clamp(-1.0, 1.0);
                net.change(|net| net + net.abs() * missing);
            }
            all_nets.add_scaled(net, 1.0);
            all_sizes.change_with(net, |sum, net| sum + net.abs());
        });
        excess = sums.into_iter().map(|(root, [nets, sizes])| (root, nets.per_person(&sizes))).collect();
    }
    excess
}

/// `excess` is for each mover.
fn take_off(net: &mut ByCohort, excess: &ByCohort) {
    net.change_with(excess, |net, excess| net - net.abs() * excess);
}
