//! `rates`: a share of each cohort moves within the country, and migration from abroad comes on top.

use super::exchange::Exchange;
use super::model::{MigrationModel, MigrationPath};
use crate::error::Result;
use crate::model::area::AreaId;
use crate::model::assumption::scope::Scope;
use crate::model::evidence::Moves;
use crate::model::migration::{Decay, NetMigration};

#[derive(Debug)]
pub struct MovingRates {
    /// Of migration from abroad; none if it stays as it was.
    pub international: Option<Decay>,
    /// Without one, moves go through a pool.
    pub matrix: Option<Moves>,
}

impl MigrationModel for MovingRates {
    fn prepare<'a>(&'a self, scope: &Scope<'a>) -> Result<MigrationPath<'a>> {
        let exchange = match &self.matrix {
            Some(moves) => Exchange::along_matrix(scope.ground, scope.smoothing, moves)?,
            None => Exchange::as_in_window(scope.ground, scope.smoothing),
        };
        Ok(Box::new(move |scope, start| {
            let grid = scope.ground.base.grid;
            let at_risk = start.at_risk();
            let internal = exchange.internal(scope.ground, at_risk);
            let factor = self.international.as_ref().map_or(1.0, |decay| decay.factor(scope.elapsed_in(start.step())));
            let migrants = |id: AreaId| {
                let mut net = internal[id].clone()?;
                net.add_scaled(&exchange.foreign(id, at_risk[id].as_ref()?, grid)?, factor);
                Some(net.migrants())
            };
            scope.each_area(|id| migrants(id).unwrap_or_else(|| NetMigration::none(grid)))
        }))
    }

    fn has_dated_figures(&self) -> bool {
        false
    }
}
