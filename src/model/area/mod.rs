//! Areas and how they nest.

mod build;
mod hierarchy;
mod lookup;
mod per_area;

pub use build::AreaRecord;
pub use hierarchy::{Area, AreaId, AreaLabel, Hierarchy};
pub use lookup::{AreaIndex, loose_code};
pub use per_area::{AREAS_PER_TASK, PerArea};
