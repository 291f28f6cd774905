//! `trend`: CZSO's method of 2018.

use super::history::{OfOrder, observed_fertility};
use super::model::FertilitySource;
use crate::error::Result;
use crate::model::area::{AreaId, Hierarchy};
use crate::model::assumption::carried::Anchoring;
use crate::model::estimate::Series;
use crate::model::evidence::Inputs;
use crate::model::fertility::FertilityRates;
use crate::model::fertility::by_order::{FertilityHistory, logarithmic_trend};
use crate::model::grid::{Period, Year};
use crate::model::scenario::FittedYears;

/// The paper fits its trend to thirteen years.
const USUAL_YEARS: Year = 13;
const FEWEST_YEARS: usize = 3;

#[derive(Debug, Clone)]
pub struct Trend {
    pub years: FittedYears,
    /// The rates are held from this year on.
    pub until: Year,
    pub births: Option<Vec<OfOrder>>,
}

impl Trend {
    /// CZSO's trends end this long after the last observation.
    pub const USUAL_YEARS_AHEAD: Year = 32;
}

impl FertilitySource for Trend {
    fn yearly(&self, inputs: Inputs, _: &FertilityRates, id: AreaId, years: Period) -> Result<FertilityHistory> {
        let fitted_years = self.years.before(inputs.timeline.base_year);
        let mut history = observed_fertility(inputs, id, self.births_by_order());
        history.retain(|&year, _| fitted_years.contains(year));
        let first = self.years.first_year.or(history.last_key_value().map(|(last, _)| last - USUAL_YEARS + 1));
        history.retain(|&year, _| Some(year) >= first);
        let path: Option<FertilityHistory> =
            years.years().map(|year| Some((year, logarithmic_trend(&history, self.until, year)?))).collect();
        path.filter(|_| history.len() >= FEWEST_YEARS)
            .ok_or_else(|| Series::of(inputs, id, fitted_years).lacks("three years of births"))
    }

    fn has_dated_figures(&self) -> bool {
        false
    }

    fn anchoring(&self, _: &Hierarchy) -> Anchoring<'_> {
        Anchoring::FittedToHistory
    }

    fn births_by_order(&self) -> Option<&[OfOrder]> {
        self.births.as_deref()
    }
}
