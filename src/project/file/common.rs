//! Values that several keys take.

use std::ops::RangeInclusive;
use std::sync::Arc;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::error::{Location, Result};
use crate::model::area::{AreaId, Hierarchy};
use crate::model::assumption::Carried;
use crate::model::grid::{Dated, Period, YEARS, Year};
use crate::model::scenario::{Difference, FittedYears};
use crate::project::context::Context;
use crate::project::keys::{Code, Placed};

#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "year")]
pub struct CalendarYear(#[schemars(range(min = *YEARS.start(), max = *YEARS.end()))] pub Year);

impl Placed<CalendarYear> {
    pub fn within(&self, years: RangeInclusive<Year>) -> Result<Year> {
        let CalendarYear(year) = self.value;
        let expected = || self.must_be(&format!("a whole number from {} to {}", years.start(), years.end()));
        years.contains(&year).then_some(year).ok_or_else(expected)
    }

    pub fn not_before(&self, earliest: Year) -> Result<Year> {
        self.within(earliest..=*YEARS.end())
    }
}

/// For a key that may be left out.
pub fn not_before(year: &Option<Placed<CalendarYear>>, earliest: Year) -> Result<Option<Year>> {
    year.as_ref().map(|year| year.not_before(earliest)).transpose()
}

/// In years.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "half_life")]
pub struct HalfLife(#[schemars(range(min = 0.01, max = 1e9))] pub f64);

pub fn difference(half_life: Option<HalfLife>) -> Difference {
    half_life.map_or(Difference::Kept, |HalfLife(half_life)| Difference::Fading { half_life })
}

pub type AreaCode = Placed<Code>;

impl AreaCode {
    pub fn area(&self, areas: &Hierarchy) -> Result<AreaId> {
        self.placing(areas.require(&self.to_string()))
    }
}

/// For a key that may be left out.
pub fn named_area(code: &Option<AreaCode>, areas: &Hierarchy) -> Result<Option<AreaId>> {
    code.as_ref().map(|code| code.area(areas)).transpose()
}

/// One number for all years, or figures by year such as { 2020 = 1.69, 2050 = 1.74 }.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
#[schemars(inline)]
pub enum ByYear<T> {
    Always(T),
    InYears(Placed<IndexMap<String, Placed<T>>>),
}

impl<T: Copy + Into<f64>> ByYear<T> {
    pub fn dated(&self) -> Result<Dated<f64>> {
        let by_year = match self {
            Self::Always(value) => return Ok(Dated::always((*value).into())),
            Self::InYears(by_year) => by_year,
        };
        let mut values = Vec::new();
        for (key, value) in by_year.iter() {
            let year = key.parse().ok().filter(|year| YEARS.contains(year));
            let year = year.ok_or_else(|| value.error(format!("\"{key}\" is not a year")))?;
            values.push((Period::of_year(year), value.value.into()));
        }
        Dated::new(values).ok_or_else(|| by_year.must_be("values by year, such as { 2030 = 1.6 }"))
    }
}

/// The keys of a model that is set or fitted for one area and carried down.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(description = "")]
pub struct CarriedKeys {
    /// The area that the model is set or fitted for; by default the one that it is written for.
    pub on: Option<AreaCode>,
    /// Smaller areas lose their difference from that area at this pace; by default they keep it.
    pub difference_half_life: Option<HalfLife>,
}

impl CarriedKeys {
    pub fn carrying<S>(&self, source: S, context: Context, location: Location) -> Result<Arc<Carried<S>>> {
        let on = named_area(&self.on, context.areas)?;
        Ok(Arc::new(Carried { source, on, difference: difference(self.difference_half_life), location }))
    }
}

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
pub struct HistoryKeys {
    /// The first year of the history that the model is fitted to.
    first_year: Option<CalendarYear>,
    /// Its last year; by default the one before the base.
    last_year: Option<CalendarYear>,
}

impl HistoryKeys {
    pub fn years(&self) -> FittedYears {
        FittedYears { first_year: self.first_year.map(|year| year.0), last_year: self.last_year.map(|year| year.0) }
    }
}
