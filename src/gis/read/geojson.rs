//! GeoJSON, also from before RFC 7946, when it could name a coordinate system.

use geojson::{GeometryValue, JsonObject, Position};
use serde::Deserialize;
use serde_json::Value;

use super::json::{as_text, coordinate, properties};
use super::topojson::{self, Topology};
use crate::error::{Location, Result};
use crate::gis::raw::{Feature, RawLayer, RawShape};
use crate::gis::source::BoundarySource;
use crate::input::decode;

#[derive(Deserialize)]
struct Head {
    r#type: Option<String>,
    crs: Option<Value>,
}

#[derive(Deserialize)]
struct Collection {
    features: Vec<Member>,
}

/// More lenient than the standard: real files leave out `properties`, `geometry` or `type`.
#[derive(Deserialize)]
struct Member {
    id: Option<Value>,
    properties: Option<JsonObject>,
    geometry: Option<geojson::Geometry>,
}

/// None for JSON of another kind.
pub fn read(bytes: &[u8], source: &BoundarySource) -> Result<Option<RawLayer>> {
    let file = Location::in_file(&source.path);
    let text = decode(bytes, &file)?;
    let invalid = |cause: serde_json::Error| {
        file.at_line(cause.line()).error(format!("this is not sound GeoJSON or TopoJSON: {cause}"))
    };
    let of_topology = |mut topology: Topology| {
        let crs = legacy_crs(topology.crs.take());
        Ok(Some(RawLayer {
            features: topojson::features(topology, source.layer.as_deref())?,
            crs,
            idle_keys: &["encoding"],
        }))
    };
    // The type mostly comes first, and the text then need not be gone through twice.
    if text.split(',').next().is_some_and(|first| first.ends_with("\"Topology\""))
        && let Ok(topology) = serde_json::from_str::<Topology>(&text)
        && topology.r#type == "Topology"
    {
        return of_topology(topology);
    }
    let head: Head = serde_json::from_str(&text).map_err(invalid)?;
    let members = match head.r#type.as_deref() {
        Some("FeatureCollection") => serde_json::from_str::<Collection>(&text).map_err(invalid)?.features,
        Some("Feature") => vec![serde_json::from_str(&text).map_err(invalid)?],
        Some("Topology") => return of_topology(serde_json::from_str(&text).map_err(invalid)?),
        _ => return Ok(None),
    };
    let feature = |member: Member| {
        let mut shape = RawShape::default();
        member.geometry.map_or(Ok(()), |geometry| add(&geometry.value, &mut shape))?;
        Ok(Feature { properties: properties(member.properties, member.id), shape })
    };
    Ok(Some(RawLayer {
        features: members.into_iter().map(feature).collect::<Result<_>>()?,
        crs: legacy_crs(head.crs),
        idle_keys: &["encoding", "layer"],
    }))
}

fn legacy_crs(member: Option<Value>) -> Option<String> {
    let member = member?;
    let named = [&member["properties"]["name"], &member["properties"]["code"], &member["properties"]["href"], &member];
    named.into_iter().find_map(as_text)
}

fn add(geometry: &GeometryValue, shape: &mut RawShape) -> Result<()> {
    let line = |positions: &Vec<Position>| {
        positions.iter().map(|position| coordinate(position.as_slice())).collect::<Result<Vec<_>>>()
    };
    let rings = |rings: &Vec<Vec<Position>>| rings.iter().map(line).collect::<Result<Vec<_>>>();
    match geometry {
        GeometryValue::Point { coordinates } => shape.points.push(coordinate(coordinates.as_slice())?),
        GeometryValue::MultiPoint { coordinates } => shape.points.extend(line(coordinates)?),
        GeometryValue::Polygon { coordinates } => shape.ring_sets.push(rings(coordinates)?),
        GeometryValue::MultiPolygon { coordinates } => {
            shape.ring_sets.extend(coordinates.iter().map(rings).collect::<Result<Vec<_>>>()?)
        }
        GeometryValue::GeometryCollection { geometries } => {
            geometries.iter().try_for_each(|part| add(&part.value, shape))?
        }
        GeometryValue::LineString { .. } | GeometryValue::MultiLineString { .. } => {}
    }
    Ok(())
}
