//! One group under one scenario.

use crate::error::Result;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::migration::{MigrationLedger, MigrationPlan};
use crate::model::assumption::{Ground, GroupScenario, RECOMMENDED, Scenario};
use crate::model::estimate::GroupBase;
use crate::model::fertility::FertilityRates;
use crate::model::finding::Finding;
use crate::model::migration::NetMigration;
use crate::model::mortality::LifeTable;
use crate::model::projection::start::{Conditions, Populations, Start};
use crate::model::projection::vital_plans::{VitalPlans, VitalRates};

pub struct Member<'a> {
    ground: Ground<'a>,
    estimated: &'a GroupBase,
    whole: &'a Scenario,
    own: Option<OwnPlans<'a>>,
    /// At the start of the next step.
    pub people: Populations,
}

/// Of the models that the scenario gives the group.
struct OwnPlans<'a> {
    scenario: &'a GroupScenario,
    vitals: VitalPlans<'a>,
    recommended: VitalPlans<'a>,
    migration: MigrationPlan<'a>,
}

impl<'a> Member<'a> {
    pub fn new(
        whole: Ground<'a>,
        scenario: &'a Scenario,
        position: usize,
        findings: &mut Vec<Finding>,
    ) -> Result<Self> {
        let estimated = &whole.base.groups[position];
        let ground = Ground {
            inputs: whole.inputs.of_group(&estimated.tables, whole.base.grid),
            base: &estimated.base,
            ..whole
        };
        let plans = |scenario: &'a GroupScenario| -> Result<OwnPlans<'a>> {
            Ok(OwnPlans {
                scenario,
                vitals: VitalPlans::new(ground, &scenario.models, findings)?,
                recommended: VitalPlans::new(ground, &RECOMMENDED, findings)?,
                migration: MigrationPlan::new(ground, &scenario.models.migration, findings)?,
            })
        };
        let own = scenario.groups.get(position).filter(|it| it.has_models()).map(plans).transpose()?;
        let people = ground.each_projected(|id| ground.base.areas[id].population.clone());
        Ok(Self { ground, estimated, whole: scenario, own, people })
    }

    /// None if they are just the whole's.
    pub fn vitals(&self, id: AreaId, step: usize, whole: &VitalRates) -> Option<VitalRates> {
        let areas = self.ground.areas();
        let own = self.own.as_ref();
        let table = own
            .filter(|it| *it.scenario.has_mortality.of(areas, id))
            .map(|it| it.vitals.mortality.rates(id, step))
            .or_else(|| {
                let contrast =
                    self.estimated.mortality.of(self.whole.mortality.of(areas, id).smoothing)[id].as_ref()?;
                Some(LifeTable::from_observed_rates(&contrast.applied_to(&whole.table.observed_rates())))
            });
        let fertility = own
            .filter(|it| *it.scenario.has_fertility.of(areas, id))
            .map(|it| it.vitals.fertility.rates(id, step))
            .or_else(|| {
                let contrast =
                    self.estimated.fertility.of(self.whole.fertility.of(areas, id).smoothing)[id].as_ref()?;
                Some(FertilityRates(contrast.applied_to(&whole.fertility.0)))
            });
        (table.is_some() || fertility.is_some()).then(|| {
            VitalRates::new(
                table.unwrap_or_else(|| whole.table.clone()),
                fertility.unwrap_or_else(|| whole.fertility.clone()),
            )
        })
    }

    /// With accounts only where it has a model of migration.
    pub fn own_ledger(&self, step: usize, vitals: &PerArea<Option<VitalRates>>) -> Option<MigrationLedger> {
        let OwnPlans { scenario, recommended, migration, .. } = self.own.as_ref()?;
        let conditions = Conditions {
            ground: self.ground,
            scenario: &scenario.models,
            step,
            vitals,
            recommended_plans: recommended,
        };
        let mut ledger = migration.ledger(&Start::new(conditions, &self.people, None));
        let areas = self.ground.areas();
        ledger
            .accounts
            .change_in_parallel(|id, account| drop(account.take_if(|_| !*scenario.has_migration.of(areas, id))));
        Some(ledger)
    }

    pub fn has_own_migrant_ages(&self, id: AreaId) -> bool {
        self.ground.base.areas[id].has_own_migrant_ages
    }

    /// Its net migrants in the window, if anything tells them from the whole's.
    pub fn base_migration(&self, id: AreaId) -> Option<&NetMigration> {
        let area = &self.ground.base.areas[id];
        area.migration_observed_in
            .map(|_| &area.rates(self.whole.migration.of(self.ground.areas(), id).smoothing).migration)
    }
}
