//! Cutting shapes at 180°, as RFC 7946 asks. Uncut, a ring that crosses it would go round the world the other way.

use std::borrow::Cow;

use geo::{Coord, MultiPolygon, Polygon, Rect, Translate};

use super::overlay::{difference, repaired, union};

const TURN: f64 = 360.0;
/// An edge as long as this runs along a parallel from one side of the map to the other, as in Antarctica's outline.
const WHOLE_TURN: f64 = 359.999;

/// The longitude of the same meridian that lies nearest to `reference`.
pub fn longitude_near(longitude: f64, reference: f64) -> f64 {
    longitude - TURN * ((longitude - reference) / TURN).round()
}

/// As [`repaired`], for rings that may cross 180° or lie beyond it.
pub fn repaired_and_cut(rings: &[Vec<Coord>]) -> MultiPolygon {
    let crosses = |edge: &[Coord]| (TURN / 2.0..WHOLE_TURN).contains(&(edge[1].x - edge[0].x).abs());
    let is_beyond = |point: &Coord| point.x.abs() > 180.001;
    if !rings.iter().any(|ring| ring.windows(2).any(crosses) || ring.iter().any(is_beyond)) {
        return repaired(rings);
    }
    let reference = rings.iter().flatten().next().map_or(0.0, |first| first.x);
    let whole = repaired(&rings.iter().map(|ring| unwrapped(ring, reference)).collect::<Vec<_>>());
    let part = |turns: f64| {
        let moved = whole.translate(turns * TURN, 0.0);
        let beside = |from: f64, to: f64| Rect::new((from, -91.0), (to, 91.0)).to_polygon();
        difference(&moved, &MultiPolygon(vec![beside(-1000.0, -180.0), beside(180.0, 1000.0)]))
    };
    union(&[-1.0, 0.0, 1.0].map(part))
}

/// The pieces on both sides of 180° as one again, so that a drawing shows no border there.
pub fn rejoined(shape: &MultiPolygon) -> Cow<'_, MultiPolygon> {
    let touches = |piece: &Polygon, meridian: f64| piece.exterior().coords().any(|point| point.x == meridian);
    let is_cut_off = |piece: &Polygon| touches(piece, -180.0) && !touches(piece, 180.0);
    if !shape.iter().any(is_cut_off) {
        return Cow::Borrowed(shape);
    }
    let moved = |piece: &Polygon| piece.translate(if is_cut_off(piece) { TURN } else { 0.0 }, 0.0);
    Cow::Owned(union([&shape.iter().map(moved).collect()]))
}

/// Without jumps. A ring round a pole is closed through that pole.
fn unwrapped(ring: &[Coord], mut reference: f64) -> Vec<Coord> {
    let mut points = Vec::with_capacity(ring.len());
    for point in ring {
        reference = longitude_near(point.x, reference).clamp(-540.0, 540.0);
        points.push(Coord { x: reference, y: point.y });
    }
    if let (Some(&first), Some(&last)) = (points.first(), points.last())
        && (last.x - first.x).abs() > TURN / 2.0
    {
        points.extend([last.x, first.x].map(|x| Coord { x, y: 90f64.copysign(first.y) }));
    }
    points
}

#[cfg(test)]
mod tests {
    use geo::{Area, BoundingRect};

    use super::*;

    fn square(west: f64, east: f64, south: f64, north: f64) -> Vec<Coord> {
        [(west, south), (east, south), (east, north), (west, north), (west, south)].map(Coord::from).into()
    }

    #[test]
    fn a_square_with_a_hole_is_cut_in_two_however_it_is_written() {
        for east in [-178.0, 182.0] {
            let cut = repaired_and_cut(&[square(179.0, east, 0.0, 2.0), square(-179.5, -179.0, 0.5, 1.5)]);
            let mut areas: Vec<f64> = cut.iter().map(Area::unsigned_area).collect();
            areas.sort_by(f64::total_cmp);
            assert_eq!(areas, [2.0, 3.5]);
            assert_eq!(cut.bounding_rect().unwrap().width(), 360.0);
            let whole = rejoined(&cut);
            assert_eq!((whole.0.len(), whole.unsigned_area()), (1, 5.5));
        }
        assert_eq!(repaired_and_cut(&[square(-180.0, 180.0, -90.0, -80.0)]).unsigned_area(), 3600.0);
    }
}
