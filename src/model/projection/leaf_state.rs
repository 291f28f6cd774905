//! What is entered in the ledger for a leaf.

use super::ledger::{AgeSums, Ledger, RateSummary, State};
use super::step::Step;
use super::vital_plans::VitalRates;
use crate::model::estimate::{AreaBase, Rates};
use crate::model::grid::{BySexAge, Timeline};
use crate::model::migration::{Account, Gross};

pub fn fetch_base(base: &AreaBase) {
    let Rates { fertility, mortality, migration } = &base.observed;
    [&base.population, &base.exposure, &fertility.0].into_iter().for_each(BySexAge::fetch);
    mortality.fetch();
    migration.fetch();
}

pub fn at_base(base: &AreaBase, timeline: &Timeline, groups: Box<[BySexAge]>) -> State {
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
        groups,
    }
}

#[derive(Clone, Copy)]
pub enum VitalEvent {
    Birth,
    Death,
}

/// What a step did, without its tables.
#[derive(Clone, Copy)]
pub struct Events {
    ledger: Ledger,
    gross: Option<Gross>,
    people_at_start: f64,
    people_at_end: f64,
}

impl Events {
    /// `gross` are the flows of the `account`, which the step may have had to cut further.
    pub fn new(start: &BySexAge, step: &Step, account: &Account, gross: Option<Gross>) -> Self {
        let &Step { births, deaths, net_migration, outflow_cut, .. } = step;
        let as_it_happened = |gross: Gross| {
            if outflow_cut > 0.0 { gross.with_cut(net_migration - account.net().total()) } else { gross }
        };
        Self {
            ledger: Ledger { births, deaths, net_migration, outflow_cut, ..Ledger::default() },
            gross: gross.map(as_it_happened),
            people_at_start: start.total(),
            people_at_end: step.population.total(),
        }
    }

    pub fn count(&self, kind: VitalEvent) -> f64 {
        match kind {
            VitalEvent::Birth => self.ledger.births,
            VitalEvent::Death => self.ledger.deaths,
        }
    }

    /// The population is not changed, so the `adjustment` makes up for them.
    pub fn take_back(&mut self, kind: VitalEvent, count: f64) {
        match kind {
            VitalEvent::Birth => {
                self.ledger.births -= count;
                self.people_at_end -= count;
            }
            VitalEvent::Death => {
                self.ledger.deaths -= count;
                self.people_at_end += count;
            }
        }
    }
}

/// `end` is the step's own population, unless a constraint has changed it.
pub fn after_step(end: &BySexAge, events: Events, rates: &VitalRates, groups: Box<[BySexAge]>) -> State {
    let people = end.total();
    let ledger = Ledger {
        adjustment: people - events.people_at_end,
        person_years: (events.people_at_start + people) / 2.0 * f64::from(end.grid().width()),
        ..events.ledger
    };
    State {
        population: end.clone(),
        ages: AgeSums::new(end, &rates.table),
        ledger,
        rates: rates.summary,
        gross: events.gross,
        groups,
    }
}
