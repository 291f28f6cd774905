//! What planners add to a project: constraints, known developments and derived forecasts.

use std::sync::Arc;

use super::models::Context;
use super::section::{Entry, Section};
use super::sources::table_sources;
use crate::assumption::development::{Development, PROFILES};
use crate::error::Result;
use crate::grid::{AgeRange, Period};
use crate::indicator::Derived;
use crate::input::{Role, TableKind, age_range};
use crate::projection::Constraint;

pub fn constraint(entry: &Entry, context: Context) -> Result<Constraint> {
    let (section, areas) = (entry.section()?, context.areas);
    section.allow(&["table", "area", "level"])?;
    match (section.get("table"), section.get("area"), section.get("level")) {
        (Some(table), None, None) => {
            Ok(Constraint::Table(Arc::new(context.tables.read(TableKind::Population, &table_sources(&table)?)?)))
        }
        (None, Some(area), None) => area.list(|code| code.area(areas)).map(Constraint::OwnProjection),
        (None, None, Some(level)) => {
            let level = level.choice(&areas.levels().into_iter().map(|level| (level, level)).collect::<Vec<_>>())?;
            Ok(Constraint::OwnProjection(areas.ids().filter(|&id| areas[id].level == level).collect()))
        }
        _ => Err(entry.location.error("a constraint has one of `table`, `area` and `level`")),
    }
}

pub fn development(entry: &Entry, context: Context) -> Result<Development> {
    let (section, timeline) = (entry.section()?, context.timeline);
    section.allow(&["area", "years", "people", "dwellings", "people_per_dwelling", "profile", "from"])?;
    let count = |key: &str| section.require(key)?.number(0.0..=1e8);
    let people = match (section.get("people"), section.get("dwellings"), section.get("people_per_dwelling")) {
        (Some(_), None, None) => count("people")?,
        (None, Some(_), _) => count("dwellings")? * section.require("people_per_dwelling")?.number(0.1..=20.0)?,
        _ => {
            return Err(entry
                .location
                .error("a development has either `people`, or `dwellings` and `people_per_dwelling`"));
        }
    };
    let years = section.require("years")?;
    let years = match years.list(|year| year.integer(timeline.base_year.into()..=i64::from(timeline.end_year) - 1))?[..]
    {
        [year] => Period { first: year as i32, last: year as i32 },
        [first, last] if first <= last => Period { first: first as i32, last: last as i32 },
        _ => return Err(years.must_be("a year, or a first and a last year")),
    };
    let area = section.require("area")?.area(context.areas)?;
    let from = section.require("from")?;
    let from_parent = from.choice(&[("parent", true), ("outside", false)])?;
    if from_parent
        && context.areas.lineage(area).all(|id| {
            context.areas[id]
                .parent
                .is_none_or(|parent| !context.areas[id].partial && context.areas[parent].parts.len() == 1)
        })
    {
        return Err(from
            .location
            .error(format!("there is no other area around {} to draw people from", context.areas[area])));
    }
    Ok(Development {
        area,
        years,
        people,
        profile: section.read("profile", profile)?.unwrap_or_else(|| PROFILES[0].1.into()),
        from_parent,
    })
}

/// A built-in one by name, or weights by age such as `{ "0-14" = 25, "25-44" = 75 }`.
fn profile(entry: &Entry) -> Result<Vec<(AgeRange, f64)>> {
    if !entry.is_section() {
        return entry.choice(&PROFILES).map(Vec::from);
    }
    let weight =
        |pair: &Entry| Ok((age_range(pair.key).map_err(|error| error.at(&pair.location))?, pair.number(0.0..=1e9)?));
    let weights = entry.section()?.entries().iter().map(weight).collect::<Result<Vec<_>>>()?;
    if weights.iter().any(|weight| weight.1 > 0.0) {
        Ok(weights)
    } else {
        Err(entry.must_be("weights by age, not all zero"))
    }
}

pub fn derived(root: &Section, context: Context) -> Result<Vec<Derived>> {
    let read = |entry: &Entry| {
        let is_plain = entry.key.starts_with(|first: char| first.is_ascii_lowercase())
            && entry.key.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit() || byte == b'_');
        if !is_plain || entry.key.len() > 40 || crate::indicator::is_taken(entry.key) {
            let message = format!("\"{}\" cannot name a derived forecast", entry.key);
            return Err(entry
                .location
                .error(message)
                .with_help("use a short name of a-z, digits and _ that no other column has."));
        }
        let section = entry.section()?;
        section.allow(&["rates", "label", "unit"])?;
        let mut sources = table_sources(&section.require("rates")?)?;
        let top = context.areas.roots().next().map_or_else(String::new, |id| context.areas[id].code.clone());
        sources.iter_mut().for_each(|source| {
            source.mapping.otherwise =
                vec![(Role::Area, top.clone()), (Role::Year, context.timeline.base_year.to_string())]
        });
        let rates = context.tables.read(TableKind::Shares, &sources)?;
        if let Some(id) =
            context.areas.leaves().find(|&leaf| context.areas.lineage(leaf).all(|id| rates.of(id).is_empty()))
        {
            return Err(entry
                .location
                .error(format!("the rates have no rows for {} or an area above it", context.areas[id])));
        }
        Ok(Derived {
            key: entry.key.into(),
            label: section.read("label", Entry::text)?.unwrap_or_else(|| entry.key.replace('_', " ")),
            unit: section.read("unit", Entry::text)?.unwrap_or_default(),
            rates,
        })
    };
    root.read("derived", Entry::section)?.iter().flat_map(Section::entries).map(|entry| read(&entry)).collect()
}
