//! Areas so small or thin that dissolving would take them for drawing errors.

use geo::{BoundingRect, Contains, InteriorPoint, Intersects, MultiPolygon, Point, Polygon};

use super::dissolve::{dissolve, is_sliver};
use super::overlay::{difference, union};
use super::surface_area::largest_piece;

pub struct TinyAreas {
    sliver_width: f64,
    areas: Vec<TinyArea>,
}

struct TinyArea {
    largest_piece: MultiPolygon,
    inside: Point,
}

impl TinyAreas {
    /// From the pieces of each area.
    pub fn among<'a>(areas: impl Iterator<Item = impl IntoIterator<Item = &'a Polygon>>, sliver_width: f64) -> Self {
        let areas = areas
            .filter_map(largest_piece)
            .filter(|piece| is_sliver(piece, sliver_width))
            .filter_map(|piece| Some(TinyArea { inside: piece.interior_point()?, largest_piece: piece.clone().into() }))
            .collect();
        Self { sliver_width, areas }
    }

    /// As [`dissolve`], but a tiny area stays land if it is in one of the parts, and a hole if it is not.
    pub fn dissolve(&self, parts: &[&MultiPolygon]) -> MultiPolygon {
        let mut whole = dissolve(parts, self.sliver_width);
        if self.areas.is_empty() || parts.len() == 1 {
            return whole;
        }
        let (in_parts, bounds) = (covering(parts), whole.bounding_rect());
        for TinyArea { largest_piece, inside } in &self.areas {
            let is_own = in_parts(inside);
            let is_kept = bounds.is_some_and(|bounds| bounds.intersects(inside)) && whole.contains(inside);
            if is_own && !is_kept {
                whole = union([&whole, largest_piece]);
            } else if is_kept && !is_own {
                whole = difference(&whole, largest_piece);
            }
        }
        whole
    }
}

/// Tells whether any of the shapes covers a point.
fn covering(shapes: &[&MultiPolygon]) -> impl Fn(&Point) -> bool {
    let bounded: Vec<_> = shapes.iter().filter_map(|&shape| Some((shape.bounding_rect()?, shape))).collect();
    move |point| bounded.iter().any(|(bounds, shape)| bounds.intersects(point) && shape.intersects(point))
}
