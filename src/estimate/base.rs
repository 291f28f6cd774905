//! The starting point of every scenario.

use super::evidence::{Basis, Component, Evidence};
use super::trends::Trends;
use super::vital::Vital;
use super::{Inputs, smooth};
use crate::area::{AreaId, PerArea};
use crate::fertility::FertilityRates;
use crate::grid::{AgeGrid, BySexAge, Year};
use crate::migration::NetMigration;
use crate::mortality::LifeTable;
use crate::numeric::{mean, ratio};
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
    /// Those who could make the window's moves: the population at the start of a step in its middle.
    pub movers_from: BySexAge,
    /// The area's own structure five years before the base date.
    pub five_years_earlier: Option<BySexAge>,
    /// Since the last break in the series, oldest first.
    pub past_totals: Vec<(Year, f64)>,
    /// Per person and year, at the smoothed rates.
    pub natural_growth: f64,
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

    /// Per person and year, in the window.
    pub fn growth(&self) -> f64 {
        let migrants = self.observed.migration.total() / f64::from(self.population.grid().width());
        ratio(self.births_per_year - self.deaths_per_year + migrants, self.exposure.total()).unwrap_or(0.0)
    }

    pub fn evidence(&self, component: Component) -> &Evidence {
        &self.evidence[component as usize]
    }
}

#[derive(Debug, Clone)]
pub struct Base {
    pub grid: AgeGrid,
    pub areas: PerArea<AreaBase>,
    pub trends: Trends,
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
            let (history, timeline) = (&stocks.histories[id], inputs.timeline);
            let unbroken =
                || history.snapshots().iter().filter(|it| !inputs.breaks.between(id, it.year, timeline.base_year));
            let earlier = unbroken().find(|it| it.year == timeline.base_year - 5 && it.structure_to.is_some());
            AreaBase {
                movers_from: history
                    .at((timeline.window.centre() - f64::from(timeline.step) / 2.0) as Year)
                    .merged(grid),
                five_years_earlier: earlier.map(|it| it.counts.merged(grid)),
                past_totals: unbroken().map(|it| (it.year, it.counts.total())).collect(),
                natural_growth: 0.0,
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
        let mut leaves = PerArea::in_parallel(areas, |id| areas[id].is_leaf().then(|| leaf(id)));
        let mut bases = PerArea::bottom_up(areas, |id, parts| leaves[id].take().unwrap_or_else(|| sum(&parts, grid)));
        smooth::all(areas, &mut bases, inputs.timeline.window.length());
        Self { grid, trends: Trends::new(inputs, &bases), areas: bases }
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
        movers_from: BySexAge::sum(grid, parts.iter().map(|part| &part.movers_from)),
        five_years_earlier: None,
        past_totals: Vec::new(),
        natural_growth: 0.0,
        population: BySexAge::sum(grid, parts.iter().map(|part| &part.population)),
        exposure: BySexAge::sum(parts[0].exposure.grid(), parts.iter().map(|part| &part.exposure)),
        births_per_year: parts.iter().map(|part| part.births_per_year).sum(),
        deaths_per_year: parts.iter().map(|part| part.deaths_per_year).sum(),
        smoothed: observed.clone(),
        observed,
        evidence: Component::ALL.map(|_| Evidence::new(Basis::SumOfParts, [])),
    }
}
