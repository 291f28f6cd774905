//! `table`: rates by age that are given by year.

use super::history::given_fertility;
use super::model::FertilitySource;
use crate::error::Result;
use crate::model::area::AreaId;
use crate::model::estimate::Base;
use crate::model::evidence::{Inputs, Observations};
use crate::model::fertility::by_order::FertilityHistory;
use crate::model::grid::Period;

#[derive(Debug, Clone)]
pub struct GivenFertility(pub Observations);

impl FertilitySource for GivenFertility {
    fn yearly(&self, inputs: Inputs, _: &Base, id: AreaId, years: Period) -> Result<FertilityHistory> {
        let given = given_fertility(inputs.areas, id, &[&self.0])?;
        Ok(years.years().map(|year| (year, given.in_year(year.into()))).collect())
    }

    fn has_dated_figures(&self) -> bool {
        true
    }

    fn table(&self) -> Option<&Observations> {
        Some(&self.0)
    }
}
