//! What a model of migration has to do.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use super::led::LedPlan;
use super::ledger::MigrationLedger;
use super::others::{Linkage, Others};
use super::start::StepStart;
use crate::error::Result;
use crate::model::assumption::scope::Scope;
use crate::model::finding::Finding;

pub trait MigrationModel: Debug + Send + Sync + RefUnwindSafe {
    /// Works out once what the areas of the scope share.
    fn prepare<'a>(
        &'a self,
        scope: &Scope<'a>,
        others: &Others,
        findings: &mut Vec<Finding>,
    ) -> Result<MigrationPath<'a>>;

    /// Whether it sets figures for calendar years, which in a back-test may hold hindsight.
    fn has_dated_figures(&self) -> bool;

    fn linkage(&self) -> Linkage;

    /// How much is left of each group's net migrants in the window, Δ years on. The rest of the model's falls on all groups.
    fn share_of_base(&self, _elapsed: f64) -> f64 {
        1.0
    }

    /// What is to be filled on top of its own migrants.
    fn plan(&self) -> Option<&LedPlan> {
        None
    }
}

/// Enters the accounts of the scope's areas for a step.
pub type MigrationPath<'a> = Box<dyn Fn(&Scope, &dyn StepStart, &mut MigrationLedger) + Send + Sync + 'a>;
