//! A data frame as a sheet of text. Rows are numbered as if the column names were line 1.

use std::collections::HashMap;

use polars::prelude::DataFrame;
use polars::prelude::DataType;
use polars::prelude::PolarsResult;
use polars::prelude::Series;

use crate::error::Location;
use crate::error::Result;
use crate::input::sheet::Sheet;
use crate::input::sheet::number_cell;

/// One column's cells, with nothing for a missing value.
type Cells<'a> = Box<dyn Iterator<Item = String> + 'a>;

pub fn sheet_of_frame(frame: &DataFrame, file: &Location) -> Result<Sheet> {
    let mut columns = Vec::new();
    for column in frame.columns() {
        let cannot_read = |cause| file.error(format!("cannot read the column \"{}\": {cause}", column.name()));
        columns.push(widened(column.as_materialized_series()).map_err(cannot_read)?);
    }
    let mut cells: Vec<Cells> = columns.iter().map(cells).collect();
    let mut sheet = Sheet::new(file.clone(), None, 0);
    sheet.push(1, frame.get_column_names().iter().map(|name| name.as_str()));
    for row in 0..frame.height() {
        sheet.push(row + 2, cells.iter_mut().map(|column| column.next().unwrap_or_default()));
    }
    Ok(sheet)
}

/// In the widest type of its kind. A decimal becomes a real number, or 2.500 could pass for thousands.
fn widened(column: &Series) -> PolarsResult<Series> {
    match column.dtype() {
        kind if kind.is_float() || kind.is_decimal() => column.cast(&DataType::Float64),
        kind if kind.is_integer() => column.strict_cast(&DataType::Int64),
        kind if kind.is_categorical() || kind.is_enum() => column.cast(&DataType::String),
        _ => Ok(column.rechunk()),
    }
}

/// The usual types are read without polars' general cells, which are not built for speed.
fn cells(column: &Series) -> Cells<'_> {
    if let Ok(numbers) = column.f64() {
        Box::new(numbers.iter().map(|number| number.map(number_cell).unwrap_or_default()))
    } else if let Ok(numbers) = column.i64() {
        Box::new(numbers.iter().map(|number| number.map(|number| number.to_string()).unwrap_or_default()))
    } else if let Ok(texts) = column.str() {
        Box::new(texts.iter().map(|text| text.unwrap_or_default().to_owned()))
    } else if let Ok(dates) = column.date() {
        dated(column, dates.physical().iter().map(|days| days.map(i64::from)))
    } else if let Ok(moments) = column.datetime() {
        dated(column, moments.physical().iter())
    } else {
        Box::new(column.iter().map(|cell| if cell.is_null() { String::new() } else { cell.str_value().into_owned() }))
    }
}

/// The day of each date or timestamp, in its own time zone. Each distinct one is worded once.
fn dated<'a>(column: &'a Series, instants: impl Iterator<Item = Option<i64>> + 'a) -> Cells<'a> {
    let day_in_row = |row: usize| {
        let text = column.get(row).map(|cell| cell.to_string()).unwrap_or_default();
        text.split(' ').next().unwrap_or_default().to_owned()
    };
    let mut days: HashMap<i64, String> = HashMap::new();
    Box::new(instants.enumerate().map(move |(row, instant)| match instant {
        Some(instant) => days.entry(instant).or_insert_with(|| day_in_row(row)).clone(),
        None => String::new(),
    }))
}
