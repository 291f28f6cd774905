//! From files to typed observations.
//!
//! `format` gives sheets of text; `publisher` or `layout` and `mapped` give rows; `observations` groups them.

mod age_bounds;
mod archive;
mod areas;
mod bare_ages;
mod changes;
mod changes_table;
mod completion;
mod czech_codes;
mod dates;
mod diagnostics;
mod events;
mod figures;
mod files;
mod format;
mod groups;
mod labels;
mod layout;
mod mapped;
mod memberships;
mod moves;
mod named_columns;
mod observations;
mod places;
mod publisher;
mod reader;
mod reading;
mod reconcile;
mod row;
mod sheet;
mod sheet_choice;
mod side_groups;
mod side_tables;
mod sketch;
mod source;
mod sums;
mod translation;

pub use archive::{Archive, MAX_FILE_BYTES};
pub use areas::read_areas;
pub use changes::Changes;
pub use changes_table::read_changes;
pub use czech_codes::ruian_prague;
pub use diagnostics::Diagnostics;
pub use events::{Axis, Events, Series, SeriesKey, read_events};
pub use files::{Files, Held, read_file};
pub use format::{decode, sheet_of_frame};
pub use groups::{GroupLabels, read_tables_by_group};
pub use labels::{age_range, is_of_which, period, says_forecast};
pub use observations::read_tables;
pub use publisher::{Headcount, eurostat_totals};
pub use reader::Reader;
pub use sheet::Sheet;
pub use side_tables::{SideReading, SideTables, lone_area};
pub use sketch::{Attributes, SOME_YEAR, Sketch, is_about_areas, sketch};
pub use source::{Mapping, OtherAreas, Role, TableSource};
