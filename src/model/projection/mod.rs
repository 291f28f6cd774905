//! The cohort-component projection of all areas.

mod aggregate;
mod between;
mod binding;
mod caveats;
mod cities;
mod constraint;
mod groups;
mod leaf_state;
mod ledger;
mod projector;
mod shortcuts;
mod start;
mod step;
mod together;
mod vital_plans;

pub use between::within_step;
pub use caveats::{check_possible, findings_in};
pub use ledger::{Ledger, Projection, State};
pub use step::{Step, step};
pub use together::{Projected, project, project_all};
