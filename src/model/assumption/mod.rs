//! From base rates and a scenario's models to each area's rates in each step.
//!
//! A model is one file in `mortality/`, `fertility/` or `migration/`, with the trait of that folder's `model.rs`.

mod carried;
pub mod fertility;
mod ground;
pub mod migration;
pub mod mortality;
mod plan;
mod scenario;
mod scope;

pub use carried::Carried;
pub use ground::Ground;
pub use plan::Plan;
pub use scenario::{Fertility, GroupScenario, Migration, Mortality, RECOMMENDED, Scenario};
