//! `[groupings.NAME]`.

use schemars::JsonSchema;
use serde::Deserialize;

use super::boundaries::named_crs;
use super::table::TableFiles;
use crate::error::Result;
use crate::gis::BoundarySource;
use crate::input::TableSource;
use crate::project::keys::{Code, Placed};

/// Areas that cut across the hierarchy, such as school catchments. It has a table, or polygons.
#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[schemars(rename = "grouping")]
pub struct GroupingKeys {
    /// area and group, and optionally share and group_name.
    table: Option<TableFiles>,
    /// Each area is divided among them as its surface is.
    polygons: Option<PolygonKeys>,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[schemars(rename = "polygons")]
struct PolygonKeys {
    path: Placed<String>,
    /// The field that names each polygon.
    key: String,
    /// If the file has several.
    layer: Option<String>,
    /// Where the file does not declare it.
    crs: Option<Placed<Code>>,
}

pub enum GroupingSource {
    Table(Vec<TableSource>),
    Polygons(Box<BoundarySource>),
}

impl Placed<GroupingKeys> {
    pub fn source(&self) -> Result<GroupingSource> {
        match (&self.table, &self.polygons) {
            (Some(table), None) => table.sources().map(GroupingSource::Table),
            (None, Some(PolygonKeys { path, key, layer, crs })) => {
                Ok(GroupingSource::Polygons(Box::new(BoundarySource {
                    key: Some(key.clone()),
                    layer: layer.clone(),
                    crs: named_crs(crs)?,
                    ..BoundarySource::plain(path, path.location())
                })))
            }
            _ => Err(self.error("a grouping has either `table` or `polygons`")),
        }
    }
}
