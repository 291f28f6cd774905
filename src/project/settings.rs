//! The settings of a project, apart from its tables and scenarios.

use super::file::{CalendarYear, Language, ProjectFile, named_crs};
use super::keys::{OneOrMany, Placed};
use crate::error::{Error, Result};
use crate::gis::{Crs, LayerFormat};
use crate::model::area::Hierarchy;
use crate::model::evidence::{Country, Observations};
use crate::model::grid::{AgeGrid, Period, Timeline, Year};

const DEFAULT_HORIZON: Year = 30;
const DEFAULT_WINDOW_YEARS: Year = 5;
const MAX_HORIZON: Year = 300;
const MAX_WINDOW_YEARS: Year = 100;

#[derive(Debug, Clone)]
pub struct Settings {
    pub name: String,
    /// The credit printed under maps.
    pub source: Option<String>,
    /// What the project's author wants every reader to know.
    pub notes: Vec<String>,
    /// Whether the years within five-year steps are reported too.
    pub years_between: bool,
    pub open_age: Option<u16>,
    pub country: Option<Country>,
    pub male_share_of_births: f64,
    pub output: OutputSettings,
}

#[derive(Debug, Clone)]
pub struct OutputSettings {
    pub crs: Option<Crs>,
    pub gis_formats: Vec<LayerFormat>,
    pub parquet: bool,
    pub language: Language,
}

impl Settings {
    pub fn new(file: &ProjectFile, default_name: &str) -> Result<Self> {
        let open_age = file.open_age.as_ref().map(|age| age.placing(AgeGrid::new(file.step, age.value))).transpose()?;
        let gis_formats = match &file.output.gis_formats {
            Some(names) => names.try_map(|name| name.placing(LayerFormat::named(name)))?,
            None => LayerFormat::BUILT_IN.into(),
        };
        Ok(Self {
            name: file.name.clone().unwrap_or_else(|| default_name.into()),
            source: file.source.clone(),
            notes: file.notes.iter().flat_map(OneOrMany::items).cloned().collect(),
            years_between: file.years_between,
            open_age: open_age.map(AgeGrid::open_age),
            country: file.country.as_ref().map(|code| code.placing(Country::new(code))).transpose()?,
            male_share_of_births: file.male_share_of_births,
            output: OutputSettings {
                crs: named_crs(&file.output.crs)?,
                gis_formats,
                parquet: file.output.parquet,
                language: file.output.language,
            },
        })
    }
}

pub fn timeline(file: &ProjectFile, areas: &Hierarchy, population: &Observations) -> Result<Timeline> {
    let base_year = base_year(file, areas, population)?;
    let end_year = file.end_year.as_ref().map(|end| end_year(end, base_year, file.step.into())).transpose()?;
    let window = file.data.window.as_ref().map(|years| window(years, base_year)).transpose()?;
    Ok(Timeline {
        window: window.unwrap_or(Period::between(base_year - DEFAULT_WINDOW_YEARS, base_year)),
        base_year,
        end_year: end_year.unwrap_or(base_year + DEFAULT_HORIZON),
        step: file.step,
        reported_step: if file.years_between { 1 } else { file.step },
    })
}

/// As set, or else the latest year for which every area has a population.
fn base_year(file: &ProjectFile, areas: &Hierarchy, population: &Observations) -> Result<Year> {
    match &file.base_year {
        Some(year) if population.has_year(year.0) => Ok(year.0),
        Some(year) => Err(year
            .error(format!("there is no population for the base year, {}", year.0))
            .with_help(format!("the population tables cover {}.", population.years_covered()))),
        None => population.common_years(areas).last().copied().ok_or_else(|| {
            Error::new("no year has a population for every area").with_help("set `base_year` to see which are missing.")
        }),
    }
}

fn end_year(given: &Placed<CalendarYear>, base_year: Year, step: Year) -> Result<Year> {
    let CalendarYear(end) = given.value;
    let horizon = end - base_year;
    if !(step..=MAX_HORIZON).contains(&horizon) {
        return Err(given.must_be(&format!("{step} to {MAX_HORIZON} years after {base_year}")));
    }
    if horizon % step != 0 {
        let before = end - horizon % step;
        return Err(given
            .error(format!("`end_year` {end} is not a whole number of {step}-year steps from {base_year}"))
            .with_help(format!("use {before} or {}.", before + step)));
    }
    Ok(end)
}

fn window(given: &Placed<OneOrMany<CalendarYear>>, base_year: Year) -> Result<Period> {
    let window = match *given.items() {
        [CalendarYear(first), CalendarYear(last)] if (0..MAX_WINDOW_YEARS).contains(&(last - first)) => {
            Period { first, last }
        }
        _ => {
            let message = format!(
                "`window` must be a first and a last year, in that order and less than {MAX_WINDOW_YEARS} years apart"
            );
            return Err(given.error(message).with_help("for example, window = [2015, 2019]."));
        }
    };
    if window.last >= base_year {
        return Err(given
            .error(format!("the window {window} must end before the base year, {base_year}"))
            .with_help(format!("its last year can be {} at the latest.", base_year - 1)));
    }
    Ok(window)
}
