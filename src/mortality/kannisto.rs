//! Kannisto's logistic curve, for death rates beyond the ages that data reach.

use crate::grid::{AgeGrid, AgeRange};
use crate::numeric::{Moments, bisect, mean, ratio};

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

/// Ages and rates. Those without a logit are left out; none if fewer than three remain.
fn logits(points: &[(f64, f64)]) -> Option<Moments> {
    let logits: Vec<_> = points
        .iter()
        .filter(|(_, rate)| *rate > 0.0 && *rate < 1.0)
        .map(|&(age, rate)| (age, (rate / (1.0 - rate)).ln(), 1.0))
        .collect();
    Moments::of(&logits).filter(|_| logits.len() >= 3)
}

/// The mid-ages and rates of the closed groups just below `open_age`.
pub(crate) fn last_points(ages: impl IntoIterator<Item = AgeRange>, rates: &[f64], open_age: u16) -> Vec<(f64, f64)> {
    let fitted = AgeRange::new(open_age.saturating_sub(FITTED_YEARS), open_age);
    ages.into_iter()
        .zip(rates)
        .filter(|(ages, _)| fitted.contains(*ages))
        .map(|(ages, &rate)| (ages.middle(), rate))
        .collect()
}

impl Kannisto {
    /// Least squares on the logits.
    pub fn through(points: &[(f64, f64)]) -> Option<Self> {
        let moments = logits(points)?;
        Some(Self::with_slope(moments, moments.slope()?))
    }

    /// One slope for both sexes, so that their curves cannot cross.
    pub fn coherent(points: [&[(f64, f64)]; 2]) -> Option<[Self; 2]> {
        let [male, female] = [logits(points[0])?, logits(points[1])?];
        let slope = ratio(male.covariance + female.covariance, male.variance + female.variance)?;
        Some([male, female].map(|moments| Self::with_slope(moments, slope)))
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

    /// The curve, a background rate that is the same at all ages, and R² of the rates. Errors in the logarithms are least.
    pub fn with_background(points: &[(f64, f64)]) -> Option<(Self, f64, f64)> {
        let points: Vec<(f64, f64)> = points.iter().copied().filter(|point| point.1 > 0.0).collect();
        let senescent = |background: f64| {
            Self::through(&points.iter().map(|&(age, rate)| (age, rate - background)).collect::<Vec<_>>())
        };
        let errors = |background: f64, scale: fn(f64) -> f64| {
            senescent(background).map_or(f64::INFINITY, |curve| {
                points.iter().map(|&(age, rate)| (scale(curve.rate(age) + background) - scale(rate)).powi(2)).sum()
            })
        };
        let (mut low, mut high) = (0.0, points.iter().map(|point| point.1).reduce(f64::min)?);
        for _ in 0..80 {
            let third = (high - low) / 3.0;
            if errors(low + third, f64::ln) < errors(high - third, f64::ln) { high -= third } else { low += third }
        }
        let level = mean(points.iter().map(|point| point.1))?;
        Some((
            senescent(low)?,
            low,
            1.0 - ratio(errors(low, |rate| rate), points.iter().map(|point| (point.1 - level).powi(2)).sum())?,
        ))
    }

    pub fn rate(self, age: f64) -> f64 {
        1.0 / (1.0 + (-self.intercept - self.slope * age).exp())
    }

    /// The curve raised or lowered until its stationary population from `open_age` on dies at `open_rate`.
    pub fn matched(self, grid: AgeGrid, open_age: u16, open_rate: f64) -> Self {
        let shifted = |shift: f64| Self { intercept: self.intercept + shift, ..self };
        shifted(bisect(-40.0, 10.0, open_rate, |shift| shifted(shift).stationary_rate(grid, open_age)))
    }

    fn stationary_rate(self, grid: AgeGrid, open_age: u16) -> f64 {
        let (mut alive, mut lived) = (1.0, 0.0);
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
        let points: Vec<_> = (20..=90).map(f64::from).map(|age| (age, logistic(age) + 4e-4)).collect();
        let (curve, background, fit) = Kannisto::with_background(&points).unwrap();
        assert!((background - 4e-4).abs() < 1e-9 && (curve.slope - 0.125).abs() < 1e-6 && fit > 0.999_999);
    }

    #[test]
    fn refuses_rates_without_a_trend() {
        assert!(Kannisto::fit(&[0.0; 22], GRID, 85).is_none());
        assert!(Kannisto::fit(&[0.1; 22], GRID, 85).is_none());
    }
}
