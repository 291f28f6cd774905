//! The models of migration, and the ledger that they write in.

mod abroad;
mod anchor;
mod balance;
mod counts;
mod development;
mod exchange;
mod flows;
mod free_ages;
mod given;
mod led;
mod led_model;
mod ledger;
mod matrix;
mod matrix_rest;
mod model;
mod national;
mod origins;
mod others;
mod plan;
mod profile;
mod rates;
mod recommended;
mod shortages;
mod turnover;

mod start;

pub use counts::BaseCounts;
pub use development::add_development;
pub use flows::GivenFlows;
pub use led::{Counts, Filling, LedPlan, Market, Trend, Yardstick};
pub use led_model::PlanLed;
pub use ledger::MigrationLedger;
pub use model::MigrationModel;
pub use others::Linkage;
pub use plan::MigrationPlan;
pub use rates::MovingRates;
pub use recommended::RecommendedMigration;
pub use start::{AtRisk, Outlook, StepStart};
