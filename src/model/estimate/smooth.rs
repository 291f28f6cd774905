//! Shrinking an area's rates toward its parent's: the fewer its events, the more.

use std::ops::RangeInclusive;

use super::area_base::{AreaBase, Rates};
use super::provenance::{Basis, Component, Evidence};
use super::smooth_migration;
use crate::model::area::{Area, AreaId, Hierarchy, PerArea};
use crate::model::fertility::FertilityRates;
use crate::model::grid::BySexAge;
use crate::model::migration::NetMigration;
use crate::model::mortality::LifeTable;
use crate::model::numeric::ratio;
use crate::parallel;

/// Events at which an area's own level gets half the weight, where too few neighbours show it: true levels differ by a tenth.
const EVENTS_FOR_LEVEL: f64 = 100.0;
/// Where they do show it, true levels are still taken to differ by between a fifth and a fiftieth.
const EVENTS_FOR_LEVEL_BOUNDS: RangeInclusive<f64> = 25.0..=2500.0;
const FEWEST_NEIGHBOURS: usize = 5;
/// The same for one age group, whose true rate differs from the parent's pattern by about a fifth.
const EVENTS_FOR_PATTERN: f64 = 25.0;

/// What a parent's children are drawn toward.
struct Prior {
    rates: BySexAge,
    /// The events at which an area's own level gets half the weight.
    strength: f64,
}

struct Priors {
    fertility: Prior,
    mortality: Prior,
}

struct Events {
    observed: f64,
    /// At the parent's rates.
    expected: f64,
}

/// From the top down, so that each parent is smoothed before its children.
pub fn all(areas: &Hierarchy, bases: &mut PerArea<AreaBase>, window_years: f64) {
    for generation in areas.by_generation() {
        let of_family = |&id: &AreaId| of_children(&areas[id], &bases[id], bases, window_years);
        for (child, rates) in parallel::map(&generation, of_family).into_iter().flatten() {
            bases[child].smoothed = rates;
        }
    }
    bases.change_in_parallel(|_, base| base.natural_growth = natural_growth(base));
}

fn of_children(area: &Area, parent: &AreaBase, bases: &PerArea<AreaBase>, window_years: f64) -> Vec<(AreaId, Rates)> {
    let children: Vec<AreaId> = area.parts.iter().chain(&area.partial_children).copied().collect();
    if children.is_empty() {
        return Vec::new();
    }
    let parts: Vec<&AreaBase> = area.parts.iter().map(|&part| &bases[part]).collect();
    let prior = |component: Component, rates: BySexAge| Prior {
        rates,
        strength: prior_strength(&events_of_parts(parent, &parts, component, window_years)),
    };
    let priors = Priors {
        fertility: prior(Component::Fertility, parent.smoothed.fertility.0.clone()),
        mortality: prior(Component::Mortality, parent.smoothed.mortality.observed_rates()),
    };
    let migration = smooth_migration::of_children(area, parent, bases);
    let smoothed = |(child, migration)| (child, smoothed(&bases[child], &priors, migration, window_years));
    parallel::map_owned(children.into_iter().zip(migration).collect(), smoothed)
}

fn natural_growth(area: &AreaBase) -> f64 {
    let AreaBase { smoothed, exposure, .. } = area;
    let births = smoothed.fertility.0.dot(&exposure.merged(smoothed.fertility.0.grid()));
    let deaths = smoothed.mortality.table_rates().dot(exposure);
    ratio(births - deaths, exposure.total()).unwrap_or(0.0)
}

/// Of those that have evidence of their own.
fn events_of_parts(parent: &AreaBase, parts: &[&AreaBase], component: Component, window_years: f64) -> Vec<Events> {
    let general = observed_rates(parent, component);
    let events = |part: &&AreaBase| {
        let exposure = information(part, component, window_years);
        Events { observed: observed_rates(part, component).dot(&exposure), expected: general.dot(&exposure) }
    };
    let with_evidence = parts.iter().filter(|part| part.evidence(component).basis != Basis::Nothing);
    with_evidence.map(events).filter(|events| events.expected > 0.0).collect()
}

/// Empirical Bayes, from observed and expected events: the inverse of the variance of levels that chance does not explain.
fn prior_strength(events: &[Events]) -> f64 {
    if events.len() < FEWEST_NEIGHBOURS {
        return EVENTS_FOR_LEVEL;
    }
    let excess: f64 =
        events.iter().map(|Events { observed, expected }| (observed - expected).powi(2) / expected - 1.0).sum();
    let expected: f64 = events.iter().map(|events| events.expected).sum();
    (expected / excess.max(1.0)).clamp(*EVENTS_FOR_LEVEL_BOUNDS.start(), *EVENTS_FOR_LEVEL_BOUNDS.end())
}

fn observed_rates(area: &AreaBase, component: Component) -> BySexAge {
    if component == Component::Fertility { area.observed.fertility.0.clone() } else { area.death_rates() }
}

/// Person-years. Only the years that were observed bring information; children per woman span five.
fn information(area: &AreaBase, component: Component, window_years: f64) -> BySexAge {
    let exposure = area.exposure.scaled(match area.evidence(component) {
        Evidence { basis: Basis::ChildrenPerWoman, .. } => 5.0,
        Evidence { years, .. } if years.is_empty() => window_years,
        Evidence { years, .. } => years.len() as f64,
    });
    if component == Component::Fertility {
        return exposure.merged(area.population.grid());
    }
    // Everybody dies in the life table's last group, whatever its rate.
    let last = exposure.grid().groups() - 1;
    BySexAge::from_fn(exposure.grid(), |sex, group| if group == last { 0.0 } else { exposure[sex][group] })
}

fn smoothed(own: &AreaBase, priors: &Priors, migration: NetMigration, window_years: f64) -> Rates {
    let shrunk = |component, prior: &Prior| {
        rates(&observed_rates(own, component), &information(own, component, window_years), &prior.rates, prior.strength)
    };
    let death_rates = shrunk(Component::Mortality, &priors.mortality);
    Rates {
        fertility: FertilityRates(shrunk(Component::Fertility, &priors.fertility)),
        mortality: LifeTable::from_observed_rates(&death_rates),
        migration,
    }
}

/// Two Poisson-gamma steps: first the level, then each age about the parent's pattern at that level.
fn rates(own: &BySexAge, exposure: &BySexAge, parent: &BySexAge, strength: f64) -> BySexAge {
    let expected = parent.dot(exposure);
    let level = (own.dot(exposure) + strength) / (expected + strength);
    let shrunk = BySexAge::from_fn(own.grid(), |sex, group| {
        let prior = level * parent[sex][group];
        let exposure = exposure[sex][group];
        prior * (own[sex][group] * exposure + EVENTS_FOR_PATTERN) / (prior * exposure + EVENTS_FOR_PATTERN)
    });
    shrunk.scaled(ratio(level * expected, shrunk.dot(exposure)).unwrap_or(1.0))
}
