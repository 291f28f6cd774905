//! From the leaves' steps to the states of all areas.

use super::ledger::{AgeSums, Ledger, RateSummary, State};
use super::step::Step;
use crate::model::area::{Hierarchy, PerArea};
use crate::model::estimate::{AreaBase, PooledRates};
use crate::model::fertility::FertilityRates;
use crate::model::grid::{AgeGrid, BySexAge, Timeline};
use crate::model::mortality::LifeTable;

/// An area's state, with what its parent needs to pool rates.
pub struct Outcome {
    pub state: State,
    pooled: PooledRates,
}

impl Outcome {
    pub fn at_base(base: &AreaBase, timeline: &Timeline) -> Self {
        let yearly = Ledger {
            births: base.births_per_year,
            deaths: base.deaths_per_year,
            net_migration: base.observed.migration.total() / f64::from(timeline.step),
            person_years: base.exposure.total(),
            ..Ledger::default()
        };
        Self::new(
            base.population.clone(),
            yearly.scaled(timeline.window.length()),
            &base.observed.fertility,
            &base.observed.mortality,
            &base.exposure,
        )
    }

    /// `end` is the step's own population, unless a constraint has changed it.
    pub fn of_step(
        start: &BySexAge,
        end: BySexAge,
        step: &Step,
        fertility: &FertilityRates,
        table: &LifeTable,
    ) -> Self {
        let people = start.towards(&end, 0.5);
        let ledger = Ledger {
            births: step.births,
            deaths: step.deaths,
            net_migration: step.net_migration,
            adjustment: end.total() - step.population.total(),
            outflow_cut: step.outflow_cut,
            held_back: 0.0,
            person_years: people.total() * f64::from(start.grid().width()),
        };
        Self::new(end, ledger, fertility, table, &people.split_like(table.person_years()))
    }

    fn new(
        population: BySexAge,
        ledger: Ledger,
        fertility: &FertilityRates,
        table: &LifeTable,
        exposure: &BySexAge,
    ) -> Self {
        let rates = RateSummary::new(fertility, table);
        Self {
            state: State { ages: AgeSums::new(&population, table), population, ledger, rates, gross: None },
            pooled: PooledRates::new(fertility, table, exposure),
        }
    }
}

/// Sums in area order, so that the number of threads cannot change a digit.
pub fn aggregate(areas: &Hierarchy, grid: AgeGrid, mut outcomes: PerArea<Option<Outcome>>) -> PerArea<Option<Outcome>> {
    for id in areas.ids().rev().filter(|&id| !areas[id].is_leaf()) {
        let mut population = BySexAge::zeros(grid);
        let mut ages = AgeSums::default();
        let mut ledger = Ledger::default();
        let mut pooled = PooledRates::empty(grid);
        for part in areas[id].parts.iter().flat_map(|&part| &outcomes[part]) {
            population.add(&part.state.population);
            ages.add(&part.state.ages);
            ledger.add(&part.state.ledger);
            pooled.add(&part.pooled);
        }
        let rates = RateSummary::new(&pooled.fertility(), &pooled.life_table());
        outcomes[id] = Some(Outcome { state: State { population, ages, ledger, rates, gross: None }, pooled });
    }
    outcomes
}
