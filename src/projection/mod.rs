//! The cohort-component projection of all areas.

mod caveats;
mod ledger;
mod pooled;
mod step;

pub(crate) use caveats::check;
pub(crate) use ledger::{Ledger, State};
pub(crate) use pooled::PooledRates;
pub use step::{Step, step};

use crate::area::{AreaId, Hierarchy, PerArea};
use crate::estimate::Base;
use crate::fertility::{FertilityModel, FertilityRates};
use crate::grid::{BySexAge, Timeline, Year};
use crate::mortality::LifeTable;
use crate::project::Scenario;
use ledger::{AgeSums, RateSummary};

/// One scenario's result: every area at every date.
pub(crate) type Projection = PerArea<Vec<State>>;

pub(crate) struct Projector<'a> {
    pub areas: &'a Hierarchy,
    pub timeline: &'a Timeline,
    pub base: &'a Base,
    pub scenario: &'a Scenario,
    pub male_share_of_births: f64,
}

/// An area's state, with what its parent needs to pool rates.
struct Outcome {
    state: State,
    pooled: PooledRates,
}

impl Projector<'_> {
    pub fn run(&self) -> Projection {
        let mut projection: Projection = PerArea::new(self.areas, |_| Vec::new());
        for date in self.timeline.dates() {
            let leaves = PerArea::in_parallel(self.areas, |id| {
                self.areas[id].is_leaf().then(|| match projection[id].last() {
                    Some(previous) => self.advance(id, &previous.population, date),
                    None => self.start(id),
                })
            });
            let outcomes = self.aggregate(leaves);
            for (id, outcome) in self.areas.ids().zip(outcomes) {
                projection[id].extend(outcome.map(|outcome| outcome.state));
            }
        }
        projection
    }

    fn start(&self, id: AreaId) -> Outcome {
        let (base, years) = (&self.base.areas[id], self.timeline.window.length());
        let ledger = Ledger {
            births: base.births_per_year * years,
            deaths: base.deaths_per_year * years,
            net_migration: base.observed.migration.total() / f64::from(self.timeline.step) * years,
            person_years: base.exposure.total() * years,
            ..Ledger::default()
        };
        outcome(base.population.clone(), ledger, &base.observed.fertility, &base.observed.mortality, &base.exposure)
    }

    fn advance(&self, id: AreaId, start: &BySexAge, date: Year) -> Outcome {
        let (base, elapsed) = (&self.base.areas[id], self.timeline.elapsed(date));
        let mortality = self.scenario.mortality.of(self.areas, id);
        let table = mortality.model.table(&base.rates(mortality.smooth).mortality, elapsed);
        let migration = self.scenario.migration.of(self.areas, id);
        let migrants = migration.model.migrants(&base.rates(migration.smooth).migration, elapsed);
        let fertility = self.fertility(id, date);

        let step =
            step::advance(start, &table.survival(start.grid()), &fertility, &migrants, self.male_share_of_births);
        let people = start.towards(&step.population, 0.5);
        let ledger = Ledger {
            births: step.births,
            deaths: step.deaths,
            net_migration: step.net_migration,
            adjustment: 0.0,
            outflow_cut: step.outflow_cut,
            person_years: people.total() * f64::from(self.timeline.step),
        };
        outcome(step.population, ledger, &fertility, &table, &people.split_like(table.person_years()))
    }

    fn fertility(&self, id: AreaId, date: Year) -> FertilityRates {
        let assumption = self.scenario.fertility.of(self.areas, id);
        let base_of = |id: AreaId| &self.base.areas[id].rates(assumption.smooth).fertility;
        match &assumption.model {
            FertilityModel::Converge(converge) => {
                let reference = converge.reference.unwrap_or_else(|| self.areas.root_of(id));
                converge.rates(base_of(id), base_of(reference), self.timeline, date)
            }
        }
    }

    /// Sums in area order, so that the number of threads cannot change a digit.
    fn aggregate(&self, mut outcomes: PerArea<Option<Outcome>>) -> PerArea<Option<Outcome>> {
        for id in self.areas.ids().rev().filter(|&id| !self.areas[id].is_leaf()) {
            let mut population = BySexAge::zeros(self.base.grid);
            let (mut ages, mut ledger, mut pooled) =
                (AgeSums::default(), Ledger::default(), PooledRates::empty(self.base.grid));
            for part in self.areas[id].parts.iter().flat_map(|&part| &outcomes[part]) {
                population.add(&part.state.population);
                ages.add(&part.state.ages);
                ledger.add(&part.state.ledger);
                pooled.add(&part.pooled);
            }
            let rates = RateSummary::new(&pooled.fertility(), &pooled.life_table());
            outcomes[id] = Some(Outcome { state: State { population, ages, ledger, rates }, pooled });
        }
        outcomes
    }
}

fn outcome(
    population: BySexAge,
    ledger: Ledger,
    fertility: &FertilityRates,
    table: &LifeTable,
    exposure: &BySexAge,
) -> Outcome {
    Outcome {
        state: State {
            ages: AgeSums::new(&population, table),
            population,
            ledger,
            rates: RateSummary::new(fertility, table),
        },
        pooled: PooledRates::new(fertility, table, exposure),
    }
}
