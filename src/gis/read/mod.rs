//! Boundary files, recognised by their content.

mod code_page;
mod geojson;
mod geopackage;
mod json;
mod shapefile;
mod topojson;

use super::raw::RawLayer;
use super::source::BoundarySource;
use super::with_gdal;
use crate::error::{Error, Result};
use crate::input::Files;
use crate::model::area::Hierarchy;

pub fn read(source: &BoundarySource, areas: &Hierarchy, files: &mut Files) -> Result<RawLayer> {
    let (path, layer) = (files.path(&source.path), source.layer.as_deref());
    if path.is_dir() {
        return with_gdal::read(&path, layer);
    }
    let bytes = files.bytes(&source.path, &source.named_at)?;
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(256)]).replace(['\0', '\u{feff}', '\u{fffd}'], "");
    match &bytes[..] {
        [] => Err(Error::new("the file is empty")),
        [0, 0, 0x27, 0x0a, ..] => shapefile::from_folder(bytes, source, areas, files),
        [b'P', b'K', 3, 4, ..] => {
            shapefile::from_zip(&bytes, source, areas)?.map_or_else(|| with_gdal::read(&path, layer), Ok)
        }
        _ if start.starts_with("SQLite format 3") => {
            geopackage::read(&bytes, layer)?.map_or_else(|| with_gdal::read(&path, layer), Ok)
        }
        _ if start.trim_start().starts_with('{') => {
            geojson::read(&bytes, source)?.map_or_else(|| with_gdal::read(&path, layer), Ok)
        }
        _ => with_gdal::read(&path, layer),
    }
}
