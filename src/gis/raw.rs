//! Layers as files have them.

use geo::{Coord, Geometry, LineString, Polygon};

use crate::error::{Error, Result};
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
    /// The keys of `[boundaries]` that mean nothing to a file of its kind.
    pub idle_keys: &'static [&'static str],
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

pub fn damaged(format: &str, cause: impl std::fmt::Display) -> Error {
    Error::new(format!("this is not a sound {format} file: {cause}"))
}
