//! Boundaries in, layers out.

mod crs;
mod dissolve;
mod geography;
mod join;
mod overlay;
mod read;
mod surface_area;
#[cfg_attr(not(feature = "gdal"), path = "without_gdal.rs")]
mod with_gdal;
mod write;

pub use crs::Crs;
pub use geography::{BoundarySource, Geography, Shapes};
pub use overlay::rings;
pub use write::{LayerFormat, write_layers};
