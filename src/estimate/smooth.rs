//! Shrinking an area's rates toward its parent's: the fewer its events, the more.

use crate::grid::BySexAge;
use crate::migration::NetMigration;
use crate::numeric::ratio;

/// Events at which an area's own level gets half the weight: true levels differ by about a tenth.
const EVENTS_FOR_LEVEL: f64 = 100.0;
/// The same for one age group, whose true rate differs from the parent's pattern by about a fifth.
const EVENTS_FOR_PATTERN: f64 = 25.0;
/// People in a cohort at which its own net migration gets half the weight.
const PEOPLE_FOR_MIGRATION: f64 = 100.0;

/// Two Poisson-gamma steps: first the level, then each age about the parent's pattern at that level.
pub fn rates(own: &BySexAge, exposure: &BySexAge, parent: &BySexAge) -> BySexAge {
    let expected = parent.dot(exposure);
    let level = (own.dot(exposure) + EVENTS_FOR_LEVEL) / (expected + EVENTS_FOR_LEVEL);
    let shrunk = BySexAge::from_fn(own.grid(), |sex, group| {
        let (prior, exposure) = (level * parent[sex][group], exposure[sex][group]);
        prior * (own[sex][group] * exposure + EVENTS_FOR_PATTERN) / (prior * exposure + EVENTS_FOR_PATTERN)
    });
    shrunk.scaled(ratio(level * expected, shrunk.dot(exposure)).unwrap_or(1.0))
}

pub fn migration(own: &NetMigration, people: &BySexAge, at_parents_rates: &NetMigration) -> NetMigration {
    NetMigration::by_cohort(own.grid(), |sex, cohort| {
        let size = NetMigration::cohort_size(people, sex, cohort);
        let weight = size / (size + PEOPLE_FOR_MIGRATION);
        own.of_cohort(sex, cohort).scaled(weight).plus(at_parents_rates.of_cohort(sex, cohort).scaled(1.0 - weight))
    })
}
