//! A data frame as a sheet of text. Rows are numbered as if the column names were line 1.

use std::collections::HashMap;

use polars::prelude::{Column, DataFrame, DataType, PolarsResult, Series};

use super::days;
use super::days::Zone;
use crate::error::{Location, Result};
use crate::input::sheet::{Sheet, number_cell};

/// One column's cells, with nothing for a missing value.
type Cells<'a> = Box<dyn Iterator<Item = String> + 'a>;

/// What cannot be read does no harm in a column that is not used. In any other, the error quotes its cells, which say why.
pub struct FrameColumn {
    pub name: String,
    /// None for a list, a record or the like.
    pub values: Option<Series>,
    /// Of timestamps; none if it is unknown.
    pub zone: Option<Zone>,
}

pub fn sheet_of_frame(frame: &DataFrame, file: &Location) -> Result<Sheet> {
    let column = |column: &Column| FrameColumn {
        name: column.name().to_string(),
        values: (!column.dtype().is_nested()).then(|| column.as_materialized_series().clone()),
        zone: match column.dtype() {
            DataType::Datetime(_, Some(name)) => Zone::named(name),
            _ => Some(Zone::NONE),
        },
    };
    sheet_of_columns(&frame.columns().iter().map(column).collect::<Vec<_>>(), frame.height(), file)
}

pub fn sheet_of_columns(columns: &[FrameColumn], rows: usize, file: &Location) -> Result<Sheet> {
    let mut wide = Vec::new();
    for FrameColumn { name, values, .. } in columns {
        let cannot_read = |cause| file.error(format!("cannot read the column \"{name}\": {cause}"));
        wide.push(values.as_ref().map(widened).transpose().map_err(cannot_read)?);
    }
    let mut cells: Vec<Cells> = wide.iter().zip(columns).map(|(wide, it)| cells(wide.as_ref(), it.zone)).collect();
    let mut sheet = Sheet::new(file.clone(), None, 0);
    sheet.push(1, columns.iter().map(|column| column.name.as_str()));
    for row in 0..rows {
        sheet.push(row + 2, cells.iter_mut().map(|column| column.next().unwrap_or_default()));
    }
    Ok(sheet)
}

/// In the widest type of its kind. A decimal becomes a real number, or 2.500 could pass for thousands.
fn widened(column: &Series) -> PolarsResult<Series> {
    match column.dtype() {
        kind if kind.is_float() || kind.is_decimal() => column.cast(&DataType::Float64),
        DataType::UInt64 => column.cast(&DataType::String),
        kind if kind.is_integer() => column.strict_cast(&DataType::Int64),
        kind if kind.is_categorical() || kind.is_enum() => column.cast(&DataType::String),
        _ => Ok(column.rechunk()),
    }
}

/// The usual types are read without polars' general cells, which are not built for speed.
fn cells(column: Option<&Series>, zone: Option<Zone>) -> Cells<'_> {
    let Some(column) = column else { return all_saying("(neither text, a number nor a date)") };
    let Some(zone) = zone else { return all_saying("(a time in an unknown zone)") };
    if let Ok(numbers) = column.f64() {
        Box::new(numbers.iter().map(|number| number.map(number_cell).unwrap_or_default()))
    } else if let Ok(numbers) = column.i64() {
        Box::new(numbers.iter().map(|number| number.map(|number| number.to_string()).unwrap_or_default()))
    } else if let Ok(texts) = column.str() {
        Box::new(texts.iter().map(|text| text.unwrap_or_default().to_owned()))
    } else if let Ok(dates) = column.date() {
        worded_once(dates.physical().iter().map(|days| days.map(i64::from)), days::of_date)
    } else if let Ok(moments) = column.datetime() {
        worded_once(moments.physical().iter(), move |moment| days::of_timestamp(moment, moments.time_unit(), zone))
    } else {
        Box::new(column.iter().map(|cell| if cell.is_null() { String::new() } else { cell.str_value().into_owned() }))
    }
}

fn all_saying(why: &'static str) -> Cells<'static> {
    Box::new(std::iter::repeat_with(move || why.into()))
}

fn worded_once<'a>(instants: impl Iterator<Item = Option<i64>> + 'a, word: impl Fn(i64) -> String + 'a) -> Cells<'a> {
    let mut days: HashMap<i64, String> = HashMap::new();
    Box::new(instants.map(move |instant| match instant {
        Some(instant) => days.entry(instant).or_insert_with(|| word(instant)).clone(),
        None => String::new(),
    }))
}
