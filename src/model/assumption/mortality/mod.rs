//! The models of mortality.

mod decline;
mod fitted;
mod model;
mod table;
mod target;

pub use fitted::Fitted;
pub use fitted::Foreign;
pub use fitted::OtherPopulation;
pub use fitted::rates_on_grid;
pub use model::FittedForecast;
pub use model::MortalityModel;
pub use table::GivenLifeTables;
pub use target::ExpectancyTarget;
