//! How the project file names a table: a path, or a table of keys that also says how to read it.

use super::section::{Entry, Section};
use crate::area::Hierarchy;
use crate::error::Result;
use crate::input::{Mapping, Role, SeriesBreak, TableSource};

const COLUMN_NAMES: [&str; 20] = [
    "area", "year", "sex", "age", "flow", "value", "m", "f", "in", "out", "net", "code", "name", "parent", "level",
    "aliases", "partial", "old", "new", "share",
];

pub fn table_sources(entry: &Entry) -> Result<Vec<TableSource>> {
    let source = |item: &Entry| {
        if !item.is_section() {
            return Ok(TableSource::plain(item.text()?, item.location.clone()));
        }
        let section = item.section()?;
        let mapping = mapping(&section)?;
        let path = section.require("path")?;
        Ok(TableSource { path: path.text()?, named_at: path.location, mapping })
    };
    let sources = entry.list(source)?;
    if sources.is_empty() { Err(entry.must_be("a path or a list of paths")) } else { Ok(sources) }
}

fn mapping(section: &Section) -> Result<Mapping> {
    section.allow(&[
        "path",
        "member",
        "encoding",
        "sheet",
        "header",
        "columns",
        "fixed",
        "filter",
        "decimal",
        "dash",
        "other_areas",
        "level",
    ])?;
    let pairs = |key: &str, allowed: &[&str]| {
        let read = |entry: &Entry| {
            let pairs = entry.section()?;
            pairs.allow(allowed)?;
            pairs.entries().iter().map(|pair| Ok((pair.key.to_owned(), pair.code()?))).collect()
        };
        section.read(key, read).map(Option::unwrap_or_default)
    };
    let filter = |entry: &Entry| {
        entry.section()?.entries().iter().map(|pair| Ok((pair.key.to_owned(), pair.list(Entry::code)?))).collect()
    };
    let encoding = |entry: &Entry| {
        encoding_rs::Encoding::for_label(entry.text()?.as_bytes())
            .ok_or_else(|| entry.must_be("an encoding such as \"windows-1250\""))
    };
    let header = |entry: &Entry| match entry.list(|line| line.integer(1..=1000))?[..] {
        [line] => Ok((line as usize, line as usize)),
        [first, last] if first <= last => Ok((first as usize, last as usize)),
        _ => Err(entry.must_be("the header's line, or its first and last line")),
    };
    Ok(Mapping {
        member: section.read("member", Entry::text)?,
        encoding: section.read("encoding", encoding)?,
        sheets: section.read("sheet", |entry| entry.list(Entry::code))?.unwrap_or_default(),
        header: section.read("header", header)?,
        columns: pairs("columns", &COLUMN_NAMES)?,
        fixed: pairs("fixed", &Role::ALL.map(Role::key))?,
        otherwise: Vec::new(),
        filter: section.read("filter", filter)?.unwrap_or_default(),
        decimal: section.read("decimal", |entry| entry.choice(&[(".", '.'), (",", ',')]))?,
        dash_is_zero: section.read("dash", |entry| entry.choice(&[("zero", true), ("missing", false)]))?,
        skip_other_areas: section
            .read("other_areas", |entry| entry.choice(&[("skip", true), ("refuse", false)]))?
            .unwrap_or(false),
        level: section.read("level", Entry::text)?,
    })
}

/// `breaks = [2021, { year = 2011, areas = ["A", "B"] }]`
pub fn series_breaks(entry: &Entry, areas: &Hierarchy) -> Result<Vec<SeriesBreak>> {
    let of_item = |item: &Entry| {
        if !item.is_section() {
            return Ok(vec![SeriesBreak { area: None, year: item.year()? }]);
        }
        let section = item.section()?;
        section.allow(&["year", "areas"])?;
        let year = section.require("year")?.year()?;
        section.require("areas")?.list(|code| Ok(SeriesBreak { area: Some(code.area(areas)?), year }))
    };
    Ok(entry.list(of_item)?.concat())
}
