//! `decline`, which is also the recommended model.

use super::model::MortalityModel;
use crate::error::Result;
use crate::model::assumption::plan::RatePath;
use crate::model::assumption::scope::Scope;
use crate::model::finding::Finding;
use crate::model::mortality::{Decline, LifeTable};

impl MortalityModel for Decline {
    fn prepare<'a>(&'a self, scope: Scope<'a>, _: &mut Vec<Finding>) -> Result<RatePath<'a, LifeTable>> {
        let factors = scope.each_step(|elapsed| self.factors(elapsed));
        Ok(Box::new(move |id, step| scope.base_rates(id).mortality.with_probabilities_times(factors[step])))
    }

    fn has_dated_figures(&self) -> bool {
        false
    }
}
