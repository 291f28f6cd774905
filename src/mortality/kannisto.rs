//! Kannisto's logistic curve, for death rates beyond the ages that data reach.

use crate::grid::AgeGrid;
use crate::numeric::{bisect, ratio};

/// Years of age below the open group that the curve is fitted to.
const FITTED_YEARS: u16 = 20;
/// Slopes of human mortality lie well within this; one outside it is noise from a few deaths.
const PLAUSIBLE_SLOPES: std::ops::RangeInclusive<f64> = 0.04..=0.2;

/// logit m(x) = intercept + slope · x
#[derive(Debug, Clone, Copy)]
pub(crate) struct Kannisto {
    intercept: f64,
    slope: f64,
}

impl Kannisto {
    /// Least squares on the logits of the last closed groups, if they trace a plausible curve.
    pub fn fit(rates: &[f64], grid: AgeGrid, open_age: u16) -> Option<Self> {
        let points: Vec<(f64, f64)> = (grid.group_of(open_age.saturating_sub(FITTED_YEARS))..grid.group_of(open_age))
            .filter(|&group| rates[group] > 0.0 && rates[group] < 1.0)
            .map(|group| (grid.range(group).middle(), (rates[group] / (1.0 - rates[group])).ln()))
            .collect();
        if points.len() < 3 {
            return None;
        }
        let count = points.len() as f64;
        let mean_age = points.iter().map(|point| point.0).sum::<f64>() / count;
        let mean_logit = points.iter().map(|point| point.1).sum::<f64>() / count;
        let covariance: f64 = points.iter().map(|(age, logit)| (age - mean_age) * (logit - mean_logit)).sum();
        let slope = ratio(covariance, points.iter().map(|(age, _)| (age - mean_age).powi(2)).sum())?;
        PLAUSIBLE_SLOPES.contains(&slope).then_some(Self { intercept: mean_logit - slope * mean_age, slope })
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
        for ages in grid.ranges().skip(grid.group_of(open_age)) {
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
    fn refuses_rates_without_a_trend() {
        assert!(Kannisto::fit(&[0.0; 22], GRID, 85).is_none());
        assert!(Kannisto::fit(&[0.1; 22], GRID, 85).is_none());
    }
}
