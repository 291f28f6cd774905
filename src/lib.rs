//! Small-area population projections with GIS output.
//!
//! A [`Project`] is a TOML file and the tables that it names. Running it gives [`Results`],
//! which can be read as values or data frames, or written as tables, layers, maps and a report.
//!
//! ```
//! let results = kohorta::Project::load("examples/czech-regions/project.toml")?.run()?;
//! for scenario in results.project().scenario_names() {
//!     println!("{scenario}: {:?}", results.value(scenario, "Ostrava", 2050, "population")?);
//! }
//! # Ok::<(), kohorta::Error>(())
//! ```
//!
//! For rates of your own, [`step`] is the cohort-component step alone.

#![warn(missing_docs)]
#![forbid(unsafe_code)]

mod analysis;
mod area;
mod assumption;
#[doc(hidden)]
pub mod cli;
mod error;
mod estimate;
mod evaluate;
mod fertility;
mod gis;
mod grid;
mod indicator;
mod init;
mod input;
mod language;
mod migration;
mod mortality;
mod numeric;
mod plausibility;
mod progress;
mod project;
mod projection;
mod report;
mod results;
mod text;
mod warning;

pub use error::{Error, Result};
pub use fertility::FertilityRates;
pub use grid::{AgeGrid, BySexAge, Sex};
pub use migration::NetMigration;
pub use mortality::SurvivalRatios;
/// The version of polars whose data frames [`Results`] returns.
pub use polars;
pub use project::Project;
pub use projection::{Step, step};
pub use report::{Output, WriteOptions, Written};
pub use results::Results;
pub use warning::Warning;
