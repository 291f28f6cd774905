//! `table`: rates by age that are given by year.

use super::history::given_fertility;
use super::model::FertilitySource;
use crate::error::Result;
use crate::model::area::{AreaId, Hierarchy};
use crate::model::assumption::carried::Anchoring;
use crate::model::evidence::{Inputs, Observations};
use crate::model::fertility::FertilityRates;
use crate::model::fertility::by_order::FertilityHistory;
use crate::model::grid::Period;

#[derive(Debug, Clone)]
pub struct GivenFertility(pub Observations);

impl FertilitySource for GivenFertility {
    fn yearly(&self, inputs: Inputs, _: &FertilityRates, id: AreaId, years: Period) -> Result<FertilityHistory> {
        let given = given_fertility(inputs.areas, id, &[&self.0])?;
        Ok(years.years().map(|year| (year, given.in_year(year.into()))).collect())
    }

    fn has_dated_figures(&self) -> bool {
        true
    }

    fn anchoring(&self, _: &Hierarchy) -> Anchoring<'_> {
        Anchoring::ByRows(&self.0)
    }
}
