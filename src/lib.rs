//! Small-area population projections with GIS output.
//!
//! A [`Project`] is a TOML file and the tables that it names, or the same [built in memory](ProjectBuilder). Running it
//! gives [`Results`], which can be read as values or data frames, or written as tables, layers, maps and a report.
//!
//! ```
//! let results = kohorta::Project::load("examples/czech-regions/project.toml")?.run()?;
//! for scenario in results.project().scenario_names() {
//!     println!("{scenario}: {:?}", results.value(scenario, "Ostrava", 2050, "population")?);
//! }
//! # Ok::<(), kohorta::Error>(())
//! ```
//!
//! | To | See |
//! |---|---|
//! | change a scenario and run it again | [`Results::set_scenario`] |
//! | draw a map | [`Results::map`] |
//! | score projections against the past | [`Backtest`] |
//! | study or forecast an area's mortality | [`PeriodLifeTable`], [`MortalityForecast`] |
//! | project rates of your own | [`step`], [`LifeTable`] |
//! | tell what went wrong, and where | [`ErrorKind`], [`Location`] |

#![warn(missing_docs)]
#![forbid(unsafe_code)]

mod analysis;
mod app;
#[doc(hidden)]
pub mod cli;
mod error;
mod gis;
mod init;
mod input;
mod model;
mod notice;
mod output;
mod parallel;
mod project;
mod results;
mod text;
mod warning;

pub use analysis::{Backtest, MortalityForecast, PeriodLifeTable};
pub use error::{Error, ErrorKind, Location, Result};
pub use model::fertility::FertilityRates;
pub use model::grid::{AgeGrid, BySexAge, Sex};
pub use model::migration::NetMigration;
pub use model::mortality::{LifeTable, SurvivalRatios};
pub use model::projection::{Step, step};
pub use model::stop::Stop;
pub use output::{ClassMethod, Map, MapOptions, Output, Palette, WriteOptions, Written};
/// The version of polars whose data frames [`Results`] returns and [`Table`] takes.
pub use polars;
pub use project::file::Language;
pub use project::{Model, Project, ProjectBuilder, Scenario, Setting, Table};
pub use results::Results;
pub use warning::{Rank, Warning};
