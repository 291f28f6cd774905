//! What was observed, wherever it came from.

mod breakdown;
mod inputs;
mod observations;
mod table_kind;

pub use breakdown::{Breakdown, Cell};
pub use observations::{Observation, Observations, SeriesBreak};
pub use table_kind::{Flow, TableKind};

pub use breakdown::Gap;
pub use inputs::Inputs;
pub use observations::Moves;
pub use observations::Tables;
