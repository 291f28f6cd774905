//! The recommended migration: an exchange for the ages, and two views of the totals, averaged.
//!
//! One view lets the area's net migration depart from the nation's as it has, less and less. The other extrapolates its
//! growth in the same way. Their errors partly cancel. The second knows nothing of ageing, so its weight fades.
//! A total is always met at the ages at which the area itself gains and loses.

use std::collections::BTreeMap;

use super::exchange::{Draft, Exchange, NationalDraft};
use super::model::{MigrationModel, MigrationPath};
use super::national::change_and_sum;
use super::others::{Linkage, Others};
use super::start::{Outlook, StepStart};
use crate::error::Result;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::assumption::scope::Scope;
use crate::model::finding::Finding;
use crate::model::migration::{ByCohort, CohortBlock, CohortRow, among_own_flows, faded};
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
        let pasts = PerArea::in_parallel(scope.ground.areas(), |id| Past::new(scope.ground, &exchange, id));
        Ok(Box::new(move |scope, start, ledger| {
            // It steers toward totals, so it would replace a development's people as they die.
            let start = start.without_developments();
            exchange.enter(scope, draft(scope.ground, &exchange, &pasts, start), 1.0, ledger);
        }))
    }

    fn has_dated_figures(&self) -> bool {
        false
    }

    fn linkage(&self) -> Linkage {
        Linkage::Exchange
    }
}

/// What every step needs of an area's base.
struct Past {
    people: f64,
    /// From the nation, per person and year.
    migration_departure: f64,
    growth_departure: f64,
    /// The largest total of its net moves within the country, either way.
    most_within: f64,
    /// Whether its migrants have an observed total, but only modelled ages.
    has_only_total: bool,
}

