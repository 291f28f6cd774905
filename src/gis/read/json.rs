//! What GeoJSON and TopoJSON share.

use geojson::JsonObject;
use serde_json::Value;

use crate::error::{Error, Result};

pub fn as_text(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) => {
            Some(number.as_i64().map_or_else(|| number.as_f64().unwrap_or(0.0).to_string(), |whole| whole.to_string()))
        }
        _ => None,
    }
}

/// The feature's own `id` counts as a field, unless one has that name.
pub fn properties(members: Option<JsonObject>, id: Option<Value>) -> Vec<(String, String)> {
    let mut members = members.unwrap_or_default();
    members.entry("id").or_insert(id.unwrap_or_default());
    members.into_iter().filter_map(|(name, value)| Some((name, as_text(&value)?))).collect()
}

pub fn coordinate(position: &[f64]) -> Result<geo::Coord> {
    match position {
        [x, y, ..] => Ok((*x, *y).into()),
        _ => Err(Error::new("a position has fewer than two numbers")),
    }
}
