//! Households, dwellings, the labour force and the like: worked out for each leaf, and added up.

use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::assumption::Scenario;
use crate::model::assumption::migration::{Market, Yardstick};
use crate::model::estimate::{AgeRates, Base};
use crate::model::evidence::Inputs;
use crate::model::grid::{AgeRange, BySexAge, Year};
use crate::model::projection::{Projection, State};

/// Without weights by age, these produce, and all consume alike.
pub const PRODUCERS: AgeRange = AgeRange::new(15, 65);

/// NaN where it is not known.
#[derive(Debug, Clone, Copy, Default)]
pub struct Sums {
    pub households: f64,
    pub people_in_households: f64,
    pub dwellings: f64,
    pub labour_force: f64,
    pub jobs: f64,
    pub producers: f64,
    pub consumers: f64,
}

impl Sums {
    fn add_scaled(&mut self, other: &Self, share: f64) {
        self.households += share * other.households;
        self.people_in_households += share * other.people_in_households;
        self.dwellings += share * other.dwellings;
        self.labour_force += share * other.labour_force;
        self.jobs += share * other.jobs;
        self.producers += share * other.producers;
        self.consumers += share * other.consumers;
    }
}

/// By area and date. None if the project has no tables for any of them.
pub fn sums(inputs: Inputs, base: &Base, scenario: &Scenario, projection: &Projection) -> Option<PerArea<Vec<Sums>>> {
    let (areas, tables) = (inputs.areas, inputs.planning);
    let of_leaf = |id: AreaId| {
        // A scenario's own vacancy or commuting holds where it has a plan.
        let plan = scenario.migration.of(areas, id).model.plan();
        let planned =
            plan.filter(|plan| areas.lineage(id).any(|id| !plan.table.of(id).is_empty())).map(|plan| &plan.market);
        let housing = planned
            .filter(|it| matches!(it, Market::Housing { .. }))
            .unwrap_or(&Market::HOUSING)
            .yardstick(inputs, base);
        let labour =
            planned.filter(|it| matches!(it, Market::Labour { .. })).unwrap_or(&Market::LABOUR).yardstick(inputs, base);
        let at = |(date, State { population: people, .. }): (Year, &State)| {
            let users = |it: Option<Yardstick>| it.map_or(f64::NAN, |it| it.usage.users(areas, id, people, date));
            let places = |it: Option<Yardstick>| it.and_then(|it| it.places(id, people, date)).unwrap_or(f64::NAN);
            let weighted =
                |weights: &Option<AgeRates>| weights.as_ref().map(|it| weighted(it, areas, id, people, date));
            Sums {
                households: users(housing),
                people_in_households: housing.map_or(f64::NAN, |it| it.usage.in_households(id, people).total()),
                dwellings: places(housing),
                labour_force: users(labour),
                jobs: places(labour),
                producers: weighted(&base.planning.production).unwrap_or_else(|| people.total_aged(PRODUCERS)),
                consumers: weighted(&base.planning.consumption).unwrap_or_else(|| people.total()),
            }
        };
        inputs.timeline.dates().zip(&projection[id]).map(at).collect()
    };
    (tables.has_housing() || tables.has_labour() || tables.has_age_weights())
        .then(|| added_up(areas, of_leaf, Sums::add_scaled))
}

fn weighted(weights: &AgeRates, areas: &Hierarchy, id: AreaId, people: &BySexAge, date: Year) -> f64 {
    weights.of(areas, id).map_or(f64::NAN, |weights| weights.in_year(date.into()).dot(people))
}

/// By area, catchments too, and date.
pub fn added_up<T: Default + Clone>(
    areas: &Hierarchy,
    of_leaf: impl Fn(AreaId) -> Vec<T>,
    add_scaled: fn(&mut T, &T, f64),
) -> PerArea<Vec<T>> {
    let sum = |terms: Vec<(&Vec<T>, f64)>| {
        let mut sums = vec![T::default(); terms[0].0.len()];
        for (path, share) in terms {
            sums.iter_mut().zip(path).for_each(|(sum, value)| add_scaled(sum, value, share));
        }
        sums
    };
    let nested = PerArea::bottom_up(areas, |id, parts: Vec<&Vec<T>>| {
        if parts.is_empty() { of_leaf(id) } else { sum(parts.into_iter().map(|part| (part, 1.0)).collect()) }
    });
    nested.with_catchments(areas, |id, all| sum(areas[id].members.iter().map(|it| (&all[it.id], it.share)).collect()))
}
