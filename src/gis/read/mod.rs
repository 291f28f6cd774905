//! Boundary files, recognised by their content.

mod code_page;
mod geojson;
mod geopackage;
mod shapefile;
mod topojson;

use geo::{Coord, Geometry, LineString, Polygon};

use super::{BoundarySource, with_gdal};
use crate::area::Hierarchy;
use crate::error::{Error, Result};
use crate::input::Files;
use crate::text::suggest;

/// Geometry as the file has it: any winding, any validity.
#[derive(Debug, Clone, Default)]
pub struct RawShape {
    /// Within one set of rings, what is enclosed an odd number of times is inside.
    pub ring_sets: Vec<Vec<Vec<Coord>>>,
    pub points: Vec<Coord>,
}

impl RawShape {
    pub fn coordinates(&mut self) -> impl Iterator<Item = &mut Coord> {
        self.ring_sets.iter_mut().flatten().flatten().chain(&mut self.points)
    }

    fn add(&mut self, geometry: Geometry) {
        let rings = |polygon: Polygon| {
            let (exterior, holes) = polygon.into_inner();
            std::iter::once(exterior).chain(holes).map(LineString::into_inner).collect()
        };
        match geometry {
            Geometry::Polygon(polygon) => self.ring_sets.push(rings(polygon)),
            Geometry::MultiPolygon(polygons) => self.ring_sets.extend(polygons.into_iter().map(rings)),
            Geometry::Point(point) => self.points.push(point.0),
            Geometry::MultiPoint(points) => self.points.extend(points.iter().map(|point| point.0)),
            Geometry::GeometryCollection(parts) => parts.into_iter().for_each(|part| self.add(part)),
            _ => {}
        }
    }
}

impl From<Geometry> for RawShape {
    fn from(geometry: Geometry) -> Self {
        let mut shape = Self::default();
        shape.add(geometry);
        shape
    }
}

#[derive(Debug, Clone)]
pub struct Feature {
    /// Field names and their values as text; empty values are left out.
    pub properties: Vec<(String, String)>,
    pub shape: RawShape,
}

impl Feature {
    pub fn property(&self, field: &str) -> Option<&str> {
        self.properties
            .iter()
            .find(|(name, _)| name == field)
            .map(|(_, value)| value.trim())
            .filter(|value| !value.is_empty())
    }
}

pub struct RawLayer {
    pub features: Vec<Feature>,
    /// An EPSG code or well-known text.
    pub crs: Option<String>,
}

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

/// The position of the wanted layer, or of the only one.
pub fn choose_layer(names: &[String], wanted: Option<&str>) -> Result<usize> {
    let choices: Vec<&str> = names.iter().map(String::as_str).collect();
    match (wanted, names.len()) {
        (_, 0) => Err(Error::new("the file has no layer of shapes")),
        (None, 1) => Ok(0),
        (None, count) => Err(Error::new(format!("the file has {count} layers"))
            .with_help(format!("name one with `layer`: {}.", choices.join(", ")))),
        (Some(wanted), _) => (choices.iter().position(|name| name.eq_ignore_ascii_case(wanted)))
            .ok_or_else(|| Error::new(format!("there is no layer \"{wanted}\"")).with_help(suggest(wanted, &choices))),
    }
}

fn damaged(format: &str, cause: impl std::fmt::Display) -> Error {
    Error::new(format!("this is not a sound {format} file: {cause}"))
}
