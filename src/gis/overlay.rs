//! Repairing and uniting polygons in degrees.
//!
//! The work is done on whole millionths of a degree (about 10 cm). Shared borders then match
//! exactly, and a result that is valid stays valid when it is written with six decimals.

use geo::{Coord, LineString, MultiPolygon, Polygon};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{IntOverlayOptions, Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;

use super::simple_ring::{is_counterclockwise, is_known_simple};

const UNITS_PER_DEGREE: f64 = 1e6;

pub fn snapped(point: &Coord) -> (i32, i32) {
    // `round` is a call into the system's library.
    let units = |degrees: f64| (degrees * UNITS_PER_DEGREE + 0.5f64.copysign(degrees)) as i32;
    (units(point.x), units(point.y))
}

fn in_degrees((x, y): (i32, i32)) -> Coord {
    Coord { x: f64::from(x) / UNITS_PER_DEGREE, y: f64::from(y) / UNITS_PER_DEGREE }
}

pub fn rings(shape: &MultiPolygon) -> impl Iterator<Item = &[Coord]> {
    shape
        .iter()
        .flat_map(|polygon| std::iter::once(polygon.exterior()).chain(polygon.interiors()))
        .map(|ring| &ring.0[..])
}

/// Valid polygons, wound as RFC 7946 asks, from rings of any winding that may cross themselves.
pub fn repaired(rings: &[Vec<Coord>]) -> MultiPolygon {
    if let [only] = rings {
        let mut points: Vec<(i32, i32)> = only.iter().chain(only.first()).map(snapped).collect();
        points.dedup();
        if is_known_simple(&points) {
            if !is_counterclockwise(&points) {
                points.reverse();
            }
            return Polygon::new(points.into_iter().map(in_degrees).collect(), Vec::new()).into();
        }
    }
    overlay(rings.iter().map(Vec::as_slice), std::iter::empty(), FillRule::EvenOdd)
}

pub fn union<'a>(shapes: impl IntoIterator<Item = &'a MultiPolygon>) -> MultiPolygon {
    overlay(shapes.into_iter().flat_map(rings), std::iter::empty(), FillRule::NonZero)
}

pub fn difference(shape: &MultiPolygon, other: &MultiPolygon) -> MultiPolygon {
    overlay(rings(shape), rings(other), FillRule::NonZero)
}

fn overlay<'a>(
    kept: impl Iterator<Item = &'a [Coord]>,
    removed: impl Iterator<Item = &'a [Coord]>,
    fill: FillRule,
) -> MultiPolygon {
    // Points on straight stretches stay, since they are what neighbours have in common.
    let options = IntOverlayOptions { ogc: true, ..IntOverlayOptions::keep_all_points() };
    let mut overlay = Overlay::<i32>::new_custom(64, options, Default::default());
    for (ring, role) in kept.map(|ring| (ring, ShapeType::Subject)).chain(removed.map(|ring| (ring, ShapeType::Clip))) {
        overlay.add_path_iter(ring.iter().map(snapped).map(|(x, y)| IntPoint::new(x, y)), role);
    }
    let ring = |points: Vec<IntPoint<i32>>| -> LineString {
        points.iter().map(|point| in_degrees((point.x, point.y))).collect()
    };
    let polygon = |contours: Vec<Vec<IntPoint<i32>>>| {
        let mut rings = contours.into_iter().map(ring);
        Some(Polygon::new(rings.next()?, rings.collect()))
    };
    overlay.overlay(OverlayRule::Difference, fill).into_iter().filter_map(polygon).collect()
}
