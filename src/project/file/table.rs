//! How the project file names a table: a path, or keys that also say how to read it.

use indexmap::IndexMap;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::input::{self, Mapping, Role, TableSource};
use crate::model::evidence::{Observations, TableKind};
use crate::project::context::Context;
use crate::project::keys::{Code, OneOrMany, Placed};

const COLUMN_NAMES: [&str; 22] = [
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
];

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
    Mapped(Box<TableKeys>),
}

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(inline)]
struct TableKeys {
    path: Placed<String>,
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
    decimal: Option<DecimalMark>,
    /// What a lone dash means.
    dash: Option<Dash>,
    /// What becomes of the rows of areas that are not in the project; by default they are refused.
    other_areas: Option<OtherAreas>,
    /// The level that names refer to.
    level: Option<String>,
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
    codes_by_name(&Role::ALL.map(Role::key), generator)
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
            TableFile::Mapped(keys) => Ok(TableSource {
                path: keys.path.value.clone(),
                named_at: keys.path.location(),
                mapping: keys.mapping()?,
            }),
        })
    }

    pub fn read(&self, kind: TableKind, context: Context) -> Result<Observations> {
        context.tables.read(kind, &self.sources()?)
    }
}

impl TableKeys {
    fn mapping(&self) -> Result<Mapping> {
        let texts = |codes: &OneOrMany<Code>| codes.items().iter().map(Code::to_string).collect::<Vec<_>>();
        let pairs = |codes: &Option<IndexMap<String, Code>>| {
            codes.iter().flatten().map(|(name, code)| (name.clone(), code.to_string())).collect()
        };
        Ok(Mapping {
            member: self.member.clone(),
            encoding: self.encoding.as_ref().map(encoding).transpose()?,
            sheets: self.sheet.as_ref().map(texts).unwrap_or_default(),
            header: self.header.as_ref().map(header_lines).transpose()?,
            columns: pairs(&self.columns),
            fixed: pairs(&self.fixed),
            otherwise: Vec::new(),
            filter: self.filter.iter().flatten().map(|(column, kept)| (column.clone(), texts(kept))).collect(),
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

fn header_lines(lines: &Placed<OneOrMany<HeaderLine>>) -> Result<(usize, usize)> {
    match *lines.items() {
        [HeaderLine(line)] => Ok((line, line)),
        [HeaderLine(first), HeaderLine(last)] if first <= last => Ok((first, last)),
        _ => Err(lines.must_be("the header's line, or its first and last line")),
    }
}
