//! The starting point of every scenario.

use super::evidence::{Basis, Component, Evidence};
use super::vital::Vital;
use super::{Inputs, smooth};
use crate::area::{AreaId, PerArea};
use crate::fertility::FertilityRates;
use crate::grid::{AgeGrid, BySexAge};
use crate::migration::NetMigration;
use crate::mortality::LifeTable;
use crate::numeric::mean;
use crate::projection::PooledRates;

/// One area's rates at the centre of the data window.
#[derive(Debug, Clone)]
pub struct Rates {
    pub fertility: FertilityRates,
    pub mortality: LifeTable,
    pub migration: NetMigration,
}

#[derive(Debug, Clone)]
pub struct AreaBase {
    pub population: BySexAge,
    /// The mean population of the window, on the life table's grid.
    pub exposure: BySexAge,
    pub births_per_year: f64,
    pub deaths_per_year: f64,
    pub observed: Rates,
    pub smoothed: Rates,
    evidence: [Evidence; 4],
}

impl AreaBase {
    pub fn rates(&self, smooth: bool) -> &Rates {
        if smooth { &self.smoothed } else { &self.observed }
    }

    pub fn evidence(&self, component: Component) -> &Evidence {
        &self.evidence[component as usize]
    }
}

#[derive(Debug, Clone)]
pub struct Base {
    pub grid: AgeGrid,
    pub areas: PerArea<AreaBase>,
}

impl Base {
    /// Leaves keep their estimates. Every area above is their sum, whatever it lent them.
    pub(super) fn assemble(
        inputs: &Inputs,
        births: &PerArea<Vital>,
        deaths: &PerArea<Vital>,
        migration: &PerArea<(NetMigration, Evidence)>,
    ) -> Self {
        let Inputs { areas, stocks, .. } = inputs;
        let grid = stocks.grid;
        let leaf = |id: AreaId| {
            let years = &inputs.exposure[id];
            let exposure = BySexAge::sum(years[0].grid(), years).scaled(1.0 / years.len() as f64);
            let observed = Rates {
                fertility: FertilityRates(births[id].schedule.rates.merged(grid)),
                mortality: LifeTable::from_observed_rates(&deaths[id].schedule.rates),
                migration: migration[id].0.clone(),
            };
            AreaBase {
                population: stocks.histories[id].base().counts.merged(grid),
                exposure: exposure.split_like(observed.mortality.person_years()),
                births_per_year: mean(births[id].events.iter().copied()).unwrap_or(0.0),
                deaths_per_year: mean(deaths[id].events.iter().copied()).unwrap_or(0.0),
                smoothed: observed.clone(),
                observed,
                evidence: [&stocks.evidence[id], &births[id].evidence, &deaths[id].evidence, &migration[id].1]
                    .map(Evidence::clone),
            }
        };
        let mut bases =
            PerArea::bottom_up(areas, |id, parts| if parts.is_empty() { leaf(id) } else { sum(&parts, grid) });
        for id in areas.ids() {
            if let Some(parent) = areas[id].parent {
                bases[id].smoothed = smoothed(&bases[id], &bases[parent], inputs.timeline.window.length());
            }
        }
        Self { grid, areas: bases }
    }
}

fn sum(parts: &[&AreaBase], grid: AgeGrid) -> AreaBase {
    let mut pooled = PooledRates::empty(grid);
    let mut migration = NetMigration::none(grid);
    for AreaBase { observed, exposure, .. } in parts {
        pooled.add(&PooledRates::new(&observed.fertility, &observed.mortality, exposure));
        migration = migration.plus(&observed.migration);
    }
    let observed = Rates { fertility: pooled.fertility(), mortality: pooled.life_table(), migration };
    AreaBase {
        population: BySexAge::sum(grid, parts.iter().map(|part| &part.population)),
        exposure: BySexAge::sum(parts[0].exposure.grid(), parts.iter().map(|part| &part.exposure)),
        births_per_year: parts.iter().map(|part| part.births_per_year).sum(),
        deaths_per_year: parts.iter().map(|part| part.deaths_per_year).sum(),
        smoothed: observed.clone(),
        observed,
        evidence: Component::ALL.map(|_| Evidence::new(Basis::SumOfParts, [])),
    }
}

fn smoothed(own: &AreaBase, parent: &AreaBase, window_years: f64) -> Rates {
    let grid = own.population.grid();
    // Only the years that were observed bring information; children per woman span five.
    let exposure = |component: Component| match own.evidence(component) {
        Evidence { basis: Basis::ChildrenPerWoman, .. } => own.exposure.scaled(5.0),
        Evidence { years, .. } if years.is_empty() => own.exposure.scaled(window_years),
        Evidence { years, .. } => own.exposure.scaled(years.len() as f64),
    };
    let (observed, prior) = (&own.observed, &parent.smoothed);
    let people = own.exposure.merged(grid);
    let at_parents_rates = prior.migration.at_same_rates(&parent.exposure.merged(grid), &people);
    let death_rates = smooth::rates(
        &observed.mortality.table_rates(),
        &exposure(Component::Mortality),
        &prior.mortality.table_rates(),
    );
    Rates {
        fertility: FertilityRates(smooth::rates(
            &observed.fertility.0,
            &exposure(Component::Fertility).merged(grid),
            &prior.fertility.0,
        )),
        mortality: LifeTable::from_table_rates(&death_rates),
        migration: smooth::migration(&observed.migration, &people, &at_parents_rates),
    }
}
