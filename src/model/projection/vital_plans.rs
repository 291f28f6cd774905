//! A scenario's mortality and fertility.

use super::ledger::RateSummary;
use crate::error::Result;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::{Ground, Plan, Scenario};
use crate::model::fertility::{FertilityRates, standard};
use crate::model::finding::Finding;
use crate::model::grid::BySex;
use crate::model::mortality::target::with_years_added;
use crate::model::mortality::{LifeTable, SurvivalRatios};
use crate::model::scenario::{Shifted, Shifts};

/// Of the areas that are projected, in one step.
pub type Vitals = PerArea<Option<VitalRates>>;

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

    fn set_to(&mut self, other: &Self) {
        let Self { table, survival, fertility, summary } = other;
        self.table.set_to(table);
        self.survival.set_to(survival);
        self.fertility.0.set_to(&fertility.0);
        self.summary = *summary;
    }

    fn fetch(&self) {
        self.table.fetch();
        self.survival.fetch();
        self.fertility.0.fetch();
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

    /// Makes `vitals` those of this step. Writing over the last step's tables is quicker than freeing them.
    pub fn renew(&self, ground: Ground, step: usize, vitals: &mut Vitals) {
        let fetch = |id: AreaId, old: &Option<VitalRates>| {
            old.iter().for_each(VitalRates::fetch);
            self.mortality.base_rates(id).mortality.probabilities().fetch();
            self.fertility.base_rates(id).fertility.0.fetch();
        };
        vitals.fetch_and_change(fetch, |id, rates| {
            if !ground.is_projected[id] {
                return;
            }
            let new = VitalRates::new(self.mortality.rates(id, step), self.fertility.rates(id, step));
            match rates {
                Some(old) => old.set_to(&new),
                None => *rates = Some(new),
            }
        });
    }
}
