//! `constant`, `decay` and `none`: the window's net migrants, times a factor.

use super::model::{MigrationModel, MigrationPath};
use super::origins::window_moves_within;
use super::others::{Linkage, Others};
use crate::error::Result;
use crate::model::assumption::scope::Scope;
use crate::model::finding::Finding;
use crate::model::migration::{Account, Decay};

#[derive(Debug)]
pub enum BaseCounts {
    Constant,
    Decaying(Decay),
    None,
}

impl MigrationModel for BaseCounts {
    fn prepare<'a>(&'a self, scope: &Scope<'a>, others: &Others, _: &mut Vec<Finding>) -> Result<MigrationPath<'a>> {
        let within = window_moves_within(scope, others);
        Ok(Box::new(move |scope, start, ledger| {
            let factor = self.share_of_base(scope.elapsed_in(start.step()));
            ledger.enter(scope, |id| {
                let net = scope.base_rates(id).migration.scaled(factor);
                Some(match within[id].as_ref().map(|within| within.scaled(factor)) {
                    Some(within) => Account::of_net(&within, net.less(&within)),
                    None => Account::from_outside(net),
                })
            });
        }))
    }

    fn share_of_base(&self, elapsed: f64) -> f64 {
        match self {
            Self::Constant => 1.0,
            Self::Decaying(decay) => decay.factor(elapsed),
            Self::None => 0.0,
        }
    }

    fn has_dated_figures(&self) -> bool {
        false
    }

    fn linkage(&self) -> Linkage {
        if matches!(self, Self::None) { Linkage::NobodyMoves } else { Linkage::NetCounts }
    }
}
