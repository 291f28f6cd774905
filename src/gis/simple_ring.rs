//! Telling quickly that a ring needs no repair, as nearly all do.

type Point = (i32, i32);

/// On longer rings the test may take longer than the repair.
const MOST_POINTS: usize = 4000;

/// Whether it neither crosses nor touches itself. It is closed, and no point follows itself.
pub fn is_known_simple(ring: &[Point]) -> bool {
    if !(4..=MOST_POINTS).contains(&ring.len()) {
        return false;
    }
    let count = ring.len() - 1;
    let turns_back = |index: usize| {
        let [a, b, c] = [index, index + 1, (index + 2) % count].map(|index| ring[index]);
        side(a, b, c) == 0 && (b > a) != (c > b)
    };
    if (0..count).any(turns_back) {
        return false;
    }
    let mut from_west: Vec<(i32, usize)> = (0..count).map(|edge| (ring[edge].0.min(ring[edge + 1].0), edge)).collect();
    from_west.sort_unstable();
    from_west.iter().enumerate().all(|(rank, &(_, edge))| {
        let [a, b] = [ring[edge], ring[edge + 1]];
        let mut beside = from_west[rank + 1..].iter().take_while(|&&(west, _)| west <= a.0.max(b.0));
        let is_next = |other: usize| edge.abs_diff(other) == 1 || edge.abs_diff(other) == count - 1;
        beside.all(|&(_, other)| is_next(other) || are_apart([a, b], [ring[other], ring[other + 1]]))
    })
}

/// For a simple ring.
pub fn is_counterclockwise(ring: &[Point]) -> bool {
    ring.array_windows().map(|&[a, b]| i128::from(side(ring[0], a, b))).sum::<i128>() > 0
}

/// For edges that share some longitude.
fn are_apart([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    let on_one_side = |one: i64, other: i64| one.signum() * other.signum() > 0;
    a.1.max(b.1) < c.1.min(d.1)
        || c.1.max(d.1) < a.1.min(b.1)
        || on_one_side(side(a, b, c), side(a, b, d))
        || on_one_side(side(c, d, a), side(c, d, b))
}

/// Positive if `point` is left of the line from `start` to `end`.
fn side(start: Point, end: Point, point: Point) -> i64 {
    let from_start = |to: Point| (i64::from(to.0) - i64::from(start.0), i64::from(to.1) - i64::from(start.1));
    let (line, to_point) = (from_start(end), from_start(point));
    line.0 * to_point.1 - line.1 * to_point.0
}

#[cfg(test)]
mod tests {
    use geo::{Area, LineString, Polygon, Validation};
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(3000))]

        /// On so small a grid, touching and doubling back are common.
        #[test]
        fn a_ring_that_passes_is_valid(mut ring in prop::collection::vec((0..5, 0..5), 3..7)) {
            ring.push(ring[0]);
            ring.dedup();
            if is_known_simple(&ring) {
                let line: LineString = ring.iter().map(|&(x, y)| (f64::from(x), f64::from(y))).collect();
                let polygon = Polygon::new(line, Vec::new());
                prop_assert!(polygon.is_valid() && polygon.signed_area() != 0.0);
                prop_assert_eq!(is_counterclockwise(&ring), polygon.signed_area() > 0.0);
            }
        }
    }

    #[test]
    fn a_square_passes_and_a_bow_tie_or_a_spike_does_not() {
        assert!(is_known_simple(&[(0, 0), (1, 0), (2, 0), (2, 2), (0, 2), (0, 0)]));
        assert!(!is_known_simple(&[(0, 0), (2, 2), (2, 0), (0, 2), (0, 0)]));
        assert!(!is_known_simple(&[(0, 0), (3, 0), (2, 0), (2, 2), (0, 0)]));
    }
}
