//! How the project file names a table: a path, or keys that also say how to read it.

use std::collections::HashMap;
use std::sync::Arc;

use indexmap::IndexMap;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize};

use super::written_rows::{WrittenCell, sheet_of};
use crate::error::Result;
use crate::input::{self, Mapping, Role, TableSource};
use crate::model::evidence::{Observations, TableKind};
use crate::model::grid::Day;
use crate::project::context::Context;
use crate::project::keys::{Code, OneOrMany, Placed};

const COLUMN_NAMES: [&str; 24] = [
    "area",
    "year",
    "sex",
    "age",
    "flow",
    "value",
    "m",
    "f",
    "in",
    "out",
    "net",
    "code",
    "name",
    "parent",
    "level",
    "aliases",
    "partial",
    "old",
    "new",
    "share",
    "origin",
    "destination",
    "group",
    "group_name",
];

/// Those that only some tables have, and that `columns` cannot name.
const FURTHER_COLUMNS: [&str; 3] = ["order", "completions", "base_year"];

/// A table, or a list of files that together are one.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "tables")]
pub struct TableFiles(Placed<OneOrMany<TableFile>>);

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
#[schemars(rename = "table")]
enum TableFile {
    /// A path from the project file's folder.
    Path(Placed<String>),
    Mapped(Placed<Box<TableKeys>>),
}

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(inline)]
struct TableKeys {
    path: Option<Placed<String>>,
    /// In place of a file, a few rows such as { area = "CZ010", year = 2025, value = 500 }.
    rows: Option<Vec<Placed<IndexMap<String, WrittenCell>>>>,
    /// The file within a zip archive of several.
    member: Option<String>,
    /// Such as "windows-1250", where it cannot be told.
    encoding: Option<Placed<String>>,
    /// A sheet's name, or a list.
    sheet: Option<OneOrMany<Code>>,
    /// The header's line, or its first and last line.
    header: Option<Placed<OneOrMany<HeaderLine>>>,
    /// The file's title or letter for each of our columns.
    #[serde(default)]
    #[schemars(schema_with = "columns_schema")]
    columns: Option<IndexMap<String, Code>>,
    /// What holds for all rows; "sheet" takes it from each sheet's name.
    #[serde(default)]
    #[schemars(schema_with = "fixed_schema")]
    fixed: Option<IndexMap<String, Code>>,
    /// The rows to keep, as { column = ["value", …] }.
    filter: Option<IndexMap<String, OneOrMany<Code>>>,
    /// The rows to leave out, as { column = ["value", …] }.
    exclude: Option<IndexMap<String, OneOrMany<Code>>>,
    labels: Option<LabelKeys>,
    /// Columns that are not wanted, such as citizenship. Rows that differ only in them are added up.
    sum: Option<OneOrMany<Code>>,
    /// The age whose row stands for all above it. Any older rows are added to it.
    #[schemars(range(min = 15, max = 130))]
    open_age: Option<u16>,
    /// The month and day of the populations, such as "12-31", where the file has only years.
    date: Option<Placed<String>>,
    /// The people that a figure of 1 stands for, such as 1000.
    #[schemars(range(min = 1, max = 1_000_000))]
    unit: Option<u32>,
    decimal: Option<DecimalMark>,
    /// What a lone dash means.
    dash: Option<Dash>,
    /// What becomes of the rows of areas that are not in the project; by default they are refused.
    other_areas: Option<OtherAreas>,
    /// The level that names refer to.
    level: Option<String>,
}

/// The file's labels and what they mean, as { "1" = "m" }. "total" and "skip" are targets too.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(inline)]
struct LabelKeys {
    area: Option<IndexMap<String, Code>>,
    year: Option<IndexMap<String, Code>>,
    sex: Option<IndexMap<String, Code>>,
    age: Option<IndexMap<String, Code>>,
    flow: Option<IndexMap<String, Code>>,
}

