//! The key `rows`: a table that is written into the project file.

use indexmap::{IndexMap, IndexSet};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::error::{Location, Result};
use crate::input::{Sheet, number_cell};
use crate::project::keys::{Code, Placed};
use crate::text::suggest;

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
#[schemars(inline)]
pub enum WrittenCell {
    Label(Code),
    Real(f64),
}

impl std::fmt::Display for WrittenCell {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Label(label) => label.fmt(f),
            Self::Real(number) => number.fmt(f),
        }
    }
}

/// Its columns are the keys of any row, and a row without one is blank there. Each row keeps its line.
pub fn sheet_of(rows: &[Placed<IndexMap<String, WrittenCell>>], known: &[&str], named_at: Location) -> Result<Sheet> {
    for row in rows {
        if let Some(key) = row.keys().find(|key| !known.contains(&key.as_str())) {
            return Err(row.error(format!("unknown key `{key}` in `rows`")).with_help(suggest(key, known)));
        }
    }
    let titles: IndexSet<&String> = rows.iter().flat_map(|row| row.keys()).collect();
    let mut sheet = Sheet::new(Location::in_file(named_at.file()), None, 0);
    sheet.push(named_at.line().unwrap_or(1), &titles);
    for (line, row) in (2..).zip(rows) {
        let cell = |title: &&String| match row.get(*title) {
            Some(WrittenCell::Label(label)) => label.to_string(),
            Some(WrittenCell::Real(number)) => number_cell(*number),
            None => String::new(),
        };
        sheet.push(row.location().line().unwrap_or(line), titles.iter().map(cell));
    }
    Ok(sheet)
}
