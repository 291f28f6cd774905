//! Demography, with no file, format, terminal or wording for readers in it.
//!
//! [`evidence::Inputs`] and an [`assumption::Scenario`] go in. A [`projection::Projection`], indicators and
//! [`finding::Finding`]s come out. docs/architecture.md has the order in which the modules build on each other.

pub mod area;
pub mod assumption;
pub mod estimate;
pub mod evaluate;
pub mod evidence;
pub mod fertility;
pub mod finding;
pub mod grid;
pub mod indicator;
pub mod migration;
pub mod mortality;
pub mod numeric;
pub mod nuptiality;
pub mod progress;
pub mod projection;
pub mod scenario;
pub mod stop;
pub mod zones;
