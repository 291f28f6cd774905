//! The settings of a project file, apart from its scenarios.

use super::boundaries::OutputSettings;
use super::section::{Entry, Section};
use super::sources::table_sources;
use crate::error::{Location, Result};
use crate::grid::{AgeGrid, Period, Timeline, Year};
use crate::input::{TableKind, TableSource};

pub const FORMAT: i64 = 1;
const DEFAULT_HORIZON: Year = 30;
const DEFAULT_WINDOW_YEARS: Year = 5;
const MAX_HORIZON: Year = 300;
const MAX_WINDOW_YEARS: Year = 100;

/// A setting and where it was made, for errors that can only be found later.
#[derive(Debug, Clone)]
pub struct Placed<T> {
    pub value: T,
    pub location: Location,
}

fn placed<T>(entry: &Entry, value: T) -> Placed<T> {
    Placed { value, location: entry.location.clone() }
}

#[derive(Debug, Clone)]
pub struct Settings {
    pub name: String,
    /// The credit printed under maps.
    pub source: Option<String>,
    /// What the project's author wants every reader to know.
    pub notes: Vec<String>,
    pub step: u16,
    /// Whether the years within five-year steps are reported too.
    pub years_between: bool,
    pub open_age: Option<u16>,
    pub male_share_of_births: f64,
    pub areas: Vec<TableSource>,
    pub changes: Vec<TableSource>,
    pub tables: Vec<(TableKind, TableSource)>,
    pub output: OutputSettings,
    pub base_year: Option<Placed<Year>>,
    end_year: Option<Placed<Year>>,
    window: Option<Placed<Period>>,
}

impl Settings {
    pub fn read(root: &Section, default_name: &str) -> Result<Self> {
        if let Some(format) = root.get("format").filter(|format| format.integer(FORMAT..=FORMAT).is_err()) {
            return Err(format.must_be("1").with_help("a project in a later format needs a newer Kohorta."));
        }
        root.allow(&[
            "format",
            "name",
            "source",
            "notes",
            "base_year",
            "end_year",
            "step",
            "years_between",
            "derived",
            "open_age",
            "male_share_of_births",
            "data",
            "boundaries",
            "output",
            "scenarios",
        ])?;
        let data = root.require("data")?.section()?;
        let table_keys = TableKind::ALL.map(TableKind::key);
        data.allow(&[&["areas", "changes", "breaks", "window"], &table_keys[..]].concat())?;
        data.require("population")?;
        let mut tables = Vec::new();
        for kind in TableKind::ALL {
            tables.extend(data.read(kind.key(), table_sources)?.into_iter().flatten().map(|source| (kind, source)));
        }
        let step = |entry: &Entry| {
            entry.integer(1..=5).ok().filter(|step| [1, 5].contains(step)).ok_or_else(|| entry.must_be("1 or 5"))
        };
        let step = root.read("step", step)?.unwrap_or(5) as u16;
        let placed_year = |entry: &Entry| Ok(placed(entry, entry.year()?));
        Ok(Self {
            name: root.read("name", Entry::text)?.unwrap_or_else(|| default_name.into()),
            source: root.read("source", Entry::text)?,
            notes: root.read("notes", |notes| notes.list(Entry::text))?.unwrap_or_default(),
            step,
            years_between: root.read("years_between", Entry::flag)?.unwrap_or(false),
            open_age: root.read("open_age", |entry| open_age(entry, step))?,
            male_share_of_births: root.read("male_share_of_births", |entry| entry.number(0.4..=0.6))?.unwrap_or(0.515),
            areas: table_sources(&data.require("areas")?)?,
            changes: data.read("changes", table_sources)?.unwrap_or_default(),
            tables,
            output: OutputSettings::read(root)?,
            base_year: root.read("base_year", placed_year)?,
            end_year: root.read("end_year", placed_year)?,
            window: data.read("window", window)?,
        })
    }

    pub fn timeline(&self, base_year: Year) -> Result<Timeline> {
        let step = Year::from(self.step);
        if let Some(Placed { value: end, location }) = &self.end_year {
            let horizon = end - base_year;
            if !(step..=MAX_HORIZON).contains(&horizon) {
                let message = format!("`end_year` must be {step} to {MAX_HORIZON} years after {base_year}, not {end}");
                return Err(location.error(message));
            }
            if horizon % step != 0 {
                let before = end - horizon % step;
                return Err(location
                    .error(format!("`end_year` {end} is not a whole number of {step}-year steps from {base_year}"))
                    .with_help(format!("use {before} or {}.", before + step)));
            }
        }
        if let Some(window) = self.window.as_ref().filter(|window| window.value.last >= base_year) {
            return Err(window
                .location
                .error(format!("the window {} must end before the base date, 1 January {base_year}", window.value))
                .with_help(format!("its last year can be {} at the latest.", base_year - 1)));
        }
        let default_window = Period::between(base_year - DEFAULT_WINDOW_YEARS, base_year);
        Ok(Timeline {
            window: self.window.as_ref().map_or(default_window, |window| window.value),
            base_year,
            end_year: self.end_year.as_ref().map_or(base_year + DEFAULT_HORIZON, |end| end.value),
            step: self.step,
            reported_step: if self.years_between { 1 } else { self.step },
        })
    }
}

fn open_age(entry: &Entry, step: u16) -> Result<u16> {
    let age = entry.integer(AgeGrid::LOWEST_OPEN_AGE.into()..=AgeGrid::HIGHEST_OPEN_AGE.into())? as u16;
    AgeGrid::new(step, age).map(AgeGrid::open_age).map_err(|error| error.at(&entry.location))
}

fn window(entry: &Entry) -> Result<Placed<Period>> {
    match entry.list(Entry::year)?[..] {
        [first, last] if (0..MAX_WINDOW_YEARS).contains(&(last - first)) => Ok(placed(entry, Period { first, last })),
        _ => Err(entry
            .location
            .error(format!(
                "`window` must be a first and a last year, in that order and less than {MAX_WINDOW_YEARS} years apart"
            ))
            .with_help("for example, window = [2015, 2019].")),
    }
}
