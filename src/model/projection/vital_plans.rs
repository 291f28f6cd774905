//! A scenario's mortality and fertility.

use super::ledger::RateSummary;
use crate::error::Result;
use crate::model::area::AreaId;
use crate::model::assumption::{Ground, Plan, Scenario};
use crate::model::fertility::{FertilityRates, standard};
use crate::model::finding::Finding;
use crate::model::grid::BySex;
use crate::model::mortality::target::with_years_added;
use crate::model::mortality::{LifeTable, SurvivalRatios};
use crate::model::scenario::{Shifted, Shifts};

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
        let plans = Self {
            mortality: Plan::new(ground, &scenario.mortality, |model, scope| model.prepare(scope, findings))?,
            fertility: Plan::new(ground, &scenario.fertility, |model, scope| model.prepare(scope, findings))?,
        };
        Ok(if scenario.shifts.are_none() { plans } else { plans.shifted(ground, &scenario.shifts) })
    }

    fn shifted(self, ground: Ground<'a>, shifts: &'a Shifts) -> Self {
        let (areas, timeline) = (ground.areas(), ground.timeline());
        let shift = move |what: Shifted, id: AreaId, step: usize| {
            timeline.steps().nth(step).map_or(0.0, |period| shifts.in_period(what, areas, id, period))
        };
        let mortality = self.mortality.then(move |table, id, step| {
            let [male, female] = [Shifted::MaleExpectancy, Shifted::FemaleExpectancy].map(|what| shift(what, id, step));
            if male == 0.0 && female == 0.0 { table } else { with_years_added(&table, BySex { male, female }) }
        });
        let fertility = self.fertility.then(move |rates, id, step| {
            let total = (rates.total() + shift(Shifted::TotalFertility, id, step)).max(0.0);
            rates.at_total(total).unwrap_or_else(|| standard::rates(rates.0.grid(), total))
        });
        Self { mortality, fertility }
    }

    pub fn rates(&self, id: AreaId, step: usize) -> VitalRates {
        VitalRates::new(self.mortality.rates(id, step), self.fertility.rates(id, step))
    }
}