impl LabelKeys {
    fn by_role(&self) -> Vec<(Role, HashMap<String, String>)> {
        let texts = |labels: &IndexMap<String, Code>| {
            labels.iter().map(|(label, target)| (label.trim().into(), target.to_string())).collect()
        };
        let given = Role::ALL.into_iter().zip([&self.area, &self.year, &self.sex, &self.age, &self.flow]);
        given.filter_map(|(role, labels)| Some((role, texts(labels.as_ref()?)))).collect()
    }
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[schemars(inline)]
struct HeaderLine(#[schemars(range(min = 1, max = 1000))] usize);

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[schemars(inline)]
enum DecimalMark {
    #[serde(rename = ".")]
    Point,
    #[serde(rename = ",")]
    Comma,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(inline)]
enum Dash {
    Zero,
    Missing,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(inline)]
enum OtherAreas {
    Skip,
    Refuse,
}

fn columns_schema(generator: &mut SchemaGenerator) -> Schema {
    codes_by_name(&COLUMN_NAMES, generator)
}

fn fixed_schema(generator: &mut SchemaGenerator) -> Schema {
    codes_by_name(&[&Role::ALL.map(Role::key)[..], &["group"]].concat(), generator)
}

fn codes_by_name(names: &[&str], generator: &mut SchemaGenerator) -> Schema {
    let properties: IndexMap<&str, Schema> =
        names.iter().map(|&name| (name, generator.subschema_for::<Code>())).collect();
    json_schema!({ "type": "object", "properties": properties })
}

impl TableFiles {
    /// At least one.
    pub fn sources(&self) -> Result<Vec<TableSource>> {
        if self.0.items().is_empty() {
            return Err(self.0.must_be("a path or a list of paths"));
        }
        self.0.try_map(|file| match file {
            TableFile::Path(path) => Ok(TableSource::plain(&path.value, path.location())),
            TableFile::Mapped(keys) => {
                let (path, named_at, rows) = match (&keys.path, &keys.rows) {
                    (Some(path), None) => (path.value.clone(), path.location(), None),
                    (None, Some(rows)) => {
                        let sheet = sheet_of(rows, &[&COLUMN_NAMES[..], &FURTHER_COLUMNS].concat(), keys.location())?;
                        (keys.location().file().into(), keys.location(), Some(Arc::new(sheet)))
                    }
                    (None, None) => return Err(keys.needs("path")),
                    (Some(path), Some(_)) => return Err(path.error("a table has either `path` or `rows`, not both")),
                };
                Ok(TableSource { path, named_at, rows, mapping: keys.mapping()? })
            }
        })
    }

    /// The cells of each row, if all are written in the project file.
    pub fn written_rows(&self) -> Option<Vec<&IndexMap<String, WrittenCell>>> {
        let [TableFile::Mapped(keys)] = self.0.items() else { return None };
        Some(keys.rows.as_ref().filter(|_| keys.unit.is_none())?.iter().map(|row| &row.value).collect())
    }

    pub fn read(&self, kind: TableKind, context: Context) -> Result<Observations> {
        context.tables.read(kind, &self.sources()?)
    }

    /// Of rates by sex and age. Without such columns they hold for the top area and for all years.
    pub fn sources_of_rates(&self, Context { areas, timeline, .. }: Context) -> Result<Vec<TableSource>> {
        let top = areas.roots().next().map_or_else(String::new, |id| areas[id].code.clone());
        let mut sources = self.sources()?;
        for source in &mut sources {
            source.mapping.otherwise = vec![(Role::Area, top.clone()), (Role::Year, timeline.base_year.to_string())];
        }
        Ok(sources)
    }

    pub fn read_rates(&self, context: Context) -> Result<Observations> {
        context.tables.read(TableKind::Shares, &self.sources_of_rates(context)?)
    }
}

impl TableKeys {
    fn mapping(&self) -> Result<Mapping> {
        let texts = |codes: &OneOrMany<Code>| codes.items().iter().map(Code::to_string).collect::<Vec<_>>();
        let pairs = |codes: &Option<IndexMap<String, Code>>| {
            codes.iter().flatten().map(|(name, code)| (name.clone(), code.to_string())).collect()
        };
        let selections = |by_column: &Option<IndexMap<String, OneOrMany<Code>>>| {
            by_column.iter().flatten().map(|(column, labels)| (column.clone(), texts(labels))).collect()
        };
        Ok(Mapping {
            member: self.member.clone(),
            encoding: self.encoding.as_ref().map(encoding).transpose()?,
            sheets: self.sheet.as_ref().map(texts).unwrap_or_default(),
            header: self.header.as_ref().map(header_lines).transpose()?,
            columns: pairs(&self.columns),
            fixed: pairs(&self.fixed),
            otherwise: Vec::new(),
            filter: selections(&self.filter),
            exclude: selections(&self.exclude),
            labels: self.labels.as_ref().map(LabelKeys::by_role).unwrap_or_default(),
            sum: self.sum.as_ref().map(texts).unwrap_or_default(),
            open_age: self.open_age,
            date: self.date.as_ref().map(day).transpose()?,
            unit: self.unit,
            decimal: self.decimal.map(|mark| if mark == DecimalMark::Comma { ',' } else { '.' }),
            dash_is_zero: self.dash.map(|dash| dash == Dash::Zero),
            other_areas: self.other_areas.map(|choice| match choice {
                OtherAreas::Skip => input::OtherAreas::Skip,
                OtherAreas::Refuse => input::OtherAreas::Refuse,
            }),
            level: self.level.clone(),
        })
    }
}

fn encoding(label: &Placed<String>) -> Result<&'static encoding_rs::Encoding> {
    encoding_rs::Encoding::for_label(label.as_bytes())
        .ok_or_else(|| label.must_be("an encoding such as \"windows-1250\""))
}

fn day(text: &Placed<String>) -> Result<Day> {
    let day = text.split_once('-').and_then(|(month, day)| Day::new(month.parse().ok()?, day.parse().ok()?));
    day.ok_or_else(|| text.must_be("a month and a day, such as \"12-31\" or \"07-01\""))
}

fn header_lines(lines: &Placed<OneOrMany<HeaderLine>>) -> Result<(usize, usize)> {
    match *lines.items() {
        [HeaderLine(line)] => Ok((line, line)),
        [HeaderLine(first), HeaderLine(last)] if first <= last => Ok((first, last)),
        _ => Err(lines.must_be("the header's line, or its first and last line")),
    }
}