impl Past {
    fn new(ground: Ground, exchange: &Exchange, id: AreaId) -> Self {
        let (area, nation) = (&ground.base.areas[id], &ground.base.areas[ground.areas().root_of(id)]);
        let growth_departure = ground.base.trends.departure[id];
        Self {
            people: area.population.total(),
            migration_departure: growth_departure - (area.natural_growth - nation.natural_growth),
            growth_departure,
            // The flows that the pool itself makes as cohorts change are no ground for a larger total.
            most_within: if area.has_own_migrant_ages {
                MOST_OF_WINDOW * exchange.window_flows[id]
            } else {
                f64::INFINITY
            },
            has_only_total: !area.has_own_migrant_ages && area.migration_observed_in.is_some(),
        }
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

/// How a nation's outlook comes down to its areas' cohorts.
struct Spread {
    /// The change in migrants from abroad, for each person of a cohort.
    change_rates: ByCohort,
    /// What the nation's own ages have no room for.
    out_of_reach: f64,
}

impl Spread {
    fn new(nation: &Nation, draft: &NationalDraft, propensity: &ByCohort) -> Self {
        let NationalDraft { at_risk, foreign, .. } = draft;
        let wanted = nation.wanted_total(&nation.totals);
        // A nation, too, changes its total only at its own ages, so a closed one stays closed.
        let change = among_own_flows(foreign, wanted - foreign.total(), &propensity.times(at_risk));
        Self { change_rates: change.over(at_risk), out_of_reach: wanted - nation.totals.from_abroad - change.total() }
    }
}

fn draft(ground: Ground, exchange: &Exchange, pasts: &PerArea<Past>, start: &dyn StepStart) -> Draft {
    let areas = ground.areas();
    let years_ahead = (start.step() as f64 + 0.5) * f64::from(ground.timeline().step);
    let left = DAMPING.powf(years_ahead / 5.0);
    let (mut draft, totals) = exchange.begin(ground, start, |id, foreign| {
        Some(totals(ground, &pasts[id], start.outlook(id)?, foreign.total(), left))
    });
    let nations = nations(ground, |id| totals[id].as_ref(), years_ahead);
    let propensity = ByCohort::propensity(ground.base.grid);
    let spreads: BTreeMap<AreaId, Spread> =
        nations.iter().map(|(&root, nation)| (root, Spread::new(nation, &draft.nations[&root], &propensity))).collect();

    let pattern_left = 1.0 - (1.0 - left).powf(PATTERN_DELAY);
    let totals_within = draft.moves.rows().map_in_parallel(|id, mut moves| {
        let Some(own) = &totals[id] else { return 0.0 };
        let (root, past, at_risk) = (areas.root_of(id), &pasts[id], draft.at_risk.of(id));
        let (nation, spread) = (&nations[&root], &spreads[&root]);
        let from_abroad = own.from_abroad + spread.change_rates.dot(&at_risk);
        let wanted = nation.wanted_total(own) - nation.share_of(own) * spread.out_of_reach - from_abroad;
        let total = wanted.clamp(-past.most_within, past.most_within);
        exchange.take_from_pool(ground, id, &mut moves, &draft.nations[&root]);
        moves.set_to(&at_total(past, &moves, pattern_left, total, &propensity.times(&at_risk)));
        moves.total()
    });
    let excess = fit_to_each_other(ground, &mut draft.moves, &totals_within);
    draft.moves.rows().change_in_parallel(|id, net| {
        let root = areas.root_of(id);
        take_off(net, &excess[&root]);
        net.add(&draft.foreign.of(id));
        net.add_products(&spreads[&root].change_rates, &draft.at_risk.of(id));
    });
    draft
}

/// `left` is what is left of an area's departure from the nation.
fn totals(ground: Ground, past: &Past, outlook: Outlook, from_abroad: f64, left: f64) -> Totals {
    let Outlook { people, natural_change } = outlook;
    // Gains go on as counts and losses as rates, so that no area explodes or empties.
    let in_people = |yearly: f64| {
        let size = if yearly > 0.0 { people.min(past.people) } else { people };
        yearly * f64::from(ground.timeline().step) * left * size
    };
    Totals {
        people,
        migration_departure: in_people(past.migration_departure),
        growth_departure: in_people(past.growth_departure),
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
fn at_total(past: &Past, pattern: &CohortRow, left: f64, total: f64, likely_movers: &ByCohort) -> ByCohort {
    let mut net = faded(pattern, left);
    net.add(&among_own_flows(pattern, total - net.total(), likely_movers));
    // Ages that are modelled anyway set no bounds.
    if past.has_only_total {
        net.add_scaled(&likely_movers.at_total(1.0), total - net.total());
    }
    net
}

/// Brings each cohort's gains and losses near to each other, while each area keeps its total. Every change goes by the
/// size of the flows. Gives each country's excess that is still to be [taken off](take_off) for them to match.
fn fit_to_each_other(ground: Ground, nets: &mut CohortBlock, totals: &PerArea<f64>) -> BTreeMap<AreaId, ByCohort> {
    let mut nets = nets.rows();
    let mut excess: BTreeMap<AreaId, ByCohort> = BTreeMap::new();
    for _ in 0..FITTING_ROUNDS {
        let sums = change_and_sum(ground, &mut nets, |id, net, [all_nets, all_sizes]| {
            if let Some(excess) = excess.get(&ground.areas().root_of(id)) {
                take_off(net, excess);
                let missing = ratio(totals[id] - net.total(), net.size()).unwrap_or(0.0).clamp(-1.0, 1.0);
                net.change(|net| net + net.abs() * missing);
            }
            all_nets.add(net);
            all_sizes.change_with(net, |sum, net| sum + net.abs());
        });
        excess = sums.into_iter().map(|(root, [nets, sizes])| (root, nets.per_person(&sizes))).collect();
    }
    excess
}

/// `excess` is for each mover.
fn take_off(net: &mut CohortRow, excess: &ByCohort) {
    net.change_with(excess, |net, excess| net - net.abs() * excess);
}
