//! What was observed, wherever it came from.

mod breakdown;
mod cell_list;
mod country;
mod group;
mod group_sums;
mod inputs;
mod observations;
mod planning;
mod recounts;
mod table_kind;

pub use breakdown::{Breakdown, Gap};
pub use cell_list::{Cell, CellList};
pub use country::{Country, OfYear};
pub use group::{Group, GroupRules, TransitionRates};
pub use group_sums::ByGroup;
pub use inputs::Inputs;
pub use observations::{Moves, Observation, Observations, SeriesBreak, Tables};
pub use planning::PlanningTables;
pub use recounts::{PastTotal, Recount, change_by_events, jumps, past_totals, recounts};
pub use table_kind::{Flow, TableKind};
