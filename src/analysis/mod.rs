//! Studies of one area's mortality or fertility, and of a project's past: for the library, and as tables and charts.

mod backtest;
mod decomposition;
mod fertility;
mod forecast;
mod life_table;
mod marriage;
mod mortality;
mod observed;
mod study;
mod zone_evidence;
mod zones;

pub use backtest::{Backtest, TestRequest};
pub use fertility::study_fertility;
pub use forecast::MortalityForecast;
pub use life_table::{LifeTableRequest, study_life_table};
pub use marriage::MarriageStudy;
pub use mortality::study_mortality;
pub use observed::{PeriodLifeTable, TableOptions};
pub use study::Study;
pub use zones::Delimitations;
