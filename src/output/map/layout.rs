//! From degrees to the page: an equal-area projection, with insets for remote territories.

use geo::{
    Area, BoundingRect, Centroid, Contains, Coord, InteriorPoint, LineString, MultiPolygon, Point, Rect, Translate,
};

use super::outline::Outline;
use super::tracing::Tracings;
use crate::gis::{Shapes, largest_piece, longitude_near, rejoined, rings};
use crate::model::area::AreaId;
use crate::output::view::View;

/// Paths are in whole units of this width, which is fine enough to zoom into.
pub const UNITS: f64 = 10_000.0;
const EARTH_RADIUS_KM: f64 = 6371.007;
const TALLEST: f64 = 0.8 * UNITS;
const INSET_SIZE: f64 = 0.13 * UNITS;
const MAX_INSETS: usize = 7;
/// Land further off than this part of the main land's diagonal, and than the least gap in degrees, gets an inset.
const REMOTE_SHARE: f64 = 0.35;
const LEAST_REMOTE_GAP: f64 = 3.0;

pub struct Frame {
    /// In degrees.
    covers: Rect,
    /// On the page.
    pub window: Rect,
    centre: Coord,
    offset: Coord,
    pub units_per_km: f64,
}

pub struct Layout {
    /// Of the maps drawn so far.
    pub(super) tracings: Tracings,
    /// The main one first.
    pub frames: Vec<Frame>,
    pub height: f64,
}

/// Lambert's azimuthal equal-area projection on the sphere, in km, with y downward.
fn project(place: Coord, centre: Coord) -> Coord {
    let ((sin, cos), (sin_centre, cos_centre)) = (place.y.to_radians().sin_cos(), centre.y.to_radians().sin_cos());
    let (sin_turn, cos_turn) = (place.x - centre.x).to_radians().sin_cos();
    let radius = EARTH_RADIUS_KM * (2.0 / (1.0 + sin_centre * sin + cos_centre * cos * cos_turn).max(1e-9)).sqrt();
    Coord { x: radius * cos * sin_turn, y: -radius * (cos_centre * sin - sin_centre * cos * cos_turn) }
}

fn merged(a: Rect, b: Rect) -> Rect {
    Rect::new(
        (a.min().x.min(b.min().x), a.min().y.min(b.min().y)),
        (a.max().x.max(b.max().x), a.max().y.max(b.max().y)),
    )
}

fn gap(a: Rect, b: Rect) -> f64 {
    let both = merged(a, b);
    (both.width() - a.width() - b.width()).max(0.0).hypot((both.height() - a.height() - b.height()).max(0.0))
}

/// Pieces beyond 180° from the largest are moved next to it.
fn on_one_side(mut pieces: Vec<(Rect, LineString)>) -> Vec<(Rect, LineString)> {
    let largest = pieces.iter().map(|piece| piece.0).max_by(|a, b| a.unsigned_area().total_cmp(&b.unsigned_area()));
    for (covers, ring) in &mut pieces {
        let middle = covers.center().x;
        let turns = longitude_near(middle, largest.map_or(0.0, |largest| largest.center().x)) - middle;
        covers.translate_mut(turns, 0.0);
        ring.translate_mut(turns, 0.0);
    }
    pieces
}

/// Groups of pieces that lie near each other, that of the largest piece first.
fn clusters(mut pieces: Vec<(Rect, LineString)>) -> Vec<(Rect, Vec<LineString>)> {
    pieces.sort_by(|a, b| a.0.unsigned_area().total_cmp(&b.0.unsigned_area()));
    let mut clusters: Vec<(Rect, Vec<LineString>)> = Vec::new();
    while let Some((mut covers, ring)) = pieces.pop() {
        let mut rings = vec![ring];
        loop {
            let reach = match clusters.len() {
                0 => LEAST_REMOTE_GAP.max(REMOTE_SHARE * covers.width().hypot(covers.height())),
                1..MAX_INSETS => LEAST_REMOTE_GAP / 3.0 + covers.width().hypot(covers.height()) * 2.0 * REMOTE_SHARE,
                _ => f64::INFINITY,
            };
            let near: Vec<_> = pieces.extract_if(.., |piece| gap(piece.0, covers) <= reach).collect();
            if near.is_empty() {
                break;
            }
            covers = near.iter().map(|piece| piece.0).fold(covers, merged);
            rings.extend(near.into_iter().map(|piece| piece.1));
        }
        clusters.push((covers, rings));
    }
    clusters
}

