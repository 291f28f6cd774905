//! How wide an interval is meant to be, and how well one did.

/// Beyond a factor of this logarithm an interval says nothing more.
const WIDEST: f64 = 3.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Level {
    pub percent: u32,
    /// In standard deviations.
    pub half_width: f64,
}

/// One value for each level, in the order of [`Level::BOTH`].
pub type ByLevel<T> = [T; Level::BOTH.len()];

impl Level {
    pub const EIGHTY: Self = Self { percent: 80, half_width: 1.2816 };
    /// Errors have long tails, so this is wider than a normal curve's.
    pub const NINETY_FIVE: Self = Self { percent: 95, half_width: 2.25 };
    pub const BOTH: [Self; 2] = [Self::EIGHTY, Self::NINETY_FIVE];
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Interval {
    pub lower: f64,
    pub upper: f64,
}

impl Interval {
    /// `deviation` is that of the logarithm.
    pub fn around(size: f64, deviation: f64) -> ByLevel<Self> {
        let deviation = deviation.min(WIDEST / Level::NINETY_FIVE.half_width);
        Level::BOTH.map(|level| {
            let factor = (level.half_width * deviation).exp();
            Self { lower: size / factor, upper: size * factor }
        })
    }

    /// No end of a part passes the same end of the whole.
    pub fn keep_under(parts: &mut ByLevel<Self>, wholes: ByLevel<Self>) {
        for (part, whole) in parts.iter_mut().zip(wholes) {
            part.lower = part.lower.min(whole.lower);
            part.upper = part.upper.min(whole.upper);
        }
    }

    pub fn holds(self, observed: f64) -> bool {
        (self.lower..=self.upper).contains(&observed)
    }

    /// Winkler's score: the width, plus a penalty for a miss. Neither a wider nor a narrower interval than the true one pays.
    pub fn score(self, level: Level, observed: f64) -> f64 {
        let miss = (self.lower - observed).max(observed - self.upper).max(0.0);
        self.upper - self.lower + miss * 200.0 / f64::from(100 - level.percent)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_miss_costs_ten_times_its_size_at_80_percent_and_forty_times_at_95() {
        let interval = Interval { lower: 90.0, upper: 110.0 };
        assert_eq!([100.0, 113.0, 88.0].map(|observed| interval.score(Level::EIGHTY, observed)), [20.0, 50.0, 40.0]);
        assert_eq!(interval.score(Level::NINETY_FIVE, 113.0), 140.0);
    }
}
