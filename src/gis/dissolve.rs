//! Uniting neighbours whose borders do not quite meet.

use std::collections::HashMap;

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

/// Real holes stay: lakes, enclaves, and parts that have no shape.
pub fn dissolve(parts: &[&MultiPolygon], sliver_width: f64) -> MultiPolygon {
    if let [only] = parts {
        return (*only).clone();
    }
    let mut whole = union(parts.iter().copied());
    let is_speck = |area: f64| area < (SPECK_WIDTHS * sliver_width).powi(2);
    let is_sliver = |hole: &LineString| {
        let area = Polygon::new(hole.clone(), Vec::new()).unsigned_area();
        is_speck(area) || 4.0 * area < sliver_width * Euclidean.length(hole)
    };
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
    // None for a point that several parts share.
    let mut owners: HashMap<(i32, i32), Option<usize>> = HashMap::new();
    for (index, part) in parts.iter().enumerate() {
        for point in rings(part).flatten() {
            owners
                .entry(snapped(point))
                .and_modify(|owner| *owner = owner.filter(|&owner| owner == index))
                .or_insert(Some(index));
        }
    }
    let mut pieces = difference(&closed, whole);
    pieces.0.retain(|piece| {
        // Rounding may have moved a corner by a unit or two.
        let near = |(x, y): (i32, i32)| (-2..=2).flat_map(move |dx| (-2..=2).map(move |dy| (x + dx, y + dy)));
        let mut touched =
            piece.exterior().coords().map(snapped).flat_map(near).filter_map(|point| *owners.get(&point)?);
        touched.next().is_some_and(|first| touched.any(|other| other != first))
    });
    pieces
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
