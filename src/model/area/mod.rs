//! Areas and how they nest.

mod area_block;
mod build;
mod catchment;
mod hierarchy;
mod lookup;
mod neighbours;
mod per_area;

pub use area_block::AreaBlock;
pub use build::AreaRecord;
pub use catchment::Membership;
pub use hierarchy::{Area, AreaId, AreaLabel, Hierarchy, Member};
pub use lookup::{AreaIndex, loose_code};
pub use neighbours::{Neighbour, Neighbours};
pub use per_area::{AREAS_PER_TASK, PerArea};
