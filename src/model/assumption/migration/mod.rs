//! The models of migration.

mod counts;
mod development;
mod exchange;
mod flows;
mod matrix;
mod model;
mod rates;
mod recommended;

pub use counts::BaseCounts;
pub use development::add_development;
pub use flows::GivenFlows;
pub use model::{AtRisk, MigrationModel, MigrationPlan, Outlook, StepStart};
pub use rates::MovingRates;
pub use recommended::RecommendedMigration;
