//! What the keys of all three components share.

use std::borrow::Cow;
use std::fmt;

use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::error::{Location, Result};
use crate::model::scenario::{Assumption, Smoothing};
use crate::project::context::Context;

/// The models of one component: an enum with a variant for each, tagged by `model`.
pub trait ModelKeys: Clone + fmt::Debug + Serialize + DeserializeOwned + JsonSchema {
    const COMPONENT: &'static str;
    type Model: Clone + fmt::Debug;

    fn recommended() -> Self;

    /// Reads the tables that the keys name. `location` is that of the keys.
    fn assumption(&self, smoothing: Smoothing, context: Context, location: Location)
    -> Result<Assumption<Self::Model>>;

    /// The defaults that depend on the project or on other keys, for the record and the wording.
    fn fill_in_defaults(&mut self, _: Context) {}
}

/// A model with its keys, and the base rates that it starts from.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Choice<K> {
    #[serde(flatten)]
    pub model: K,
    #[serde(default)]
    pub smooth: bool,
}

impl<K: ModelKeys> JsonSchema for Choice<K> {
    fn schema_name() -> Cow<'static, str> {
        K::COMPONENT.into()
    }

    /// Every model takes `smooth`, but for the recommended one, which always does.
    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let mut schema = K::json_schema(generator);
        for model in schema.get_mut("oneOf").and_then(|models| models.as_array_mut()).into_iter().flatten() {
            if model["properties"]["model"]["const"] != "recommended" {
                model["properties"]["smooth"] = serde_json::json!({
                    "description": "Shrinks an area's base rates toward its parent's.",
                    "type": "boolean",
                    "default": false,
                });
            }
        }
        schema
    }
}
