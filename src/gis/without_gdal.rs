//! Stands in for `with_gdal.rs` when the feature is off, and says how to turn it on.

use std::path::Path;

use geo::Coord;

use super::outgoing::OutgoingLayer;
use super::raw::RawLayer;
use crate::error::{Error, Result};

const HOW: &str = "install GDAL, then Kohorta with the cargo feature `gdal`: cargo install --path . --features gdal";

fn needs_gdal(what: &str) -> Error {
    Error::new(format!("{what} needs GDAL; GeoJSON, TopoJSON, Shapefile and GeoPackage do not")).with_help(HOW)
}

pub fn crs_as_wkt(_definition: &str, otherwise: Error) -> Result<String> {
    Err(otherwise.with_help(format!("give another `crs`, or {HOW}")))
}

pub fn convert(_wkt: &str, _points: &mut [Coord], _to_wgs84: bool) -> Result<()> {
    Err(needs_gdal("this coordinate system"))
}

pub fn read(_path: &Path, _layer: Option<&str>) -> Result<RawLayer> {
    Err(needs_gdal("reading this format"))
}

pub fn check_format(extension: &str) -> Result<()> {
    Err(Error::new(format!("writing \"{extension}\" needs GDAL; geojson, gpkg and shp do not")).with_help(HOW))
}

pub fn write(_layer: &OutgoingLayer, _path: &Path) -> Result<()> {
    Err(needs_gdal("writing this format"))
}
