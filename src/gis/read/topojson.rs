//! TopoJSON: rings stitched from shared arcs. The crate for it would bring a second, old `geojson`.

use std::collections::BTreeMap;

use geo::Coord;
use geojson::JsonObject;
use serde::de::{Error as _, IgnoredAny, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use super::json::{coordinate, properties};
use crate::error::Result;
use crate::gis::raw::{Feature, RawShape, choose_layer, damaged};

/// An arc may be used any number of times, so a small file can describe more points than memory holds.
const MAX_POINTS: usize = 50_000_000;

#[derive(Deserialize)]
pub struct Topology {
    pub r#type: String,
    pub crs: Option<Value>,
    objects: BTreeMap<String, Object>,
    #[serde(default)]
    arcs: Vec<Vec<Place>>,
    transform: Option<Transform>,
}

#[derive(Deserialize, Clone, Copy)]
struct Transform {
    scale: [f64; 2],
    translate: [f64; 2],
}

#[derive(Deserialize)]
struct Object {
    r#type: Option<String>,
    id: Option<Value>,
    properties: Option<JsonObject>,
    #[serde(default)]
    geometries: Vec<Object>,
    #[serde(default)]
    arcs: Value,
    #[serde(default)]
    coordinates: Value,
}

/// The first two numbers of a position, with no room for more, since there may be millions.
struct Place(Coord);

impl<'de> Deserialize<'de> for Place {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_seq(Self(Coord::zero()))
    }
}

impl<'de> Visitor<'de> for Place {
    type Value = Self;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("a position")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut numbers: A) -> std::result::Result<Self, A::Error> {
        let mut next =
            || numbers.next_element()?.ok_or_else(|| A::Error::custom("a position has fewer than two numbers"));
        let place = Coord { x: next()?, y: next()? };
        while numbers.next_element::<IgnoredAny>()?.is_some() {}
        Ok(Self(place))
    }
}

struct Decoder {
    arcs: Vec<Vec<Coord>>,
    transform: Option<Transform>,
    points_made: usize,
}

pub fn features(topology: Topology, layer: Option<&str>) -> Result<Vec<Feature>> {
    let mut decoder = Decoder { arcs: Vec::new(), transform: topology.transform, points_made: 0 };
    decoder.arcs = topology.arcs.into_iter().map(|arc| decoder.arc(arc)).collect();
    let (names, mut objects): (Vec<String>, Vec<Object>) = topology.objects.into_iter().unzip();
    let object = objects.swap_remove(choose_layer(&names, layer)?);
    let members = if object.r#type.as_deref() == Some("GeometryCollection") { object.geometries } else { vec![object] };
    let feature = |member: Object| {
        let mut shape = RawShape::default();
        decoder.add(&member, &mut shape)?;
        Ok(Feature { properties: properties(member.properties, member.id), shape })
    };
    members.into_iter().map(feature).collect()
}

fn parse<'a, T: Deserialize<'a>>(value: &'a Value) -> Result<T> {
    T::deserialize(value).map_err(|cause| damaged("TopoJSON", cause))
}

impl Decoder {
    fn placed(&self, point: Coord) -> Coord {
        self.transform.map_or(point, |Transform { scale, translate }| Coord {
            x: point.x * scale[0] + translate[0],
            y: point.y * scale[1] + translate[1],
        })
    }

    /// With a transform, each position is a step from the one before.
    fn arc(&self, positions: Vec<Place>) -> Vec<Coord> {
        let mut at = Coord::zero();
        let next = |Place(position)| {
            at = position + if self.transform.is_some() { at } else { Coord::zero() };
            self.placed(at)
        };
        positions.into_iter().map(next).collect()
    }

    fn ring(&mut self, indices: &[i64]) -> Result<Vec<Coord>> {
        let mut ring = Vec::new();
        for &index in indices {
            let arc = self
                .arcs
                .get(index.max(!index) as usize)
                .ok_or_else(|| damaged("TopoJSON", format!("there is no arc {index}")))?;
            self.points_made += arc.len();
            if self.points_made > MAX_POINTS {
                return Err(damaged("TopoJSON", format!("it describes more than {MAX_POINTS} points")));
            }
            if index < 0 { ring.extend(arc.iter().rev()) } else { ring.extend(arc) }
        }
        Ok(ring)
    }

    fn add(&mut self, object: &Object, shape: &mut RawShape) -> Result<()> {
        let (mut polygons, mut points): (Vec<Vec<Vec<i64>>>, Vec<Vec<f64>>) = Default::default();
        match object.r#type.as_deref() {
            Some("Polygon") => polygons.push(parse(&object.arcs)?),
            Some("MultiPolygon") => polygons = parse(&object.arcs)?,
            Some("Point") => points.push(parse(&object.coordinates)?),
            Some("MultiPoint") => points = parse(&object.coordinates)?,
            _ => object.geometries.iter().try_for_each(|part| self.add(part, shape))?,
        }
        for polygon in polygons {
            shape.ring_sets.push(polygon.iter().map(|ring| self.ring(ring)).collect::<Result<_>>()?);
        }
        for point in points {
            shape.points.push(self.placed(coordinate(&point)?));
        }
        Ok(())
    }
}
