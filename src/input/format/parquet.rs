//! Parquet files.

use std::io::Cursor;
use std::sync::Arc;

use polars::prelude::{ArrowDataType, ArrowSchema, ParquetReader, PolarsResult, SerReader};

use super::days::Zone;
use super::frame::{FrameColumn, sheet_of_columns};
use crate::error::{Error, Location, Result};
use crate::input::sheet::Sheet;

pub fn sheet(bytes: &[u8], file: &Location) -> Result<Sheet> {
    let (columns, rows) =
        columns(bytes).map_err(|cause| Error::new(format!("cannot read the Parquet file: {cause}")))?;
    sheet_of_columns(&columns, rows, file)
}

/// polars refuses a whole file for one odd zone or type. So it gets the file without its writer's own account of the
/// types, and is asked only for the plain columns.
fn columns(bytes: &[u8]) -> PolarsResult<(Vec<FrameColumn>, usize)> {
    let mut described = ParquetReader::new(Cursor::new(bytes));
    let declared = described.schema()?;
    let mut metadata = (**described.get_metadata()?).clone();
    metadata.key_value_metadata = None;
    let rows = metadata.num_rows;

    let mut reader = ParquetReader::new(Cursor::new(bytes));
    reader.set_metadata(Arc::new(metadata));
    let stored = reader.schema()?;
    let plain = stored.iter_values().enumerate().filter(|(_, field)| is_plain(&field.dtype)).map(|(index, _)| index);
    let frame = reader.with_projection(Some(plain.collect())).finish()?;
    let column = |name: &str| FrameColumn {
        name: name.into(),
        values: frame.column(name).ok().map(|column| column.as_materialized_series().clone()),
        zone: zone_of(name, &declared),
    };
    Ok((stored.iter_names().map(|name| column(name)).collect(), rows))
}

fn is_plain(kind: &ArrowDataType) -> bool {
    use ArrowDataType as Kind;
    let is_whole = matches!(kind, Kind::Int8 | Kind::Int16 | Kind::Int32 | Kind::Int64)
        || matches!(kind, Kind::UInt8 | Kind::UInt16 | Kind::UInt32 | Kind::UInt64);
    is_whole
        || matches!(kind, Kind::Float32 | Kind::Float64 | Kind::Decimal(..=38, _))
        || matches!(kind, Kind::Utf8 | Kind::LargeUtf8 | Kind::Utf8View | Kind::Boolean | Kind::Null)
        || matches!(kind, Kind::Binary | Kind::LargeBinary | Kind::BinaryView)
        || matches!(kind, Kind::Date32 | Kind::Date64 | Kind::Timestamp(..))
}

fn zone_of(column: &str, declared: &ArrowSchema) -> Option<Zone> {
    match declared.get(column).map(|field| &field.dtype) {
        Some(ArrowDataType::Timestamp(_, Some(name))) => Zone::named(name),
        _ => Some(Zone::NONE),
    }
}
