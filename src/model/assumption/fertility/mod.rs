//! The models of fertility.

mod converge;
mod history;
mod linear;
mod model;
mod recommended;
mod table;
mod target;
mod trend;

pub use history::{OfOrder, observed_fertility};
pub use linear::Linear;
pub use model::FertilityModel;
pub use recommended::RecommendedFertility;
pub use table::GivenFertility;
pub use target::FertilityTarget;
pub use trend::Trend;
