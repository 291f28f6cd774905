//! The top of the project file, with `[data]` and `[output]`.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::boundaries::BoundaryKeys;
use super::common::{AreaCode, CalendarYear};
use super::derived::DerivedKeys;
use super::group::GroupKeys;
use super::grouping::GroupingKeys;
use super::scenario::ScenarioKeys;
use super::table::TableFiles;
use crate::error::Result;
use crate::model::area::Hierarchy;
use crate::model::evidence::{PlanningTables, SeriesBreak, TableKind};
use crate::model::grid::{AgeGrid, Year};
use crate::project::context::Context;
use crate::project::keys::{Apart, Code, OneOrMany, Placed};

pub const FORMAT: i64 = 1;

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[schemars(title = "Kohorta project, format 1")]
pub struct ProjectFile {
    /// The version of this format.
    #[serde(rename = "format")]
    #[schemars(extend("enum" = [FORMAT]))]
    _format: Option<i64>,
    /// The title of maps and reports.
    pub name: Option<String>,
    /// The credit under maps.
    pub source: Option<String>,
    /// What every reader should know.
    pub notes: Option<OneOrMany<String>>,
    /// The year of the base population; by default the latest year with a population for all areas.
    pub base_year: Option<Placed<CalendarYear>>,
    /// A whole number of steps from the base; by default 30 years on.
    pub end_year: Option<Placed<CalendarYear>>,
    /// In years. 1 gives single ages.
    #[serde(default = "usual_step")]
    #[schemars(extend("enum" = [1, 5]))]
    pub step: u16,
    /// Also reports the years within five-year steps, on a straight line.
    #[serde(default)]
    pub years_between: bool,
    /// By default the lowest in the data.
    #[schemars(range(min = AgeGrid::LOWEST_OPEN_AGE, max = AgeGrid::HIGHEST_OPEN_AGE))]
    pub open_age: Option<Placed<u16>>,
    /// Two letters, such as "AU". Its ages, deaths and births from the UN stand in where the tables have none.
    pub country: Option<Placed<String>>,
    #[serde(default = "usual_male_share")]
    #[schemars(range(min = 0.4, max = 0.6))]
    pub male_share_of_births: f64,
    pub data: DataKeys,
    #[serde(default)]
    pub boundaries: Apart<OneOrMany<BoundaryKeys>>,
    #[serde(default)]
    pub output: OutputKeys,
    #[serde(default)]
    pub derived: Apart<IndexMap<String, Placed<DerivedKeys>>>,
    /// Parts of the population that are projected side by side, such as nationalities.
    #[serde(default)]
    pub groups: IndexMap<String, Placed<GroupKeys>>,
    /// Each adds a level of its name to the results.
    #[serde(default)]
    pub groupings: Apart<IndexMap<String, Placed<GroupingKeys>>>,
    /// Without any there is one, baseline, with the recommended models.
    #[serde(default)]
    pub scenarios: IndexMap<String, Apart<Placed<ScenarioKeys>>>,
}

fn usual_step() -> u16 {
    5
}

