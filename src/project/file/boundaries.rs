//! `[boundaries]`, or several `[[boundaries]]`.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use crate::error::Result;
use crate::gis::{BoundarySource, Crs};
use crate::model::area::Hierarchy;
use crate::project::keys::{Code, Placed};

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[schemars(rename = "boundaries")]
pub struct BoundaryKeys {
    path: Placed<String>,
    /// The field with the areas' codes.
    key: Option<String>,
    /// If the file has several.
    layer: Option<String>,
    /// The only level that this file is for.
    level: Option<Placed<String>>,
    /// Where the file does not declare it, such as "EPSG:5514".
    crs: Option<Placed<Code>>,
    encoding: Option<Code>,
    /// Whether names may match as well as codes.
    #[serde(default)]
    match_names: bool,
    /// For shapes that match no area: the value of their key, and the area's code.
    labels: Option<IndexMap<String, Placed<Code>>>,
    /// The credit under maps.
    source: Option<String>,
}

impl BoundaryKeys {
    pub fn source(&self, areas: &Hierarchy) -> Result<BoundarySource> {
        Ok(BoundarySource {
            path: self.path.value.clone(),
            key: self.key.clone(),
            layer: self.layer.clone(),
            level: self.level.as_ref().map(|level| level.among(&areas.levels()).map(str::to_owned)).transpose()?,
            crs: named_crs(&self.crs)?,
            encoding: self.encoding.as_ref().map(Code::to_string),
            match_names: self.match_names,
            labels: self
                .labels
                .iter()
                .flatten()
                .map(|(label, code)| (label.clone(), (code.to_string(), code.location())))
                .collect(),
            credit: self.source.clone(),
            named_at: self.path.location(),
        })
    }
}

pub fn named_crs(code: &Option<Placed<Code>>) -> Result<Option<Crs>> {
    code.as_ref().map(|code| code.placing(Crs::parse(&code.to_string()))).transpose()
}
