//! `linear`: CZSO's method of 2023, a straight line for each age and order to a given schedule.

use super::history::{OfOrder, given_fertility, observed_fertility};
use super::model::FertilitySource;
use crate::error::Result;
use crate::model::area::{AreaId, Hierarchy};
use crate::model::assumption::carried::Anchoring;
use crate::model::evidence::{Inputs, Observations};
use crate::model::fertility::FertilityRates;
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
    fn yearly(&self, inputs: Inputs, own: &FertilityRates, id: AreaId, years: Period) -> Result<FertilityHistory> {
        let target = self.target(inputs.areas, id)?;
        let latest = self.births_by_order().and_then(|births| observed_fertility(inputs, id, Some(births)).pop_last());
        let (since, start) = match latest {
            Some((year, rates)) => (f64::from(year), rates),
            None => (inputs.timeline.window.centre() - 0.5, OrderRates::of_orders(std::slice::from_ref(own))),
        };
        let progress = |year: Year| ratio(f64::from(year) - since, f64::from(self.target_year) - since).unwrap_or(1.0);
        Ok(years.years().map(|year| (year, start.blend(&target, progress(year).clamp(0.0, 1.0)))).collect())
    }

    fn has_dated_figures(&self) -> bool {
        true
    }

    fn anchoring(&self, areas: &Hierarchy) -> Anchoring<'_> {
        if self.only_owner(areas).is_some() { Anchoring::Set } else { Anchoring::BySchedule(&self.schedule[0].table) }
    }

    fn births_by_order(&self) -> Option<&[OfOrder]> {
        self.births.as_deref()
    }
}

impl Linear {
    /// A schedule for just one area serves all, as that of a country which is further on may.
    fn only_owner(&self, areas: &Hierarchy) -> Option<AreaId> {
        let mut owners = areas.ids().filter(|&id| !self.schedule[0].table.of(id).is_empty());
        owners.next().filter(|_| owners.next().is_none())
    }

    fn target(&self, areas: &Hierarchy, id: AreaId) -> Result<OrderRates> {
        let tables: Vec<&Observations> = self.schedule.iter().map(|order| &order.table).collect();
        let nearest = || areas.lineage(id).find(|&id| !tables[0].of(id).is_empty());
        let owner = self.only_owner(areas).or_else(nearest).unwrap_or(id);
        let given = given_fertility(areas, owner, &tables)?.in_year(self.target_year.into());
        Ok(self.target_tfr.map_or(given.clone(), |total| given.at_total(total)))
    }
}
