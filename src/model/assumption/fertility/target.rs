//! `target`: a TFR or a mean age at childbearing that is to be met.

use super::model::FertilitySource;
use crate::error::{Error, Result};
use crate::model::area::AreaId;
use crate::model::evidence::Inputs;
use crate::model::fertility::by_order::{FertilityHistory, OrderRates};
use crate::model::fertility::{FertilityRates, standard};
use crate::model::grid::{Dated, Period};

/// What is not set stays as in the window.
#[derive(Debug, Clone)]
pub struct FertilityTarget {
    pub tfr: Option<Dated<f64>>,
    pub mean_age: Option<Dated<f64>>,
}

impl FertilitySource for FertilityTarget {
    fn yearly(&self, inputs: Inputs, own: &FertilityRates, id: AreaId, years: Period) -> Result<FertilityHistory> {
        let mut path = FertilityHistory::new();
        for year in years.years() {
            let total = self.tfr.as_ref().map_or(own.total(), |tfr| tfr.in_year(year.into()));
            let mut rates = own.at_total(total).unwrap_or_else(|| standard::rates(own.0.grid(), total));
            if let Some(mean_age) = &self.mean_age {
                rates = rates.at_mean_age(mean_age.in_year(year.into())).ok_or_else(|| {
                    let area = &inputs.areas[id];
                    Error::new(format!("the age pattern of {area} cannot be moved to the mean age set for {year}"))
                })?;
            }
            path.insert(year, OrderRates::of_orders(&[rates]));
        }
        Ok(path)
    }

    fn has_dated_figures(&self) -> bool {
        true
    }
}
