//! Single entries of a project file, read apart from the rest, which may be faulty.

use super::file::{BoundaryKeys, TableFiles};
use super::keys::{ByProducts, OneOrMany, Setting, Spot};
use crate::error::Result;
use crate::gis::BoundarySource;
use crate::input::TableSource;
use crate::model::area::Hierarchy;

/// Of a key of `[data]`. There are none if it is not set.
pub fn tables(file: &Setting, key: &str) -> Result<Vec<TableSource>> {
    let Some(setting) = file.get("data").and_then(|data| data.get(key)) else { return Ok(Vec::new()) };
    Spot::of_key("data", key, setting).read::<TableFiles>(&mut ByProducts::default())?.sources()
}

pub fn boundaries(file: &Setting, areas: &Hierarchy) -> Result<Vec<BoundarySource>> {
    let Some(setting) = file.get("boundaries") else { return Ok(Vec::new()) };
    let all: OneOrMany<BoundaryKeys> = Spot::of_key("", "boundaries", setting).read(&mut ByProducts::default())?;
    all.try_map(|keys| keys.source(areas))
}
