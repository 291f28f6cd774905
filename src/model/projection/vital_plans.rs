//! A scenario's mortality and fertility.

use crate::error::Result;
use crate::model::area::AreaId;
use crate::model::assumption::{Ground, Plan, Scenario};
use crate::model::fertility::FertilityRates;
use crate::model::finding::Finding;
use crate::model::grid::AgeGrid;
use crate::model::mortality::{LifeTable, SurvivalRatios};

pub struct VitalRates {
    pub table: LifeTable,
    pub survival: SurvivalRatios,
    pub fertility: FertilityRates,
}

pub struct VitalPlans<'a> {
    mortality: Plan<'a, LifeTable>,
    fertility: Plan<'a, FertilityRates>,
    grid: AgeGrid,
}

impl<'a> VitalPlans<'a> {
    pub fn new(ground: Ground<'a>, scenario: &'a Scenario, findings: &mut Vec<Finding>) -> Result<Self> {
        Ok(Self {
            mortality: Plan::new(ground, &scenario.mortality, |model, scope| model.prepare(scope, findings))?,
            fertility: Plan::new(ground, &scenario.fertility, |model, scope| model.prepare(scope, findings))?,
            grid: ground.base.grid,
        })
    }

    pub fn rates(&self, id: AreaId, step: usize) -> VitalRates {
        let table = self.mortality.rates(id, step);
        VitalRates { survival: table.survival(self.grid), table, fertility: self.fertility.rates(id, step) }
    }
}
