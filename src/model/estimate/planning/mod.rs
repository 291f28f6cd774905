//! How people use dwellings and jobs at the base date, and who lives outside households.

mod institutions;
mod schedules;
mod stock;
mod usage;

pub use institutions::Institutions;
pub use usage::Usage;

use super::age_rates::AgeRates;
use super::area_base::AreaBase;
use crate::error::Result;
use crate::model::area::PerArea;
use crate::model::evidence::Inputs;
use crate::model::finding::Finding;

#[derive(Debug, Clone, Default)]
pub struct Planning {
    pub institutions: Option<Institutions>,
    /// Households, and the dwellings that they live in.
    pub housing: Option<Usage>,
    /// The labour force, and the jobs in its area.
    pub labour: Option<Usage>,
    pub production: Option<AgeRates>,
    pub consumption: Option<AgeRates>,
}

impl Planning {
    pub fn new(inputs: Inputs, bases: &PerArea<AreaBase>, findings: &mut Vec<Finding>) -> Result<Self> {
        let tables = inputs.planning;
        let institutions = Institutions::new(inputs, bases, findings)?;
        let weights = |table| AgeRates::new(Some(table), inputs.areas, bases);
        Ok(Self {
            housing: tables
                .has_housing()
                .then(|| Usage::of_dwellings(inputs, bases, institutions.clone(), findings))
                .transpose()?,
            labour: tables.has_labour().then(|| Usage::of_jobs(inputs, bases, findings)),
            institutions,
            production: tables.production.as_ref().map(weights),
            consumption: tables.consumption.as_ref().map(weights),
        })
    }
}
