//! A boundary file's fields, without its shapes.

use geo::Coord;
use indexmap::IndexSet;

use super::join::{Join, join};
use super::raw::Feature;
use super::read::read;
use super::source::BoundarySource;
use crate::error::Result;
use crate::input::{Attributes, Files, lone_area};
use crate::model::area::Hierarchy;

/// With a place for each feature, in the file's own coordinates.
pub fn attributes(source: &BoundarySource, files: &mut Files) -> Result<(Attributes, Vec<Coord>)> {
    let mut features = read(source, &lone_area(&source.named_at)?.0, files)?.features;
    let attributes = listed(&features);
    let places = features.iter_mut().map(|feature| {
        let points: Vec<Coord> = feature.shape.coordinates().map(|point| *point).collect();
        points.iter().fold(Coord::zero(), |sum, &point| sum + point) / points.len().max(1) as f64
    });
    Ok((attributes, places.collect()))
}

/// With the area of each feature, unless no field matches.
pub fn joined_attributes(
    source: &BoundarySource,
    areas: &Hierarchy,
    files: &mut Files,
) -> Result<(Attributes, Option<Join>)> {
    let features = read(source, areas, files)?.features;
    Ok((listed(&features), join(&features, source, areas).ok()))
}

fn listed(features: &[Feature]) -> Attributes {
    let titles: IndexSet<String> =
        features.iter().flat_map(|it| &it.properties).map(|(name, _)| name.clone()).collect();
    let row = |it: &Feature| titles.iter().map(|title| it.property(title).unwrap_or_default().to_owned()).collect();
    Attributes { rows: features.iter().map(row).collect(), titles: titles.into_iter().collect() }
}