fn usual_male_share() -> f64 {
    0.515
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[schemars(inline)]
pub struct DataKeys {
    /// code, name, parent and level.
    pub areas: TableFiles,
    /// Areas that were merged, split or recoded: old, new, share and year.
    pub changes: Option<TableFiles>,
    /// Years in which a population series breaks.
    #[serde(default)]
    pub breaks: Apart<OneOrMany<BreakKeys>>,
    /// The first and last year of the base rates; by default the five before the base.
    #[schemars(extend("type" = "array", "minItems" = 2, "maxItems" = 2))]
    pub window: Option<Placed<OneOrMany<CalendarYear>>>,
    /// On 1 January.
    population: TableFiles,
    births: Option<TableFiles>,
    fertility_rates: Option<TableFiles>,
    deaths: Option<TableFiles>,
    /// Person-years.
    exposure: Option<TableFiles>,
    /// Probabilities of dying.
    life_table: Option<TableFiles>,
    life_expectancy: Option<TableFiles>,
    migration: Option<TableFiles>,
    /// The stock on 1 January.
    dwellings: Option<TableFiles>,
    /// Dwellings built in each year. They bring an earlier stock up to the base.
    completions: Option<TableFiles>,
    /// In total, or by the age of their heads.
    households: Option<TableFiles>,
    /// People outside households.
    institutions: Option<TableFiles>,
    /// Those people keep their ages and numbers, while the others age.
    hold_institutions: Option<Placed<bool>>,
    /// The share of people in households who head one, by sex and age.
    headship: Option<TableFiles>,
    /// By place of work.
    jobs: Option<TableFiles>,
    /// The share of people who work or look for work, by sex and age.
    activity: Option<TableFiles>,
    /// Weights by age for the support ratio; by default 1 from 15 to 64.
    production: Option<TableFiles>,
    /// By default 1 at all ages.
    consumption: Option<TableFiles>,
}

impl DataKeys {
    pub fn table(&self, kind: TableKind) -> Option<&TableFiles> {
        match kind {
            TableKind::Population => Some(&self.population),
            TableKind::Births => self.births.as_ref(),
            TableKind::FertilityRates => self.fertility_rates.as_ref(),
            TableKind::Deaths => self.deaths.as_ref(),
            TableKind::Exposure => self.exposure.as_ref(),
            TableKind::LifeTable => self.life_table.as_ref(),
            TableKind::LifeExpectancy => self.life_expectancy.as_ref(),
            TableKind::Migration => self.migration.as_ref(),
            TableKind::Dwellings => self.dwellings.as_ref(),
            TableKind::Completions => self.completions.as_ref(),
            TableKind::Households => self.households.as_ref(),
            TableKind::Institutions => self.institutions.as_ref(),
            TableKind::Jobs => self.jobs.as_ref(),
            TableKind::Shares => None,
        }
    }

    pub fn planning(&self, context: Context) -> Result<PlanningTables> {
        let counts = |kind: TableKind| self.table(kind).map(|table| table.read(kind, context)).transpose();
        let shares = |table: &Option<TableFiles>| table.as_ref().map(|table| table.read_shares(context)).transpose();
        let weights = |table: &Option<TableFiles>| table.as_ref().map(|table| table.read_weights(context)).transpose();
        let holding = self.hold_institutions.as_ref().filter(|key| key.value);
        if let Some(key) = holding.filter(|_| self.institutions.is_none()) {
            return Err(key.error("`hold_institutions` needs the table `institutions`"));
        }
        let institutions = || counts(TableKind::Institutions);
        let of_group = |group| context.tables.if_it_has_rows(group, institutions).map(Option::flatten);
        Ok(PlanningTables {
            dwellings: counts(TableKind::Dwellings)?,
            completions: counts(TableKind::Completions)?,
            households: counts(TableKind::Households)?,
            institutions: context.tables.beside_groups(institutions)?,
            institutions_of_groups: (0..context.tables.group_names().len()).map(of_group).collect::<Result<_>>()?,
            holds_institutions: holding.is_some(),
            jobs: counts(TableKind::Jobs)?,
            headship: shares(&self.headship)?,
            activity: shares(&self.activity)?,
            production: weights(&self.production)?,
            consumption: weights(&self.consumption)?,
        })
    }
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(untagged)]
#[schemars(rename = "break")]
pub enum BreakKeys {
    Everywhere(CalendarYear),
    InAreas { year: CalendarYear, areas: OneOrMany<AreaCode> },
}

impl BreakKeys {
    pub fn year(&self) -> Year {
        let (Self::Everywhere(year) | Self::InAreas { year, .. }) = self;
        year.0
    }

    pub fn breaks(&self, hierarchy: &Hierarchy) -> Result<Vec<SeriesBreak>> {
        match self {
            Self::Everywhere(year) => Ok(vec![SeriesBreak { area: None, year: year.0 }]),
            Self::InAreas { year, areas } => {
                areas.try_map(|code| Ok(SeriesBreak { area: Some(code.area(hierarchy)?), year: year.0 }))
            }
        }
    }
}

#[derive(Debug, Clone, Default, Deserialize, JsonSchema)]
#[schemars(inline)]
pub struct OutputKeys {
    /// Of the layers other than GeoJSON; by default WGS 84.
    pub crs: Option<Placed<Code>>,
    /// By default geojson, gpkg and shp; years is for QGIS's temporal controller.
    pub gis_formats: Option<OneOrMany<Placed<String>>>,
    /// Writes the main tables as Parquet too.
    #[serde(default)]
    pub parquet: bool,
    #[serde(default)]
    pub language: Language,
}

/// Of maps and reports.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema, clap::ValueEnum)]
#[schemars(inline)]
#[non_exhaustive]
#[allow(missing_docs, reason = "a comment on a variant would change the schema")]
pub enum Language {
    #[default]
    #[serde(rename = "en")]
    #[value(name = "en")]
    English,
    #[serde(rename = "cs")]
    #[value(name = "cs")]
    Czech,
}
