//! `decline`, which is also the recommended model.

use super::model::MortalityModel;
use crate::error::Result;
use crate::model::assumption::plan::RatePath;
use crate::model::assumption::scope::Scope;
use crate::model::finding::Finding;
use crate::model::mortality::{Decline, LifeTable};

impl MortalityModel for Decline {
    fn prepare<'a>(&'a self, scope: Scope<'a>, _: &mut Vec<Finding>) -> Result<RatePath<'a, LifeTable>> {
        Ok(Box::new(move |id, step| self.table(&scope.base_rates(id).mortality, scope.elapsed_in(step))))
    }

    fn has_dated_figures(&self) -> bool {
        false
    }
}
