//! Arithmetic shared by the methods.

/// `numerator / denominator`, unless there is nothing to divide by.
pub fn ratio(numerator: f64, denominator: f64) -> Option<f64> {
    (denominator > 0.0).then(|| numerator / denominator).filter(|ratio| ratio.is_finite())
}

/// In people. Less than this is what rounding leaves of nobody.
pub const ROUNDING_NOISE: f64 = 1e-8;

/// The same among so many people: sums over a nation of billions leave more.
pub fn noise_among(people: f64) -> f64 {
    ROUNDING_NOISE.max(1e-12 * people)
}

/// So many sums are kept side by side, since each addition must wait for the one before.
const LANES: usize = 4;

#[inline]
pub fn sum(values: &[f64]) -> f64 {
    sum_by(values, |value| value)
}

#[inline]
pub fn sum_by<T: Copy>(values: &[T], term: impl Fn(T) -> f64) -> f64 {
    let (blocks, rest) = values.as_chunks::<LANES>();
    let mut sums = [0.0; LANES];
    for block in blocks {
        sums = std::array::from_fn(|lane| sums[lane] + term(block[lane]));
    }
    rest.iter().fold(of_lanes(sums), |sum, &value| sum + term(value))
}

/// The sum of the products of two lists of one length.
#[inline]
pub fn dot(values: &[f64], weights: &[f64]) -> f64 {
    sum_of_pairs(values, weights, |value, weight| value * weight)
}

#[inline]
pub fn sum_of_pairs(values: &[f64], weights: &[f64], term: impl Fn(f64, f64) -> f64) -> f64 {
    let ((blocks, rest), (weight_blocks, other_weights)) = (values.as_chunks::<LANES>(), weights.as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for (block, weights) in blocks.iter().zip(weight_blocks) {
        sums = std::array::from_fn(|lane| sums[lane] + term(block[lane], weights[lane]));
    }
    rest.iter().zip(other_weights).fold(of_lanes(sums), |sum, (&value, &weight)| sum + term(value, weight))
}

fn of_lanes([a, b, c, d]: [f64; LANES]) -> f64 {
    (a + c) + (b + d)
}

pub fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, n), value| (sum + value, n + 1.0));
    ratio(sum, count)
}

pub fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut sorted: Vec<f64> = values.into_iter().collect();
    sorted.sort_by(f64::total_cmp);
    let upper = sorted.get(sorted.len() / 2)?;
    Some((sorted[(sorted.len() - 1) / 2] + upper) / 2.0)
}

/// The part that is left of something with this half-life.
pub fn left_after(elapsed: f64, half_life: f64) -> f64 {
    (-elapsed / half_life).exp2()
}

/// Where an increasing function reaches `target`, or the nearer end of the range if it never does.
pub fn solve(low: f64, high: f64, target: f64, function: impl Fn(f64) -> f64) -> f64 {
    /// After these the function is straight enough for false position, which needs far fewer rounds.
    const HALVINGS: usize = 6;
    const MOST_ROUNDS: usize = 48;
    const PRECISION: f64 = 1e-15;
    let mut ends = [low, high];
    let mut misses = [f64::NAN; 2];
    let mut guess = f64::NAN;
    let mut last_moved = 0;
    for round in 0..MOST_ROUNDS {
        let share = misses[0] / (misses[0] - misses[1]);
        let share = if round >= HALVINGS && share > 0.0 && share <= 1.0 { share } else { 0.5 };
        let next = ends[0] + share * (ends[1] - ends[0]);
        if (next - guess).abs() <= PRECISION * (high - low) {
            return next;
        }
        guess = next;
        let miss = function(guess) - target;
        let moved = if miss < 0.0 { 0 } else { 1 };
        // The Illinois rule: an end that stays behind is drawn in.
        if round > HALVINGS && moved == last_moved {
            misses[1 - moved] /= 2.0;
        }
        (ends[moved], misses[moved], last_moved) = (guess, miss, moved);
    }
    guess
}

#[derive(Debug, Clone, Copy)]
pub struct WeightedPoint {
    pub x: f64,
    pub y: f64,
    pub weight: f64,
}

/// Weighted means, and sums of squares and products about them.
#[derive(Debug, Clone, Copy)]
pub struct Moments {
    pub mean_x: f64,
    pub mean_y: f64,
    pub variance: f64,
    pub covariance: f64,
}

impl Moments {
    pub fn of(points: &[WeightedPoint]) -> Option<Self> {
        let sum = |term: &dyn Fn(f64, f64) -> f64| {
            points.iter().map(|point| point.weight * term(point.x, point.y)).sum::<f64>()
        };
        let weight = sum(&|_, _| 1.0);
        let mean_x = ratio(sum(&|x, _| x), weight)?;
        let mean_y = ratio(sum(&|_, y| y), weight)?;
        Some(Self {
            mean_x,
            mean_y,
            variance: sum(&|x, _| (x - mean_x).powi(2)),
            covariance: sum(&|x, y| (x - mean_x) * (y - mean_y)),
        })
    }

    pub fn slope(self) -> Option<f64> {
        ratio(self.covariance, self.variance).filter(|_| self.variance > 1e-12)
    }

    /// On the least-squares line, which is flat if x does not vary.
    pub fn at(self, x: f64) -> f64 {
        self.mean_y + self.slope().unwrap_or(0.0) * (x - self.mean_x)
    }
}

/// Loess: at each x, a line through the points within `reach`, the nearer the heavier.
pub fn local_linear(xs: &[f64], ys: &[f64], reach: f64) -> Vec<f64> {
    let at = |(&centre, &own): (&f64, &f64)| {
        let points: Vec<_> = xs
            .iter()
            .zip(ys)
            .map(|(&x, &y)| WeightedPoint { x, y, weight: tricube((x - centre).abs() / reach) })
            .collect();
        Moments::of(&points).map_or(own, |moments| moments.at(centre))
    };
    xs.iter().zip(ys).map(at).collect()
}

fn tricube(distance: f64) -> f64 {
    (1.0 - distance.powi(3)).max(0.0).powi(3)
}

/// Whether two counts differ by more than one person and a thousandth of `size`, which rounding would explain.
pub fn differ_beyond_rounding(one: f64, other: f64, size: f64) -> bool {
    (one - other).abs() > 1.0 + 1e-3 * size.abs()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_solution_has_all_its_digits_and_stays_within_its_bounds() {
        assert!((solve(-20.0, 20.0, 2.0, f64::exp) - std::f64::consts::LN_2).abs() < 1e-13);
        assert!((solve(0.0, 1.0, 5.0, f64::exp) - 1.0).abs() < 1e-13);
        assert!(solve(0.0, 1.0, -5.0, f64::exp).abs() < 1e-13);
    }
}
