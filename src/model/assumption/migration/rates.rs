//! `rates`: a share of each cohort moves within the country, and migration from abroad comes on top.

use super::exchange::Exchange;
use super::matrix::Matrix;
use super::model::{MigrationModel, MigrationPath};
use super::others::{Linkage, Others};
use super::start::StepStart;
use crate::error::Result;
use crate::model::assumption::scope::Scope;
use crate::model::evidence::Moves;
use crate::model::finding::Finding;
use crate::model::migration::Decay;

#[derive(Debug)]
pub struct MovingRates {
    /// Of migration from abroad; none if it stays as it was.
    pub international: Option<Decay>,
    /// Without one, moves go through a pool.
    pub matrix: Option<Moves>,
}

impl MigrationModel for MovingRates {
    fn prepare<'a>(
        &'a self,
        scope: &Scope<'a>,
        others: &Others,
        findings: &mut Vec<Finding>,
    ) -> Result<MigrationPath<'a>> {
        if let Some(moves) = &self.matrix {
            let matrix = Matrix::new(scope, moves, others, findings)?;
            return Ok(Box::new(move |scope, start, ledger| {
                matrix.enter(scope, start.at_risk(), self.abroad_left(scope, start), ledger);
            }));
        }
        let exchange = Exchange::as_in_window(scope.ground, scope.smoothing);
        Ok(Box::new(move |scope, start, ledger| {
            let ground = scope.ground;
            let (mut draft, _) = exchange.begin(ground, start, |_, _| ());
            draft.moves.rows().change_in_parallel(|id, moves| {
                exchange.take_from_pool(ground, id, moves, &draft.nations[&ground.areas().root_of(id)]);
                moves.add(&draft.foreign.of(id));
            });
            exchange.enter(scope, draft, self.abroad_left(scope, start), ledger);
        }))
    }

    fn has_dated_figures(&self) -> bool {
        false
    }

    fn linkage(&self) -> Linkage {
        Linkage::Exchange
    }
}

impl MovingRates {
    fn abroad_left(&self, scope: &Scope, start: &dyn StepStart) -> f64 {
        self.international.as_ref().map_or(1.0, |decay| decay.factor(scope.elapsed_in(start.step())))
    }
}
