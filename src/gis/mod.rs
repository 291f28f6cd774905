//! Shapes: from boundary files to areas, between coordinate systems, and out through GDAL.

mod antimeridian;
mod attributes;
mod crs;
#[cfg(test)]
mod crs_sweep_tests;
mod dissolve;
mod features;
mod format;
mod geography;
mod join;
mod neighbours;
mod outgoing;
mod overlap;
mod overlay;
mod raw;
mod read;
mod simple_ring;
mod source;
mod surface_area;
mod tiny_areas;
#[cfg_attr(not(feature = "gdal"), path = "without_gdal.rs")]
mod with_gdal;
mod wkb;

pub use antimeridian::{longitude_near, rejoined};
pub use attributes::{attributes, joined_attributes};
pub use crs::{Crs, WGS84};
pub use format::LayerFormat;
pub use geography::{Geography, Shapes};
pub use outgoing::{FieldValue, OutgoingFeature, OutgoingField, OutgoingLayer};
pub use overlap::{Overlap, overlap};
pub use overlay::rings;
pub use source::BoundarySource;
pub use surface_area::largest_piece;
