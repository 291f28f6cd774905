//! `converge`.

use super::model::FertilityModel;
use crate::error::Result;
use crate::model::area::AreaId;
use crate::model::assumption::plan::RatePath;
use crate::model::assumption::scope::Scope;
use crate::model::fertility::{Converge, FertilityRates};
use crate::model::finding::Finding;

impl FertilityModel for Converge {
    fn prepare<'a>(&'a self, scope: Scope<'a>, _: &mut Vec<Finding>) -> Result<RatePath<'a, FertilityRates>> {
        Ok(Box::new(move |id, step| {
            let reference = self.reference.unwrap_or_else(|| scope.ground.areas().root_of(id));
            let base_of = |id: AreaId| &scope.base_rates(id).fertility;
            self.rates(base_of(id), base_of(reference), &scope.ground.timeline(), scope.elapsed_in(step))
        }))
    }

    fn has_dated_figures(&self) -> bool {
        false
    }
}
