//! What is entered in the ledger for a leaf.

use super::ledger::{AgeSums, Ledger, RateSummary, State};
use super::step::Step;
use super::vital_plans::VitalRates;
use crate::model::estimate::{AreaBase, Rates};
use crate::model::grid::{BySexAge, Timeline};

pub fn at_base(base: &AreaBase, timeline: &Timeline) -> State {
    let Rates { fertility, mortality, migration } = &base.observed;
    let yearly = Ledger {
        births: base.births_per_year,
        deaths: base.deaths_per_year,
        net_migration: migration.total() / f64::from(timeline.step),
        person_years: base.exposure.total(),
        ..Ledger::default()
    };
    State {
        population: base.population.clone(),
        ages: AgeSums::new(&base.population, mortality),
        ledger: yearly.scaled(timeline.window.length()),
        rates: RateSummary::new(fertility, mortality),
        gross: None,
        groups: Box::default(),
    }
}

/// `end` is the step's own population, unless a constraint has changed it.
pub fn after_step(start: &BySexAge, end: &BySexAge, step: &Step, rates: &VitalRates) -> State {
    let people = end.total();
    let ledger = Ledger {
        births: step.births,
        deaths: step.deaths,
        net_migration: step.net_migration,
        adjustment: people - step.population.total(),
        outflow_cut: step.outflow_cut,
        held_back: 0.0,
        person_years: (start.total() + people) / 2.0 * f64::from(start.grid().width()),
    };
    State {
        population: end.clone(),
        ages: AgeSums::new(end, &rates.table),
        ledger,
        rates: rates.summary,
        gross: None,
        groups: Box::default(),
    }
}
