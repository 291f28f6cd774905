//! From the shapes of a file to valid outlines in WGS 84.

use geo::{Coord, MultiPolygon};

use super::antimeridian::repaired_and_cut;
use super::crs::{Crs, WGS84};
use super::overlay::union;
use super::raw::{RawLayer, RawShape};
use super::source::BoundarySource;
use crate::error::{Error, Result};
use crate::notice::{Idle, Notice};
use crate::parallel;
use crate::warning::Warning;

const BATCHES: usize = 32;

/// Returns the system that they were in.
pub fn in_wgs84<K: Send>(
    shapes: &mut [(K, RawShape)],
    source: &BoundarySource,
    declared: Option<&str>,
    warnings: &mut Vec<Warning>,
) -> Result<Crs> {
    let crs = match (&source.crs, declared) {
        (Some(crs), _) => crs.clone(),
        (None, Some(declared)) => Crs::parse(declared)?,
        (None, None) => degrees_if_possible(shapes)?,
    };
    // Setting up a conversion can be slow, so many shapes share one.
    let convert = |shapes: &mut [(K, RawShape)]| {
        let mut points: Vec<Coord> =
            shapes.iter_mut().flat_map(|(_, shape)| shape.coordinates()).map(|point| *point).collect();
        crs.to_wgs84(&mut points)?;
        let places = shapes.iter_mut().flat_map(|(_, shape)| shape.coordinates());
        places.zip(points).for_each(|(place, converted)| *place = converted);
        Ok(())
    };
    let batch = shapes.len().div_ceil(BATCHES).max(1);
    parallel::map_owned(shapes.chunks_mut(batch).collect(), convert).into_iter().collect::<Result<()>>()?;
    let (earlier, later) = shapes.split_at_mut(shapes.len() / 2);
    let in_the_middle = later.iter_mut().chain(earlier).find_map(|(_, shape)| shape.coordinates().next().copied());
    let doubtful_datum = in_the_middle.and_then(|place| crs.doubtful_datum(place));

    let file = || source.path.clone();
    let notices = [
        doubtful_datum.map(|datum| Notice::UnknownDatum { file: file(), datum: datum.to_string() }),
        crs.replacement().map(|replacement| Notice::WithdrawnCrs { file: file(), replacement }),
    ];
    warnings.extend(notices.into_iter().flatten().map(Warning::new));
    Ok(crs)
}

fn degrees_if_possible<K>(shapes: &mut [(K, RawShape)]) -> Result<Crs> {
    match shapes
        .iter_mut()
        .flat_map(|(_, shape)| shape.coordinates())
        .find(|point| point.x.abs() > 180.001 || point.y.abs() > 90.0)
    {
        Some(point) => Err(Error::new(format!(
            "the file names no coordinate system, and {}, {} cannot be degrees",
            point.x, point.y
        ))
        .with_help("add it to `[boundaries]`, for example crs = \"EPSG:5514\".")),
        None => Crs::from_epsg(WGS84),
    }
}

pub fn outline(shape: &RawShape) -> MultiPolygon {
    match &shape.ring_sets[..] {
        [only] => repaired_and_cut(only),
        several => union(&several.iter().map(|rings| repaired_and_cut(rings)).collect::<Vec<_>>()),
    }
}

pub fn warn_of_idle_keys(source: &BoundarySource, layer: &RawLayer, warnings: &mut Vec<Warning>) {
    for (key, is_set) in [("encoding", source.encoding.is_some()), ("layer", source.layer.is_some())] {
        if is_set && layer.idle_keys.contains(&key) {
            warnings.push(Warning::new(Notice::UnusedKey {
                location: source.named_at.clone(),
                key: key.into(),
                why: Idle::InThisFile,
            }));
        }
    }
}
