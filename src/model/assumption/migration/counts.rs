//! `constant`, `decay` and `none`: the window's net migrants, times a factor.

use super::model::{MigrationModel, MigrationPath};
use crate::error::Result;
use crate::model::assumption::scope::Scope;
use crate::model::migration::{Decay, NetMigration};

#[derive(Debug)]
pub enum BaseCounts {
    Constant,
    Decaying(Decay),
    None,
}

impl MigrationModel for BaseCounts {
    fn prepare<'a>(&'a self, _: &Scope<'a>) -> Result<MigrationPath<'a>> {
        Ok(Box::new(|scope, start| {
            let elapsed = scope.elapsed_in(start.step());
            scope.each_area(|id| match self {
                Self::Constant => scope.base_rates(id).migration.clone(),
                Self::Decaying(decay) => scope.base_rates(id).migration.scaled(decay.factor(elapsed)),
                Self::None => NetMigration::none(scope.ground.base.grid),
            })
        }))
    }

    fn has_dated_figures(&self) -> bool {
        false
    }
}
