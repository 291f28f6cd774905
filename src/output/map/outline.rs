//! An area's rings in whole units of the page.

use geo::Coord;
use resvg::tiny_skia::{Path, PathBuilder};

use crate::output::decimal::rounded;

/// No ring repeats its first point.
#[derive(Default)]
pub struct Outline(Vec<Vec<(i32, i32)>>);

impl Outline {
    /// `ring` is closed. Its detail below `tolerance` is left out.
    pub fn add_ring(&mut self, ring: &[Coord], tolerance: f64) {
        let whole = |at: Coord| (rounded(at.x) as i32, rounded(at.y) as i32);
        let mut points: Vec<(i32, i32)> = simplified(ring, tolerance).into_iter().map(whole).collect();
        points.dedup();
        // A speck is kept only if it is all that there is so far.
        if points.len() >= 4 || self.0.is_empty() {
            points.truncate((points.len() - 1).max(1));
            self.0.push(points);
        }
    }

    /// For SVG.
    pub fn path_data(&self) -> String {
        let mut path = String::new();
        let mut push = |before: &str, number: i32| {
            path += if before == " " && number < 0 { "" } else { before };
            path += itoa::Buffer::new().format(number);
        };
        for (index, ring) in self.0.iter().enumerate() {
            push(if index == 0 { "M" } else { "zM" }, ring[0].0);
            push(" ", ring[0].1);
            push("l0 ", 0);
            for [from, to] in ring.array_windows() {
                push(" ", to.0 - from.0);
                push(" ", to.1 - from.1);
            }
        }
        if path.is_empty() { path } else { path + "z" }
    }

    /// For pixels. None if it has no extent.
    pub fn path(&self) -> Option<Path> {
        let mut path = PathBuilder::new();
        for ring in &self.0 {
            path.move_to(ring[0].0 as f32, ring[0].1 as f32);
            ring[1..].iter().for_each(|&(x, y)| path.line_to(x as f32, y as f32));
            path.close();
        }
        path.finish()
    }
}

/// Douglas and Peucker's method, on squared distances. `geo`'s spends most of a map's time on square roots.
fn simplified(ring: &[Coord], tolerance: f64) -> Vec<Coord> {
    let mut kept = vec![ring[0]];
    let mut stretches = vec![(0, ring.len() - 1)];
    while let Some((first, last)) = stretches.pop() {
        let (start, end) = (ring[first], ring[last]);
        let (mut farthest, mut greatest) = (first, 0.0);
        for (index, &point) in (first..).zip(&ring[first..last]).skip(1) {
            let distance = squared_distance(point, start, end);
            if distance >= greatest {
                (farthest, greatest) = (index, distance);
            }
        }
        if greatest > tolerance * tolerance {
            stretches.extend([(farthest, last), (first, farthest)]);
        } else {
            kept.push(end);
        }
    }
    kept
}

fn squared_distance(point: Coord, start: Coord, end: Coord) -> f64 {
    let dot = |a: Coord, b: Coord| a.x * b.x + a.y * b.y;
    let (along, to_point) = (end - start, point - start);
    let share = (dot(to_point, along) / dot(along, along).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    let apart = to_point - along * share;
    dot(apart, apart)
}

#[cfg(test)]
mod tests {
    use geo::{LineString, Simplify};

    use super::*;

    #[test]
    fn it_keeps_the_points_that_geo_does() {
        let on_ring = |turn: f64| Coord { x: turn.cos(), y: turn.sin() } * (100.0 + 7.0 * (13.0 * turn).sin() + turn);
        let mut ring: LineString = (0..628).map(|step| on_ring(f64::from(step) / 100.0)).collect();
        ring.close();
        for tolerance in [0.1, 1.2, 9.0] {
            assert_eq!(simplified(&ring.0, tolerance), ring.simplify(tolerance).0);
        }
    }

    #[test]
    fn a_path_moves_by_differences() {
        let mut outline = Outline::default();
        outline.add_ring(&[(10.0, 10.0), (30.0, 10.0), (20.0, 40.0), (10.0, 10.0)].map(Coord::from), 1.0);
        assert_eq!(outline.path_data(), "M10 10l0 0 20 0-10 30z");
    }
}
