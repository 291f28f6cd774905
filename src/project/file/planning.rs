//! What planners add to a scenario: constraints and known developments.

use std::sync::Arc;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::common::{AreaCode, CalendarYear};
use super::table::TableFiles;
use crate::error::Result;
use crate::input::age_range;
use crate::model::evidence::TableKind;
use crate::model::grid::{Period, Timeline};
use crate::model::scenario::{AgeWeight, Constraint, Development, FAMILIES, FLATS, Origin, SENIORS, STUDENTS};
use crate::project::context::Context;
use crate::project::keys::{OneOrMany, Placed};

/// One of table, area and level.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "constraint", extend("minProperties" = 1, "maxProperties" = 1))]
pub struct ConstraintKeys {
    /// Populations, in total or by sex and age.
    table: Option<TableFiles>,
    /// These areas are projected as wholes, and their parts are scaled to the result.
    area: Option<OneOrMany<AreaCode>>,
    /// The same for all areas of a level.
    level: Option<Placed<String>>,
}

impl Placed<ConstraintKeys> {
    pub fn constraint(&self, context: Context) -> Result<Constraint> {
        let areas = context.areas;
        match (&self.table, &self.area, &self.level) {
            (Some(table), None, None) => Ok(Constraint::Table(Arc::new(table.read(TableKind::Population, context)?))),
            (None, Some(codes), None) => codes.try_map(|code| code.area(areas)).map(Constraint::OwnProjection),
            (None, None, Some(level)) => {
                let level = level.among(&areas.levels())?;
                Ok(Constraint::OwnProjection(areas.ids().filter(|&id| areas[id].level == level).collect()))
            }
            _ => Err(self.error("a constraint has one of `table`, `area` and `level`")),
        }
    }
}

/// People who move into new housing, on top of the scenario's migration.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "development")]
pub struct DevelopmentKeys {
    area: AreaCode,
    /// A year, or the first and the last.
    years: Placed<OneOrMany<Placed<CalendarYear>>>,
    #[schemars(range(min = 0, max = 1e8))]
    people: Option<f64>,
    /// With people_per_dwelling, in place of people.
    #[schemars(range(min = 0, max = 1e8))]
    dwellings: Option<f64>,
    #[schemars(range(min = 0.1, max = 20))]
    people_per_dwelling: Option<f64>,
    /// The ages of the people; by default families.
    profile: Option<Profile>,
    /// The rest of the parent area, or outside the project.
    from: Placed<OriginKey>,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(inline)]
enum OriginKey {
    Parent,
    Outside,
}

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
#[schemars(inline)]
pub enum Profile {
    Named(ProfileName),
    /// Weights by age, such as { "0-14" = 25, "25-44" = 75 }.
    Weights(Placed<IndexMap<String, Placed<Weight>>>),
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(inline)]
pub enum ProfileName {
    Families,
    Flats,
    Students,
    Seniors,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[schemars(inline)]
pub struct Weight(#[schemars(range(min = 0, max = 1e9))] f64);

impl Placed<DevelopmentKeys> {
    pub fn development(&self, context: Context) -> Result<Development> {
        let people = self.number_of_people()?;
        let years = self.period(context.timeline)?;
        let area = self.area.area(context.areas)?;
        let origin = match self.from.value {
            OriginKey::Outside => Origin::OutsideProject,
            OriginKey::Parent if context.areas.has_neighbours(area) => Origin::RestOfParent,
            OriginKey::Parent => {
                return Err(self
                    .from
                    .error(format!("there is no other area around {} to draw people from", context.areas[area])));
            }
        };
        let profile = self.profile.as_ref().unwrap_or(&Profile::Named(ProfileName::Families)).weights()?;
        Ok(Development { area, years, people, profile, origin })
    }

    fn number_of_people(&self) -> Result<f64> {
        match (self.people, self.dwellings, self.people_per_dwelling) {
            (Some(people), None, None) => Ok(people),
            (None, Some(dwellings), Some(people_per_dwelling)) => Ok(dwellings * people_per_dwelling),
            (None, Some(_), None) => Err(self.error("`developments` needs `people_per_dwelling`")),
            _ => Err(self.error("a development has either `people`, or `dwellings` and `people_per_dwelling`")),
        }
    }

    fn period(&self, timeline: &Timeline) -> Result<Period> {
        match self.years.try_map(|year| year.within(timeline.base_year..=timeline.end_year - 1))?[..] {
            [year] => Ok(Period::of_year(year)),
            [first, last] if first <= last => Ok(Period { first, last }),
            _ => Err(self.years.must_be("a year, or a first and a last year")),
        }
    }
}

impl Profile {
    pub fn weights(&self) -> Result<Vec<AgeWeight>> {
        let by_age = match self {
            Self::Named(ProfileName::Families) => return Ok(FAMILIES.into()),
            Self::Named(ProfileName::Flats) => return Ok(FLATS.into()),
            Self::Named(ProfileName::Students) => return Ok(STUDENTS.into()),
            Self::Named(ProfileName::Seniors) => return Ok(SENIORS.into()),
            Self::Weights(by_age) => by_age,
        };
        let mut weights = Vec::new();
        for (ages, weight) in by_age.iter() {
            weights.push(AgeWeight { ages: weight.placing(age_range(ages))?, weight: weight.value.0 });
        }
        if weights.iter().any(|it| it.weight > 0.0) {
            Ok(weights)
        } else {
            Err(by_age.must_be("weights by age, not all zero"))
        }
    }
}
