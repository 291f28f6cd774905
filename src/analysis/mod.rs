//! Studies of one area's mortality or fertility, and of a project's past: for the library, and as tables and charts.

mod backtest;
mod decomposition;
mod fertility;
mod forecast;
mod life_table;
mod mortality;
mod observed;
mod study;

pub use backtest::Backtest;
pub use forecast::MortalityForecast;
pub use observed::PeriodLifeTable;
pub use study::Study;

pub use fertility::study_fertility;
pub use life_table::LifeTableRequest;
pub use life_table::study_life_table;
pub use mortality::study_mortality;
pub use observed::TableOptions;
