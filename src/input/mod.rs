//! From files to typed observations.
//!
//! `format` gives sheets of text; `publisher` or `layout` and `mapped` give rows; `observations` groups them.

mod archive;
mod areas;
mod bare_ages;
mod breakdown;
mod changes;
mod files;
mod format;
mod labels;
mod layout;
mod mapped;
mod moves;
mod named_columns;
mod observations;
mod places;
mod publisher;
mod reading;
mod row;
mod sheet;
mod side_tables;
mod source;

pub use archive::{Archive, MAX_FILE_BYTES};
pub use areas::read_areas;
pub use breakdown::{Breakdown, Cell};
pub use changes::Changes;
pub use files::{Files, read_file};
pub use format::decode;
pub use labels::{age_range, period};
pub use moves::Moves;
pub use observations::{Observation, Observations, SeriesBreak, Tables};
pub use publisher::eurostat_totals;
pub use reading::Reader;
pub use row::{Flow, TableKind};
pub use side_tables::{SideTables, lone_area};
pub use source::{Mapping, Role, TableSource};

use crate::error::{Error, Result};
use crate::warning::Warning;

/// What reading found wrong. It goes on past errors, so that all can be listed at once.
#[derive(Debug, Default)]
pub struct Diagnostics {
    pub errors: Vec<Error>,
    pub warnings: Vec<Warning>,
}

impl Diagnostics {
    pub fn add(&mut self, other: Self) {
        self.errors.extend(other.errors);
        self.warnings.extend(other.warnings);
    }

    pub fn keep<T>(&mut self, outcome: Result<T>) -> Option<T> {
        outcome.map_err(|error| self.errors.push(error)).ok()
    }
}
