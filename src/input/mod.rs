//! From files to typed observations.

mod archive;
mod areas;
mod bare_ages;
mod breakdown;
mod files;
mod labels;
mod observations;
mod sheet;
mod tidy;

pub use archive::Archive;
pub use areas::read_areas;
pub use breakdown::{Breakdown, Cell};
pub use files::{Files, TableSource, decode};
pub use observations::{Flow, Observation, Observations, TableKind, Tables};
