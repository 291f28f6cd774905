//! Well-known binary geometry, with its arcs turned into short straight lines.

use std::f64::consts::TAU;

use geo::Coord;
use geozero::GeomProcessor;
use geozero::error::Result;

use super::raw::RawShape;

/// A circle of such sides has 99.98% of the area.
const DEGREES_PER_SIDE: f64 = 2.0;

/// Gathers surfaces and points. Lines are no shapes of areas, and are left out.
#[derive(Default)]
pub struct ShapeBuilder {
    pub shape: RawShape,
    in_surface: bool,
    /// Its pieces are one ring.
    in_compound: bool,
    /// Of the line or the arcs being read.
    line: Option<Vec<Coord>>,
}

impl ShapeBuilder {
    fn begin_surface(&mut self) -> Result<()> {
        self.in_surface = true;
        self.shape.ring_sets.push(Vec::new());
        Ok(())
    }

    fn end_surface(&mut self) -> Result<()> {
        self.in_surface = false;
        Ok(())
    }

    fn begin_line(&mut self) -> Result<()> {
        self.line = Some(Vec::new());
        Ok(())
    }

    fn add_to_surface(&mut self, points: Vec<Coord>) -> Result<()> {
        if let Some(rings) = self.shape.ring_sets.last_mut().filter(|_| self.in_surface) {
            match rings.last_mut().filter(|_| self.in_compound) {
                Some(ring) => ring.extend(points),
                None => rings.push(points),
            }
        }
        Ok(())
    }
}

impl GeomProcessor for ShapeBuilder {
    fn xy(&mut self, x: f64, y: f64, _: usize) -> Result<()> {
        self.line.as_mut().unwrap_or(&mut self.shape.points).push(Coord { x, y });
        Ok(())
    }

    fn empty_point(&mut self, _: usize) -> Result<()> {
        Ok(())
    }

    fn polygon_begin(&mut self, _: bool, _: usize, _: usize) -> Result<()> {
        self.begin_surface()
    }

    fn polygon_end(&mut self, _: bool, _: usize) -> Result<()> {
        self.end_surface()
    }

    fn curvepolygon_begin(&mut self, _: usize, _: usize) -> Result<()> {
        self.begin_surface()
    }

    fn curvepolygon_end(&mut self, _: usize) -> Result<()> {
        self.end_surface()
    }

    fn linestring_begin(&mut self, _: bool, _: usize, _: usize) -> Result<()> {
        self.begin_line()
    }

    fn linestring_end(&mut self, _: bool, _: usize) -> Result<()> {
        let points = self.line.take().unwrap_or_default();
        self.add_to_surface(points)
    }

    fn circularstring_begin(&mut self, _: usize, _: usize) -> Result<()> {
        self.begin_line()
    }

    fn circularstring_end(&mut self, _: usize) -> Result<()> {
        let points = self.line.take().unwrap_or_default();
        self.add_to_surface(points.windows(3).step_by(2).flat_map(|it| arc(it[0], it[1], it[2])).collect())
    }

    fn compoundcurve_begin(&mut self, _: usize, _: usize) -> Result<()> {
        self.add_to_surface(Vec::new())?;
        self.in_compound = true;
        Ok(())
    }

    fn compoundcurve_end(&mut self, _: usize) -> Result<()> {
        self.in_compound = false;
        Ok(())
    }
}

/// From `start` through `via` to `end`. A neighbour that has the arc backwards gets the same points.
fn arc(start: Coord, via: Coord, end: Coord) -> Vec<Coord> {
    let (to_via, to_end) = (via - start, end - start);
    let square = |side: Coord| side.x * side.x + side.y * side.y;
    let turn = to_via.x * to_end.y - to_via.y * to_end.x;
    let centre = match turn {
        _ if start == end => (start + via) / 2.0,
        _ if turn.abs() <= 1e-9 * square(to_end) => return vec![start, via, end],
        _ => {
            let x = to_end.y * square(to_via) - to_via.y * square(to_end);
            let y = to_via.x * square(to_end) - to_end.x * square(to_via);
            start + Coord { x, y } / (2.0 * turn)
        }
    };
    let angle = |point: Coord| (point.y - centre.y).atan2(point.x - centre.x);
    let forward = if start == end { TAU } else { (angle(end) - angle(start)).rem_euclid(TAU) };
    let sweep = if turn < 0.0 { forward - TAU } else { forward };
    let sides = (sweep.abs().to_degrees() / DEGREES_PER_SIDE).ceil() as u16;
    let radius = square(start - centre).sqrt();
    let point = |side: u16| {
        let (y, x) = (angle(start) + sweep * f64::from(side) / f64::from(sides)).sin_cos();
        centre + Coord { x, y } * radius
    };
    [start].into_iter().chain((1..sides).map(point)).chain([end]).collect()
}
