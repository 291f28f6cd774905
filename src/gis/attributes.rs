//! A boundary file's fields, before any areas are known.

use geo::Coord;
use indexmap::IndexSet;

use super::read::read;
use super::source::BoundarySource;
use crate::error::Result;
use crate::input::{Attributes, Files, lone_area};

/// With a place for each feature, in the file's own coordinates.
pub fn attributes(source: &BoundarySource, files: &mut Files) -> Result<(Attributes, Vec<Coord>)> {
    let mut features = read(source, &lone_area(&source.named_at)?.0, files)?.features;
    let titles: IndexSet<String> =
        features.iter().flat_map(|it| &it.properties).map(|(name, _)| name.clone()).collect();
    let rows = features
        .iter()
        .map(|it| titles.iter().map(|title| it.property(title).unwrap_or_default().to_owned()).collect())
        .collect();
    let places = features.iter_mut().map(|feature| {
        let points: Vec<Coord> = feature.shape.coordinates().map(|point| *point).collect();
        points.iter().fold(Coord::zero(), |sum, &point| sum + point) / points.len().max(1) as f64
    });
    let places = places.collect();
    Ok((Attributes { titles: titles.into_iter().collect(), rows }, places))
}
