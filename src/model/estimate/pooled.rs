//! Rates of several areas together, from their summed events and exposures.

use crate::model::fertility::FertilityRates;
use crate::model::grid::{AgeGrid, BySexAge};
use crate::model::mortality::LifeTable;

/// Person-years added to every cell, so that ages at which nobody lives keep the rate they were given.
const TRACE: f64 = 1e-12;

#[derive(Debug, Clone)]
pub struct PooledRates {
    births: BySexAge,
    deaths: BySexAge,
    exposure: BySexAge,
}

impl PooledRates {
    pub fn empty(grid: AgeGrid) -> Self {
        let zeros = BySexAge::zeros(AgeGrid::life_table(grid.width()));
        Self { births: BySexAge::zeros(grid), deaths: zeros.clone(), exposure: zeros }
    }

    /// `exposure` is on the life table's grid.
    pub fn add(&mut self, fertility: &FertilityRates, mortality: &LifeTable, exposure: &BySexAge) {
        self.add_share(fertility, mortality, exposure.clone(), 1.0);
    }

    pub fn add_share(&mut self, fertility: &FertilityRates, mortality: &LifeTable, mut exposure: BySexAge, share: f64) {
        exposure.change(|years| share * (years + TRACE));
        self.births.add_products(&fertility.0, &exposure.merged(fertility.0.grid()));
        mortality.add_deaths(&exposure, &mut self.deaths);
        self.exposure.add(&exposure);
    }

    pub fn add_scaled(&mut self, other: &Self, share: f64) {
        self.births.add_scaled(&other.births, share);
        self.deaths.add_scaled(&other.deaths, share);
        self.exposure.add_scaled(&other.exposure, share);
    }

    pub fn fertility(&self) -> FertilityRates {
        FertilityRates(self.births.zip_with(&self.exposure.merged(self.births.grid()), |births, years| births / years))
    }

    pub fn life_table(&self) -> LifeTable {
        LifeTable::from_table_rates(&self.deaths.zip_with(&self.exposure, |deaths, years| deaths / years))
    }
}
