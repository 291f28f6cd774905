//! The model of a scenario that has a plan. By itself it is its trend; `led/` then fills the plan.

use std::sync::Arc;

use super::led::LedPlan;
use super::model::{MigrationModel, MigrationPath};
use super::others::{Linkage, Others};
use crate::error::Result;
use crate::model::assumption::scope::Scope;
use crate::model::finding::Finding;

#[derive(Debug)]
pub struct PlanLed {
    pub trend: Arc<dyn MigrationModel>,
    pub plan: LedPlan,
}

impl MigrationModel for PlanLed {
    fn prepare<'a>(
        &'a self,
        scope: &Scope<'a>,
        others: &Others,
        findings: &mut Vec<Finding>,
    ) -> Result<MigrationPath<'a>> {
        self.trend.prepare(scope, others, findings)
    }

    fn has_dated_figures(&self) -> bool {
        true
    }

    fn linkage(&self) -> Linkage {
        self.trend.linkage()
    }

    fn share_of_base(&self, elapsed: f64) -> f64 {
        self.trend.share_of_base(elapsed)
    }

    fn plan(&self) -> Option<&LedPlan> {
        Some(&self.plan)
    }
}
