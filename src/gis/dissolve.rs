//! Uniting neighbours whose borders do not quite meet.

use geo::algorithm::buffer::{BufferStyle, LineJoin};
use geo::{Area, Buffer, Euclidean, Length, LineString, MultiPolygon, Polygon};

use super::overlay::{difference, rings, snapped, union};

/// A gap is a sliver if it is narrower than this part of a typical area's side: 190 m between Czech districts.
const SLIVER_WIDTH: f64 = 0.006;
/// A piece or hole is a speck if it is smaller than a square of this many sliver widths.
const SPECK_WIDTHS: f64 = 2.0;
/// Corners sharper than this, in radians, are cut off when an outline is widened.
const SHARPEST_CORNER: f64 = 0.3;

/// The widest gap, in degrees, that is taken for a drawing error among these shapes.
pub fn sliver_width<'a>(shapes: impl IntoIterator<Item = &'a MultiPolygon>) -> f64 {
    let mut areas: Vec<f64> = shapes.into_iter().map(Area::unsigned_area).collect();
    areas.sort_by(f64::total_cmp);
    areas.get(areas.len() / 2).map_or(0.0, |area| SLIVER_WIDTH * area.sqrt())
}

fn is_speck(area: f64, sliver_width: f64) -> bool {
    area < (SPECK_WIDTHS * sliver_width).powi(2)
}

/// Whether a gap of this shape would be taken for a drawing error. A band around a hole may be one, however wide the hole.
pub fn is_sliver(shape: &Polygon, sliver_width: f64) -> bool {
    let area = shape.unsigned_area();
    let border: f64 = [shape.exterior()].into_iter().chain(shape.interiors()).map(|ring| Euclidean.length(ring)).sum();
    is_speck(area, sliver_width) || 4.0 * area < sliver_width * border
}

/// Real holes stay: lakes, enclaves, and parts that have no shape.
pub fn dissolve(parts: &[&MultiPolygon], sliver_width: f64) -> MultiPolygon {
    if let [only] = parts {
        return (*only).clone();
    }
    let mut whole = union(parts.iter().copied());
    let is_speck = |area: f64| is_speck(area, sliver_width);
    let is_sliver = |hole: &LineString| is_sliver(&Polygon::new(hole.clone(), Vec::new()), sliver_width);
    let has_slivers = whole.iter().flat_map(Polygon::interiors).any(is_sliver);
    // Closing is slow, and parts that fit exactly do not need it.
    if sliver_width > 0.0 && (has_slivers || whole.0.len() > 1) {
        whole = union([&whole, &cracks(&whole, parts, sliver_width)]);
    }
    // Among shapes that do not fit, a speck is a drawing error too. Among those that do, all but the tiniest are islets.
    let is_land =
        |polygon: &Polygon| !is_speck(polygon.unsigned_area() * if has_slivers { 1.0 } else { SPECK_WIDTHS.powi(2) });
    if whole.iter().any(is_land) {
        whole.0.retain(is_land);
    }
    let mended = whole.into_iter().map(|polygon| {
        let (exterior, holes) = polygon.into_inner();
        Polygon::new(exterior, holes.into_iter().filter(|hole| !is_sliver(hole)).collect())
    });
    // A speck inside a hole that was just filled would now overlap.
    union([&mended.collect()])
}

/// What widening and narrowing again fills in between two parts. A bay within one part is left alone.
fn cracks(whole: &MultiPolygon, parts: &[&MultiPolygon], width: f64) -> MultiPolygon {
    let style = |distance: f64| BufferStyle::new(distance).line_join(LineJoin::Miter(SHARPEST_CORNER));
    let closed = whole.buffer_with_style(style(width / 2.0)).buffer_with_style(style(-width / 2.0));
    let own_points = own_points(parts);
    let mut pieces = difference(&closed, whole);
    pieces.0.retain(|piece| {
        let mut touched = piece.exterior().coords().flat_map(|corner| owners_near(&own_points, snapped(corner)));
        touched.next().is_some_and(|first| touched.any(|other| other != first))
    });
    pieces
}

/// A point that only one of the parts has.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct OwnPoint {
    at: (i32, i32),
    part: usize,
}

/// In order.
fn own_points(parts: &[&MultiPolygon]) -> Vec<OwnPoint> {
    let mut all = Vec::new();
    for (part, shape) in parts.iter().enumerate() {
        all.extend(rings(shape).flatten().map(|point| OwnPoint { at: snapped(point), part }));
    }
    all.sort_unstable();
    all.dedup();
    all.chunk_by(|a, b| a.at == b.at).filter(|same| same.len() == 1).map(|same| same[0]).collect()
}

fn owners_near(points: &[OwnPoint], (x, y): (i32, i32)) -> impl Iterator<Item = usize> {
    /// Rounding may have moved a corner by a unit or two.
    const REACH: i32 = 2;
    let from_west = &points[points.partition_point(|point| point.at.0 < x - REACH)..];
    let strip = from_west.iter().take_while(move |point| point.at.0 <= x + REACH);
    strip.filter(move |point| (point.at.1 - y).abs() <= REACH).map(|point| point.part)
}

#[cfg(test)]
mod tests {
    use geo::Rect;

    use super::*;

    fn block(west: f64, south: f64, east: f64, north: f64) -> MultiPolygon {
        union([&MultiPolygon(vec![Rect::new((west, south), (east, north)).to_polygon()])])
    }

    #[test]
    fn a_thin_gap_is_closed_and_a_strait_is_not() {
        let west = block(0.0, 0.0, 1.0, 1.0);
        let joined = dissolve(&[&west, &block(1.001, 0.0, 2.0, 1.0)], 0.006);
        assert_eq!((joined.0.len(), joined.0[0].interiors().len()), (1, 0));
        assert!((joined.unsigned_area() - 2.0).abs() < 1e-5);
        assert_eq!(dissolve(&[&west, &block(1.1, 0.0, 2.0, 1.0)], 0.006).0.len(), 2);
    }

    #[test]
    fn a_corner_belongs_to_the_parts_that_alone_have_a_point_within_two_units() {
        let parts = [block(0.0, 0.0, 1.0, 1.0), block(1.0, 0.0, 2.0, 1.000_003)];
        let points = own_points(&parts.each_ref());
        let owners = |corner| owners_near(&points, corner).collect::<Vec<_>>();
        assert_eq!(owners((1_000_002, 1_000_001)), [0, 1]);
        assert_eq!(owners((999_998, 1_000_000)), [0]);
        assert_eq!(owners((0, 0)), [0]);
        assert!(owners((1_000_003, 1_000_001)).is_empty());
        assert!(owners((1_000_000, 0)).is_empty());
    }

    #[test]
    fn an_enclave_stays_a_hole() {
        let ring = [
            block(0.0, 0.0, 3.0, 1.0),
            block(0.0, 2.0, 3.0, 3.0),
            block(0.0, 1.0, 1.0, 2.0),
            block(2.0, 1.0, 3.0, 2.0),
        ];
        let whole = dissolve(&ring.iter().collect::<Vec<_>>(), 0.006);
        assert_eq!((whole.0[0].interiors().len(), whole.unsigned_area()), (1, 8.0));
    }
}
