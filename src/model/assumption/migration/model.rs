//! What a model of migration has to do.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use crate::error::Result;
use crate::model::area::PerArea;
use crate::model::assumption::ground::Ground;
use crate::model::assumption::scope::Scope;
use crate::model::migration::{ByCohort, NetMigration};
use crate::model::scenario::{Assumption, ByArea};

pub trait MigrationModel: Debug + Send + Sync + RefUnwindSafe {
    /// Works out once what the areas of the scope share.
    fn prepare<'a>(&'a self, scope: &Scope<'a>) -> Result<MigrationPath<'a>>;

    /// Whether it sets figures for calendar years, which in a back-test may hold hindsight.
    fn has_dated_figures(&self) -> bool;
}

/// The net migrants in a step of all areas of the scope, in its order.
pub type MigrationPath<'a> = Box<dyn Fn(&Scope, &dyn StepStart) -> Vec<NetMigration> + Sync + 'a>;

/// What migration may depend on. It is worked out only if a model asks for it.
pub trait StepStart {
    /// Counted from 0.
    fn step(&self) -> usize;
    fn at_risk(&self) -> &AtRisk;
    fn outlooks(&self) -> &PerArea<Option<Outlook>>;
}

/// Each projected area's survivors in a step, had nobody moved.
pub type AtRisk = PerArea<Option<ByCohort>>;

/// An area's people at the start of the step, and their natural change under the recommended fertility and mortality.
///
/// A scenario's own are not used here, or migration would make up for whatever it changed.
#[derive(Clone, Copy)]
pub struct Outlook {
    pub people: f64,
    pub natural_change: f64,
}

/// The migration of all projected areas, whichever model each of them has.
pub struct MigrationPlan<'a> {
    ground: Ground<'a>,
    paths: Vec<(Scope<'a>, MigrationPath<'a>)>,
}

impl<'a> MigrationPlan<'a> {
    pub fn new(ground: Ground<'a>, assumptions: &'a ByArea<Assumption<Arc<dyn MigrationModel>>>) -> Result<Self> {
        let mut paths = Vec::new();
        for (scope, model) in Scope::all(ground, assumptions) {
            let path = model.prepare(&scope)?;
            paths.push((scope, path));
        }
        Ok(Self { ground, paths })
    }

    pub fn migrants(&self, start: &dyn StepStart) -> PerArea<Option<NetMigration>> {
        let mut all = PerArea::new(self.ground.areas(), |_| None);
        for (scope, path) in &self.paths {
            for (&id, migrants) in scope.areas.iter().zip(path(scope, start)) {
                all[id] = Some(migrants);
            }
        }
        all
    }
}
