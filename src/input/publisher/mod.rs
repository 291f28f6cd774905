//! Statistical offices' own formats, recognised by their content. Their files cover more areas than a project, so others are skipped.

mod czso;
mod eurostat;
mod eurostat_ages;
mod hmd;

use super::source::Role;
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
    let is_eurostat = eurostat::read(sheet, reading)?;
    let is_czso = !is_eurostat && czso::read(sheet, reading)?;
    let is_hmd = !is_eurostat && !is_czso && hmd::read(sheet, reading)?;
    if !(is_eurostat || is_czso || is_hmd) {
        return Ok(false);
    }
    let mapping = &reading.source.mapping;
    reading.diagnostics.warnings.extend(reading.source.idle_keys([
        ("header", mapping.header.is_some()),
        ("decimal", mapping.decimal.is_some()),
        ("dash", mapping.dash_is_zero.is_some()),
        ("filter", !mapping.filter.is_empty() && !is_eurostat),
        ("fixed", mapping.fixed.iter().any(|(key, _)| key != Role::Area.key() || !is_hmd)),
    ]));
    Ok(true)
}
