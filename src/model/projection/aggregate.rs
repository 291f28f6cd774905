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
            state: State {
                ages: AgeSums::new(&population, table),
                population,
                ledger,
                rates,
                gross: None,
                groups: Box::default(),
            },
            pooled: PooledRates::new(fertility, table, exposure),
        }
    }
}

/// Sums in area order, so that the number of threads cannot change a digit.
pub fn aggregate(areas: &Hierarchy, grid: AgeGrid, mut outcomes: PerArea<Option<Outcome>>) -> PerArea<Option<Outcome>> {
    for id in areas.ids().rev().filter(|&id| !areas[id].is_leaf()) {
        outcomes[id] =
            Some(sum(grid, areas[id].parts.iter().filter_map(|&part| Some((outcomes[part].as_ref()?, 1.0)))));
    }
    outcomes.with_catchments(areas, |id, all| {
        Some(sum(grid, areas[id].members.iter().filter_map(|member| Some((all[member.id].as_ref()?, member.share)))))
    })
}

/// Each with the share of it that counts.
fn sum<'a>(grid: AgeGrid, parts: impl Iterator<Item = (&'a Outcome, f64)>) -> Outcome {
    let mut population = BySexAge::zeros(grid);
    let mut ages = AgeSums::default();
    let mut ledger = Ledger::default();
    let mut pooled = PooledRates::empty(grid);
    let mut groups = Vec::new();
    for (part, share) in parts {
        groups.resize_with(part.state.groups.len(), || BySexAge::zeros(grid));
        groups.iter_mut().zip(&part.state.groups).for_each(|(sum, people)| sum.add_scaled(people, share));
        population.add_scaled(&part.state.population, share);
        ages.add_scaled(&part.state.ages, share);
        ledger.add(&part.state.ledger.scaled(share));
        pooled.add_scaled(&part.pooled, share);
    }
    let rates = RateSummary::new(&pooled.fertility(), &pooled.life_table());
    Outcome { state: State { population, ages, ledger, rates, gross: None, groups: groups.into() }, pooled }
}
