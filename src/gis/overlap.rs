//! A grouping from a layer of polygons: each area is divided among them as its surface is.

use std::collections::BTreeMap;

use geo::{Area as _, BoundingRect, Contains, Intersects, MultiPolygon};

use super::features::{in_wgs84, outline, warn_of_idle_keys};
use super::geography::Geography;
use super::overlay::{difference, union};
use super::read::read;
use super::source::BoundarySource;
use crate::error::{Error, Location, Result};
use crate::input::Files;
use crate::model::area::{AreaId, Hierarchy, Member, Membership};
use crate::parallel;
use crate::text::suggest;
use crate::warning::Warning;

/// Borders from two sources never match, so this little of an area is no piece of it.
const SLIVER: f64 = 0.02;

pub struct Overlap {
    pub rows: Vec<Membership>,
    /// By label.
    pub outlines: BTreeMap<String, MultiPolygon>,
}

/// The `source`'s key is the field with the labels.
pub fn overlap(
    source: &BoundarySource,
    areas: &Hierarchy,
    geography: &Geography,
    files: &mut Files,
    warnings: &mut Vec<Warning>,
) -> Result<Overlap> {
    let location = Location::in_file(&source.path);
    let outlines = polygons(source, areas, files, warnings).map_err(|error| error.at(&location))?;
    check_apart(&outlines).map_err(|error| error.at(&location))?;
    let bounded: Vec<_> =
        outlines.iter().filter_map(|(label, outline)| Some((label, outline, outline.bounding_rect()?))).collect();
    let of_leaf = |&id: &AreaId| {
        let shapes = geography.given(id);
        let mut shares: Vec<(&String, f64)> = Vec::new();
        for &(label, polygon, bounds) in &bounded {
            let share = match (&shapes.outline, shapes.point) {
                (Some(own), _) if own.bounding_rect().is_some_and(|own| own.intersects(&bounds)) => {
                    1.0 - difference(own, polygon).unsigned_area() / own.unsigned_area()
                }
                (None, Some(point)) => f64::from(polygon.contains(&point)),
                _ => 0.0,
            };
            shares.extend((share >= SLIVER).then_some((label, share)));
        }
        let covered: f64 = shares.iter().map(|&(_, share)| share).sum();
        let whole = if (covered - 1.0).abs() <= 2.5 * SLIVER { covered } else { 1.0 };
        let row = |(label, share): (&String, f64)| Membership {
            group: label.clone(),
            name: None,
            member: Member { id, share: share / whole },
            location: location.clone(),
        };
        shares.into_iter().map(row).collect::<Vec<_>>()
    };
    let leaves: Vec<AreaId> = areas.counted_leaves().collect();
    let rows = parallel::map(&leaves, of_leaf).into_iter().flatten().collect();
    Ok(Overlap { rows, outlines })
}

fn check_apart(outlines: &BTreeMap<String, MultiPolygon>) -> Result<()> {
    let bounded: Vec<_> =
        outlines.iter().filter_map(|(label, outline)| Some((label, outline, outline.bounding_rect()?))).collect();
    for (position, (label, outline, bounds)) in bounded.iter().enumerate() {
        for (other_label, other, _) in bounded[..position].iter().filter(|(.., other)| other.intersects(bounds)) {
            let shared = outline.unsigned_area() - difference(outline, other).unsigned_area();
            if shared > SLIVER * outline.unsigned_area().min(other.unsigned_area()) {
                return Err(Error::new(format!("the polygons \"{other_label}\" and \"{label}\" overlap"))
                    .with_help("cut them apart, or make them two groupings."));
            }
        }
    }
    Ok(())
}

fn polygons(
    source: &BoundarySource,
    areas: &Hierarchy,
    files: &mut Files,
    warnings: &mut Vec<Warning>,
) -> Result<BTreeMap<String, MultiPolygon>> {
    let layer = read(source, areas, files)?;
    warn_of_idle_keys(source, &layer, warnings);
    let key = source.key.as_deref().unwrap_or_default();
    let mut labelled = Vec::new();
    for (number, feature) in (1..).zip(layer.features) {
        let Some(label) = feature.property(key).map(str::to_owned) else {
            let fields: Vec<&str> = feature.properties.iter().map(|(field, _)| field.as_str()).collect();
            return Err(Error::new(format!("feature {number} has no `{key}`")).with_help(suggest(key, &fields)));
        };
        labelled.push((label, feature.shape));
    }
    in_wgs84(&mut labelled, source, layer.crs.as_deref(), warnings)?;
    let mut by_label: BTreeMap<String, Vec<MultiPolygon>> = BTreeMap::new();
    for (label, shape) in labelled {
        by_label.entry(label).or_default().push(outline(&shape));
    }
    Ok(by_label.into_iter().map(|(label, outlines)| (label, union(&outlines))).collect())
}
