//! Statistical offices' own formats, recognised by their content. Their files cover more areas than a project, so others are skipped.

mod czso;
mod eurostat;
mod eurostat_ages;
mod hmd;

pub use czso::territorial_structure;
pub use eurostat::eurostat_totals;

use super::reading::Reading;
use super::sheet::Sheet;
use crate::error::Result;

/// Whether the sheet was a publisher's, and so has been read.
pub(super) fn read(sheet: &Sheet, reading: &mut Reading) -> Result<bool> {
    if sheet.len() == 0 || !reading.source.mapping.columns.is_empty() {
        return Ok(false);
    }
    Ok(eurostat::read(sheet, reading)? || czso::read(sheet, reading)? || hmd::read(sheet, reading)?)
}