impl Frame {
    /// Fitted into `window`, which is cut to the height needed if it may `shrink`.
    fn new(covers: Rect, rings: &[LineString], window: Rect, shrink: bool) -> Self {
        let centre = covers.center();
        let projected: LineString = rings.iter().flatten().map(|&place| project(place, centre)).collect();
        let bounds = projected.bounding_rect().unwrap_or(covers);
        // A lone point has no extent.
        let (width, height) = (bounds.width().max(0.1), bounds.height().max(0.1));
        let units_per_km = if shrink { 0.97 } else { 0.8 } * (window.width() / width).min(window.height() / height);
        let needed = if shrink { window.height().min(height * units_per_km + 0.03 * UNITS) } else { window.height() };
        let window = Rect::new(window.min(), Coord { x: window.max().x, y: window.min().y + needed });
        Self { covers, window, centre, offset: window.center() - bounds.center() * units_per_km, units_per_km }
    }

    fn place(&self, place: Coord) -> Coord {
        project(place, self.centre) * self.units_per_km + self.offset
    }
}

impl Layout {
    /// None if no area of the view has a shape.
    pub fn new(view: &View) -> Option<Self> {
        let (shapes, areas) = (view.shapes?, view.hierarchy());
        // An outline that was dissolved from its parts adds nothing to them, nor they to it.
        let outermost =
            |id: AreaId| !areas[id].parent.is_some_and(|parent| view.holds(parent) && shapes[parent].outline.is_some());
        let outlines = view
            .areas
            .iter()
            .filter(|&&id| outermost(id))
            .flat_map(|&id| &shapes[id].outline)
            .flatten()
            .map(|polygon| polygon.exterior().clone());
        let points = view.areas.iter().filter_map(|&id| shapes[id].point).map(|point| LineString(vec![point.0]));
        let pieces = outlines.chain(points).filter_map(|ring| Some((ring.bounding_rect()?, ring))).collect();
        let clusters = clusters(on_one_side(pieces));
        let ((covers, rings), remote) = clusters.split_first()?;
        let mut frames = vec![Frame::new(*covers, rings, Rect::new((0.0, 0.0), (UNITS, TALLEST)), true)];
        let top = frames[0].window.height() + 0.01 * UNITS;
        for (index, (covers, rings)) in remote.iter().enumerate() {
            let left = index as f64 * 1.1 * INSET_SIZE;
            frames.push(Frame::new(
                *covers,
                rings,
                Rect::new((left, top), (left + INSET_SIZE, top + INSET_SIZE)),
                false,
            ));
        }
        Some(Self {
            tracings: Tracings::default(),
            height: frames.iter().map(|frame| frame.window.max().y).fold(0.0, f64::max),
            frames,
        })
    }

    fn frame_at(&self, place: Coord) -> &Frame {
        if let [only] = &self.frames[..] {
            return only;
        }
        let distance = |frame: &&Frame| {
            let place = Coord { x: longitude_near(place.x, frame.centre.x), y: place.y };
            gap(frame.covers, Rect::new(place, place))
        };
        self.frames.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(&self.frames[0])
    }

    pub fn place(&self, point: Point) -> Coord {
        self.frame_at(point.0).place(point.0)
    }

    /// Its point, or else a spot inside its largest polygon.
    pub fn anchor(&self, shapes: &Shapes) -> Option<Coord> {
        let inside = || {
            let largest = largest_piece(shapes.outline.as_ref()?)?;
            // The search for another spot is slow.
            largest.centroid().filter(|centre| largest.contains(centre)).or_else(|| largest.interior_point())
        };
        shapes.point.or_else(inside).map(|point| self.place(point))
    }

    /// On the page, without the detail below `tolerance` units.
    pub fn trace(&self, outline: &MultiPolygon, tolerance: f64) -> Outline {
        let mut traced = Outline::default();
        for ring in rings(&rejoined(outline)).filter(|ring| !ring.is_empty()) {
            let frame = self.frame_at(ring[0]);
            traced.add_ring(&ring.iter().map(|&place| frame.place(place)).collect::<Vec<_>>(), tolerance);
        }
        traced
    }
}

#[cfg(test)]
mod tests {
    use geo::Polygon;

    use super::*;

    #[test]
    fn the_projection_keeps_areas_far_from_its_centre() {
        let cell = [(30.0, 65.0), (30.1, 65.0), (30.1, 65.1), (30.0, 65.1)];
        let drawn =
            Polygon::new(cell.iter().map(|&place| project(place.into(), (10.0, 45.0).into())).collect(), Vec::new());
        let on_sphere =
            EARTH_RADIUS_KM.powi(2) * 0.1f64.to_radians() * (65.1f64.to_radians().sin() - 65f64.to_radians().sin());
        assert!((drawn.unsigned_area() / on_sphere - 1.0).abs() < 1e-4);
    }
}
