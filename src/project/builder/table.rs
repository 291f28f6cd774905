use std::fmt;
use std::sync::Arc;

use polars::prelude::DataFrame;

use crate::error::{Error, Location, Result};
use crate::input::{Held, Sheet, sheet_of_frame};
use crate::project::keys::{Given, Setting};

/// A table in memory, for any key that takes a file. It is read as a file with the same cells would be.
///
/// An error names it by its key, such as `data.births`, and counts the column names as line 1.
///
/// ```
/// use kohorta::polars::df;
/// use kohorta::{Model, Project, Scenario, Table};
///
/// let by_rows = Table::new(&["area", "year", "value"]).row(&[&"CZ", &2020, &25_000.0]);
/// let as_text = Table::from_csv("area;year;value\nCZ;2020;25 000,0").set("decimal", ",");
/// let from_frame = Table::from(&df!("area" => ["CZ"], "year" => [2020], "value" => [25_000.0])?);
///
/// let mut results = Project::load("examples/czech-regions")?.run()?;
/// for table in [by_rows, as_text, from_frame] {
///     results.set_scenario(Scenario::new("given").migration(Model::new("flows").set("table", table)))?;
///     assert_eq!(results.value("given", "CZ", 2025, "net_migration_per_year")?.map(f64::round), Some(25_000.0));
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Table {
    content: Result<Held>,
    keys: Setting,
}

impl Table {
    /// With these column titles, and no rows yet.
    pub fn new(columns: &[&str]) -> Self {
        let mut sheet = Sheet::new(unnamed(), None, 0);
        sheet.push(1, columns);
        // As Rust prints numbers, so that 2.566 cannot pass for thousands.
        Self::holding(Ok(Held::Sheet(Arc::new(sheet)))).set("decimal", ".")
    }

    /// From the text of a CSV file.
    pub fn from_csv(text: &str) -> Self {
        Self::holding(Ok(Held::Bytes(text.as_bytes().into())))
    }

    /// Adds a row with a cell for each column. `""` is a blank cell. Not for a table from CSV.
    pub fn row(mut self, cells: &[&dyn fmt::Display]) -> Self {
        self.content = self.content.and_then(|content| with_row(content, cells));
        self
    }

    /// A key that says how to read the table, such as `columns` or `filter`.
    pub fn set(self, key: &str, value: impl Into<Setting>) -> Self {
        Self { keys: self.keys.set(key, value), ..self }
    }

    fn holding(content: Result<Held>) -> Self {
        Self { content, keys: Setting::keys() }
    }
}

/// A table gets its name from the key that it is given to.
fn unnamed() -> Location {
    Location::in_file("")
}

fn with_row(content: Held, cells: &[&dyn fmt::Display]) -> Result<Held> {
    let Held::Sheet(mut sheet) = content else { return Err(Error::new("rows cannot be added to a table from CSV")) };
    let line = sheet.last_line() + 1;
    let columns = sheet.records(0).next().map_or(0, |header| header.len());
    if cells.len() != columns {
        return Err(unnamed()
            .at_line(line)
            .error(format!("this row has {} cells, but the header has {columns}", cells.len())));
    }
    Arc::make_mut(&mut sheet).push(line, cells.iter().map(ToString::to_string));
    Ok(Held::Sheet(sheet))
}

impl From<&DataFrame> for Table {
    fn from(frame: &DataFrame) -> Self {
        Self::holding(sheet_of_frame(frame, &unnamed()).map(|sheet| Held::Sheet(Arc::new(sheet))))
    }
}

impl From<DataFrame> for Table {
    fn from(frame: DataFrame) -> Self {
        Self::from(&frame)
    }
}

impl From<Table> for Setting {
    fn from(table: Table) -> Self {
        table.keys.set("path", Setting::new(Given::InMemory(table.content)))
    }
}

impl From<DataFrame> for Setting {
    fn from(frame: DataFrame) -> Self {
        Table::from(frame).into()
    }
}
