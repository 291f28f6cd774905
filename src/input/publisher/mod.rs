//! Statistical offices' own formats, recognised by their content. Their files cover more areas than a project, so others are skipped.

mod czso;
mod czso_municipalities;
mod eurostat;
mod eurostat_ages;
mod eurostat_counts;
mod eurostat_dataset;
mod fixed;
mod hmd;

pub use czso::territorial_structure;
pub use eurostat_counts::{Headcount, eurostat_totals};

use super::reading::Reading;
use super::sheet::Sheet;
use super::source::Key;
use crate::error::Result;
use crate::model::evidence::TableKind;

/// Whether it is Eurostat's or CZSO's, whose readers find the areas themselves.
pub(super) fn has_own_codes(sheet: &Sheet) -> bool {
    sheet.len() > 0 && (eurostat_dataset::Dataset::of(sheet).is_some() || czso::is_long_table(sheet))
}

/// Whether the sheet was a publisher's, and so has been read.
pub(super) fn read(sheet: &Sheet, reading: &mut Reading) -> Result<bool> {
    if sheet.len() == 0 || !reading.source.mapping.columns.is_empty() {
        return Ok(false);
    }
    if czso_municipalities::read(sheet, reading)? {
        return Ok(true);
    }
    let is_eurostat = eurostat::read(sheet, reading)?;
    let is_czso = !is_eurostat && czso::read(sheet, reading)?;
    let is_hmd = !is_eurostat && !is_czso && hmd::read(sheet, reading)?;
    if !(is_eurostat || is_czso || is_hmd) {
        return Ok(false);
    }
    let is_migration = reading.kind == TableKind::Migration;
    reading.warn_of_idle_keys(|key| match key {
        Key::Header | Key::Unit => false,
        Key::Fixed("flow") => is_migration,
        Key::Sum => is_eurostat,
        Key::OtherAreas => !is_hmd,
        _ => true,
    });
    Ok(true)
}
