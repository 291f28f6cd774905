//! Every key of the project file, as a type. Reading, the schema and the record in `run.json` all derive from these.
//!
//! The comments on keys are what editors show.

mod boundaries;
mod choice;
mod common;
mod decay;
mod derived;
mod fertility;
mod fitted;
mod group;
mod grouping;
mod led;
mod migration;
mod mortality;
mod planning;
mod rates;
mod root;
mod scenario;
mod shift;
mod table;
mod written_rows;

pub use boundaries::{BoundaryKeys, named_crs};
pub use choice::{Choice, ModelKeys};
pub use common::{AreaCode, ByYear, CalendarYear, CarriedKeys, HalfLife};
pub use fertility::FertilityKeys;
pub use fitted::FittedKeys;
pub use group::{GroupKeys, RuleChanges};
pub use grouping::{GroupingKeys, GroupingSource};
pub use led::PlanKeys;
pub use migration::MigrationKeys;
pub use mortality::MortalityKeys;
pub use root::{FORMAT, Language, ProjectFile};
pub use scenario::{ComponentKeys, ScenarioKeys};
pub use shift::ShiftKeys;
pub use table::TableFiles;
