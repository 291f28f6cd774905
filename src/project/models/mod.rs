//! The models that a scenario can name, as written in a project file and in `run.json`.

mod fertility;
mod migration;
mod mortality;

use std::ops::RangeInclusive;

use serde_json::Value;

use super::section::{Entry, Section, YEARS};
use crate::area::Hierarchy;
use crate::assumption::{Carried, FittedYears};
use crate::error::Result;
use crate::grid::{Dated, Period, Timeline, Year};
use crate::input::SideTables;

/// What a model's settings are checked against, and how it gets its tables.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub areas: &'a Hierarchy,
    pub timeline: &'a Timeline,
    pub tables: &'a SideTables<'a>,
}

/// A model, and whether it starts from smoothed base rates.
#[derive(Debug, Clone)]
pub struct Assumption<M> {
    pub model: M,
    pub smooth: bool,
    /// For `run.json`: the settings as written, over the defaults.
    pub settings: Value,
}

/// A model's name, its own keys, and how to read them.
type Named<M> = (&'static str, &'static [&'static str], fn(&Section, Context) -> Result<M>);

pub trait Model: Sized + 'static {
    const NAMED: &[Named<Self>];

    fn recommended() -> Self;

    /// The values that it ended up with, where a key may have been left out.
    fn resolved(&self, areas: &Hierarchy, timeline: &Timeline) -> Value;
}

impl<M: Model> Assumption<M> {
    pub fn recommended(areas: &Hierarchy, timeline: &Timeline) -> Self {
        Self::new(M::recommended(), true, serde_json::json!({ "model": "recommended" }), areas, timeline)
    }

    pub fn is_recommended(&self) -> bool {
        self.settings["model"] == "recommended"
    }

    fn new(model: M, smooth: bool, mut settings: Value, areas: &Hierarchy, timeline: &Timeline) -> Self {
        for (key, value) in model.resolved(areas, timeline).as_object().into_iter().flatten() {
            if settings.get(key).is_none() {
                settings[key] = value.clone();
            }
        }
        settings["smooth"] = smooth.into();
        Self { model, smooth, settings }
    }

    pub fn read(entry: &Entry, context: Context) -> Result<Self> {
        if !entry.is_section() {
            return Err(entry.must_be(&format!("a table such as {{ model = \"{}\" }}", M::NAMED[0].0)));
        }
        let section = entry.section()?;
        let mut choices: Vec<_> = M::NAMED.iter().map(|&(name, keys, read)| (name, Some((keys, read)))).collect();
        choices.push(("recommended", None));
        let Some((keys, read)) = section.require("model")?.choice(&choices)? else {
            section.allow(&["model"])?;
            return Ok(Self::recommended(context.areas, context.timeline));
        };
        // A line may hold several keys, so that those shared by many models are listed once.
        section.allow(&["model smooth"].iter().chain(keys).flat_map(|line| line.split(' ')).collect::<Vec<_>>())?;
        let smooth = section.read("smooth", Entry::flag)?.unwrap_or(false);
        Ok(Self::new(read(&section, context)?, smooth, entry.json(), context.areas, context.timeline))
    }
}

const CARRIED: &str = "on difference_half_life";
const FITTED_YEARS: &str = "first_year last_year";

fn carried<S>(source: S, section: &Section, context: Context) -> Result<Carried<S>> {
    Ok(Carried {
        source,
        on: section.read("on", |entry| entry.area(context.areas))?,
        difference_half_life: section.read("difference_half_life", half_life)?,
        location: section.location.clone(),
    })
}

fn half_life(entry: &Entry) -> Result<f64> {
    entry.number(0.01..=1e9)
}

fn fitted_years(section: &Section) -> Result<FittedYears> {
    Ok(FittedYears {
        first_year: section.read("first_year", Entry::year)?,
        last_year: section.read("last_year", Entry::year)?,
    })
}

/// A year after the base date.
fn future_year(entry: &Entry, earliest: Year) -> Result<Year> {
    entry.integer(earliest.into()..=*YEARS.end()).map(|year| year as Year)
}

/// `{ 2020 = 1.69, 2050 = 1.74 }`, or one number for all years.
fn dated(entry: &Entry, range: RangeInclusive<f64>) -> Result<Dated<f64>> {
    let in_year = |pair: &Entry| {
        let year = pair.key.parse().ok().filter(|&year: &Year| YEARS.contains(&year.into()));
        let year = year.ok_or_else(|| pair.location.error(format!("\"{}\" is not a year", pair.key)))?;
        Ok((Period { first: year, last: year }, pair.number(range.clone())?))
    };
    let values = if entry.is_section() {
        entry.section()?.entries().iter().map(in_year).collect::<Result<_>>()?
    } else {
        vec![(Period { first: 0, last: 0 }, entry.number(range.clone())?)]
    };
    Dated::new(values).ok_or_else(|| entry.must_be("values by year, such as { 2030 = 1.6 }"))
}
