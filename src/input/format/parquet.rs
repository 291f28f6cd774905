//! Parquet. Rows are numbered as if the column names were line 1.

use polars::prelude::{AnyValue, ParquetReader, SerReader};

use crate::error::{Error, Location, Result};
use crate::input::sheet::{Sheet, number_cell};

pub fn sheet(bytes: Vec<u8>, file: &Location) -> Result<Sheet> {
    let failed = |cause: &dyn std::fmt::Display| Error::new(format!("cannot read the Parquet file: {cause}"));
    let frame = ParquetReader::new(std::io::Cursor::new(bytes)).finish().map_err(|cause| failed(&cause))?;
    let mut sheet = Sheet::new(file.clone(), None, 0);
    sheet.push(1, frame.get_column_names().iter().map(|name| name.as_str()));
    let series: Vec<_> = frame.columns().iter().map(|column| column.as_materialized_series().rechunk()).collect();
    let mut columns: Vec<_> = series.iter().map(|series| series.iter()).collect();
    for line in 2..frame.height() + 2 {
        sheet.push(
            line,
            columns.iter_mut().map(|column| match column.next() {
                None | Some(AnyValue::Null) => String::new(),
                Some(AnyValue::Float64(number)) => number_cell(number),
                Some(AnyValue::Float32(number)) => number_cell(number.into()),
                Some(value) => value.str_value().into_owned(),
            }),
        );
    }
    Ok(sheet)
}
