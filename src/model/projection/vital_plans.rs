//! A scenario's mortality and fertility.

use super::ledger::RateSummary;
use crate::error::Result;
use crate::model::area::AreaId;
use crate::model::assumption::{Ground, Plan, Scenario};
use crate::model::fertility::FertilityRates;
use crate::model::finding::Finding;
use crate::model::mortality::{LifeTable, SurvivalRatios};

#[derive(Clone)]
pub struct VitalRates {
    pub table: LifeTable,
    pub survival: SurvivalRatios,
    pub fertility: FertilityRates,
    pub summary: RateSummary,
}

impl VitalRates {
    pub fn new(table: LifeTable, fertility: FertilityRates) -> Self {
        Self {
            survival: table.survival(fertility.0.grid()),
            summary: RateSummary::new(&fertility, &table),
            table,
            fertility,
        }
    }
}

pub struct VitalPlans<'a> {
    pub mortality: Plan<'a, LifeTable>,
    pub fertility: Plan<'a, FertilityRates>,
}

impl<'a> VitalPlans<'a> {
    pub fn new(ground: Ground<'a>, scenario: &'a Scenario, findings: &mut Vec<Finding>) -> Result<Self> {
        Ok(Self {
            mortality: Plan::new(ground, &scenario.mortality, |model, scope| model.prepare(scope, findings))?,
            fertility: Plan::new(ground, &scenario.fertility, |model, scope| model.prepare(scope, findings))?,
        })
    }

    pub fn rates(&self, id: AreaId, step: usize) -> VitalRates {
        VitalRates::new(self.mortality.rates(id, step), self.fertility.rates(id, step))
    }
}
