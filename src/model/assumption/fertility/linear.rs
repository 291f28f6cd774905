//! `linear`: CZSO's method of 2023, a straight line for each age and order to a given schedule.

use super::history::{OfOrder, given_fertility, observed_fertility};
use super::model::FertilitySource;
use crate::error::Result;
use crate::model::area::{AreaId, Hierarchy};
use crate::model::estimate::Base;
use crate::model::evidence::{Inputs, Observations};
use crate::model::fertility::by_order::{FertilityHistory, OrderRates};
use crate::model::grid::{Blend, Period, Year};
use crate::model::numeric::ratio;

#[derive(Debug, Clone)]
pub struct Linear {
    /// At least one order.
    pub schedule: Vec<OfOrder>,
    pub target_year: Year,
    pub target_tfr: Option<f64>,
    pub births: Option<Vec<OfOrder>>,
}

impl FertilitySource for Linear {
    fn yearly(&self, inputs: Inputs, base: &Base, id: AreaId, years: Period) -> Result<FertilityHistory> {
        let target = self.target(inputs.areas, id)?;
        let latest = self.births_by_order().and_then(|births| observed_fertility(inputs, id, Some(births)).pop_last());
        let (since, start) = match latest {
            Some((year, rates)) => (f64::from(year), rates),
            None => {
                let observed = std::slice::from_ref(&base.areas[id].observed.fertility);
                (inputs.timeline.window.centre() - 0.5, OrderRates::of_orders(observed))
            }
        };
        let progress = |year: Year| ratio(f64::from(year) - since, f64::from(self.target_year) - since).unwrap_or(1.0);
        Ok(years.years().map(|year| (year, start.blend(&target, progress(year).clamp(0.0, 1.0)))).collect())
    }

    fn has_dated_figures(&self) -> bool {
        true
    }

    fn births_by_order(&self) -> Option<&[OfOrder]> {
        self.births.as_deref()
    }
}

impl Linear {
    /// The schedule may be any area's, such as a country that is further on.
    fn target(&self, areas: &Hierarchy, id: AreaId) -> Result<OrderRates> {
        let tables: Vec<&Observations> = self.schedule.iter().map(|order| &order.table).collect();
        let owner = [id].into_iter().chain(areas.ids()).find(|&id| !tables[0].of(id).is_empty()).unwrap_or(id);
        let given = given_fertility(areas, owner, &tables)?.in_year(self.target_year.into());
        Ok(self.target_tfr.map_or(given.clone(), |total| given.at_total(total)))
    }
}
