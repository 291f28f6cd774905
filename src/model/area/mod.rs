//! Areas and how they nest.

mod build;
mod hierarchy;
mod lookup;
mod neighbours;
mod per_area;

pub use build::AreaRecord;
pub use hierarchy::{Area, AreaId, AreaLabel, Hierarchy};
pub use lookup::{AreaIndex, loose_code};
pub use neighbours::{Neighbour, Neighbours};
pub use per_area::{AREAS_PER_TASK, PerArea};
