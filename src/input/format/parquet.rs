//! Parquet files.

use polars::prelude::{ParquetReader, SerReader};

use super::frame::sheet_of_frame;
use crate::error::{Error, Location, Result};
use crate::input::sheet::Sheet;

pub fn sheet(bytes: Vec<u8>, file: &Location) -> Result<Sheet> {
    let frame = ParquetReader::new(std::io::Cursor::new(bytes))
        .finish()
        .map_err(|cause| Error::new(format!("cannot read the Parquet file: {cause}")))?;
    sheet_of_frame(&frame, file)
}
