//! What a model of mortality has to do.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use crate::error::Result;
use crate::model::area::AreaId;
use crate::model::assumption::carried::AnchorPaths;
use crate::model::assumption::plan::RatePath;
use crate::model::assumption::scope::Scope;
use crate::model::estimate::Rates;
use crate::model::evidence::Inputs;
use crate::model::finding::Finding;
use crate::model::grid::BySexAge;
use crate::model::mortality::LifeTable;
use crate::model::mortality::forecast::Forecast;
use crate::model::mortality::surface::Surface;

pub trait MortalityModel: Debug + Send + Sync + RefUnwindSafe {
    /// Works out once what the areas of the scope share.
    fn prepare<'a>(&'a self, scope: Scope<'a>, findings: &mut Vec<Finding>) -> Result<RatePath<'a, LifeTable>>;

    /// Whether it sets figures for calendar years, which in a back-test may hold hindsight.
    fn has_dated_figures(&self) -> bool;

    /// One area's fit and forecast. None if the model is not fitted to a history.
    fn forecast(&self, _: Inputs, _: AreaId, _: &mut Vec<Finding>) -> Option<Result<FittedForecast>> {
        None
    }
}

pub struct FittedForecast {
    pub history: Surface,
    pub forecast: Forecast,
}

/// The life tables of the areas of a scope, from the death rates of their anchors.
pub fn carried_down(scope: Scope<'_>, paths: AnchorPaths) -> RatePath<'_, LifeTable> {
    Box::new(move |id, step| LifeTable::from_observed_rates(&paths.carry(&scope, id, step)))
}

pub fn death_rates_in(rates: &Rates) -> BySexAge {
    rates.mortality.observed_rates()
}
