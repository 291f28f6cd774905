//! The models of mortality.

mod decline;
mod fitted;
mod model;
mod table;
mod target;

pub use fitted::{Fitted, Foreign, OtherPopulation, rates_on_grid};
pub use model::{FittedForecast, MortalityModel};
pub use table::GivenLifeTables;
pub use target::ExpectancyTarget;
