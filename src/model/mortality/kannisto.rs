//! Kannisto's logistic curve, for death rates beyond the ages that data reach.

use crate::model::grid::{AgeGrid, AgeRange, BySex};
use crate::model::numeric::{Moments, WeightedPoint, mean, ratio, solve};

/// Years of age below the open group that the curve is fitted to.
const FITTED_YEARS: u16 = 20;
/// Slopes of human mortality lie well within this; one outside it is noise from a few deaths.
const PLAUSIBLE_SLOPES: std::ops::RangeInclusive<f64> = 0.04..=0.2;

/// logit m(x) = intercept + slope · x
#[derive(Debug, Clone, Copy)]
pub(crate) struct Kannisto {
    pub intercept: f64,
    pub slope: f64,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct RateAtAge {
    pub age: f64,
    pub rate: f64,
}

/// A curve on top of a rate that is the same at all ages.
pub(crate) struct WithBackground {
    pub curve: Kannisto,
    pub background: f64,
    /// Of the rates.
    pub r_squared: f64,
}

/// Rates without a logit are left out; none if fewer than three remain.
fn logits(points: &[RateAtAge]) -> Option<Moments> {
    let logits: Vec<_> = points
        .iter()
        .filter(|point| point.rate > 0.0 && point.rate < 1.0)
        .map(|&RateAtAge { age, rate }| WeightedPoint { x: age, y: (rate / (1.0 - rate)).ln(), weight: 1.0 })
        .collect();
    Moments::of(&logits).filter(|_| logits.len() >= 3)
}

/// The mid-ages and rates of the closed groups just below `open_age`.
pub(crate) fn last_points(ages: impl IntoIterator<Item = AgeRange>, rates: &[f64], open_age: u16) -> Vec<RateAtAge> {
    let fitted = AgeRange::new(open_age.saturating_sub(FITTED_YEARS), open_age);
    ages.into_iter()
        .zip(rates)
        .filter(|(ages, _)| fitted.contains(*ages))
        .map(|(ages, &rate)| RateAtAge { age: ages.middle(), rate })
        .collect()
}

impl Kannisto {
    /// Least squares on the logits.
    pub fn through(points: &[RateAtAge]) -> Option<Self> {
        let moments = logits(points)?;
        Some(Self::with_slope(moments, moments.slope()?))
    }

    /// One slope for both sexes, so that their curves cannot cross.
    pub fn coherent(points: &BySex<Vec<RateAtAge>>) -> Option<BySex<Self>> {
        let male = logits(&points.male)?;
        let female = logits(&points.female)?;
        let slope = ratio(male.covariance + female.covariance, male.variance + female.variance)?;
        Some(BySex { male, female }.map(|&moments| Self::with_slope(moments, slope)))
    }

    fn with_slope(moments: Moments, slope: f64) -> Self {
        Self { intercept: moments.mean_y - slope * moments.mean_x, slope }
    }

    pub fn is_plausible(&self) -> bool {
        PLAUSIBLE_SLOPES.contains(&self.slope)
    }

    /// To the last closed groups, if they trace a plausible curve.
    pub fn fit(rates: &[f64], grid: AgeGrid, open_age: u16) -> Option<Self> {
        Self::through(&last_points(grid.ranges(), rates, open_age)).filter(Self::is_plausible)
    }

    /// The fit with the least errors in the logarithms.
    pub fn with_background(points: &[RateAtAge]) -> Option<WithBackground> {
        const SEARCH_ROUNDS: usize = 80;
        let points: Vec<RateAtAge> = points.iter().copied().filter(|point| point.rate > 0.0).collect();
        let curve_above = |background: f64| {
            let senescent = points.iter().map(|point| RateAtAge { rate: point.rate - background, ..*point });
            Self::through(&senescent.collect::<Vec<_>>())
        };
        let squared_errors = |background: f64, scale: fn(f64) -> f64| {
            let Some(curve) = curve_above(background) else { return f64::INFINITY };
            points.iter().map(|point| (scale(curve.rate(point.age) + background) - scale(point.rate)).powi(2)).sum()
        };
        let mut low = 0.0;
        let mut high = points.iter().map(|point| point.rate).reduce(f64::min)?;
        for _ in 0..SEARCH_ROUNDS {
            let third = (high - low) / 3.0;
            if squared_errors(low + third, f64::ln) < squared_errors(high - third, f64::ln) {
                high -= third;
            } else {
                low += third;
            }
        }
        let level = mean(points.iter().map(|point| point.rate))?;
        let variation = points.iter().map(|point| (point.rate - level).powi(2)).sum();
        let r_squared = 1.0 - ratio(squared_errors(low, |rate| rate), variation)?;
        Some(WithBackground { curve: curve_above(low)?, background: low, r_squared })
    }

    pub fn rate(self, age: f64) -> f64 {
        1.0 / (1.0 + (-self.intercept - self.slope * age).exp())
    }

    /// The curve raised or lowered until its stationary population from `open_age` on dies at `open_rate`.
    pub fn matched(self, grid: AgeGrid, open_age: u16, open_rate: f64) -> Self {
        let shifted = |shift: f64| Self { intercept: self.intercept + shift, ..self };
        shifted(solve(-40.0, 10.0, open_rate, |shift| shifted(shift).stationary_rate(grid, open_age)))
    }

    fn stationary_rate(self, grid: AgeGrid, open_age: u16) -> f64 {
        let mut alive = 1.0;
        let mut lived = 0.0;
        for ages in (grid.group_of(open_age)..grid.groups()).map(|group| grid.range(group)) {
            let rate = self.rate(ages.middle());
            let dying = -alive * (-rate * f64::from(ages.width())).exp_m1();
            lived += dying / rate;
            alive -= dying;
        }
        (1.0 - alive) / lived
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const GRID: AgeGrid = AgeGrid::life_table(5);

    fn logistic(age: f64) -> f64 {
        let odds = 2e-6 * (0.125 * age).exp();
        odds / (1.0 + odds)
    }

    #[test]
    fn recovers_a_known_curve() {
        let rates: Vec<f64> = GRID.ranges().map(|ages| logistic(ages.middle())).collect();
        let curve = Kannisto::fit(&rates, GRID, 85).unwrap();
        assert!((curve.rate(102.5) - logistic(102.5)).abs() < 1e-9);
    }

    #[test]
    fn recovers_a_known_background() {
        let points: Vec<_> =
            (20..=90).map(f64::from).map(|age| RateAtAge { age, rate: logistic(age) + 4e-4 }).collect();
        let WithBackground { curve, background, r_squared: fit } = Kannisto::with_background(&points).unwrap();
        assert!((background - 4e-4).abs() < 1e-9 && (curve.slope - 0.125).abs() < 1e-6 && fit > 0.999_999);
    }

    #[test]
    fn refuses_rates_without_a_trend() {
        assert!(Kannisto::fit(&[0.0; 22], GRID, 85).is_none());
        assert!(Kannisto::fit(&[0.1; 22], GRID, 85).is_none());
    }
}
