//! Poisson P-splines (Eilers and Marx 1996): death rates smoothed over age.

use std::ops::RangeInclusive;

use nalgebra::{DMatrix, DVector};

use crate::model::grid::AgeRange;
use crate::model::numeric::ratio;

const KNOT_YEARS: f64 = 4.0;
const MOST_ROUNDS: usize = 60;
/// The penalties that are tried, from 0.01 to 100,000.
const PENALTY_HALF_POWERS: RangeInclusive<i32> = -4..=10;

struct SplineFit {
    bic: f64,
    log_rates: DVector<f64>,
}

/// Smoothed rates, with the penalty that has the least BIC. Age 0 and the open group follow no curve, and keep their own.
///
/// None if there are too few ages or deaths to fit.
pub fn smooth(ages: &[AgeRange], deaths: &[f64], exposure: &[f64]) -> Option<Vec<f64>> {
    let inner = 1..ages.len().checked_sub(1).filter(|&open| open > 6)?;
    let basis = basis(&ages[inner.clone()].iter().map(|ages| ages.middle()).collect::<Vec<_>>());
    let inner_deaths = DVector::from_column_slice(&deaths[inner.clone()]);
    let inner_exposure = DVector::from_column_slice(&exposure[inner.clone()]);
    let fits = PENALTY_HALF_POWERS
        .filter_map(|half_power| fit(&basis, &inner_deaths, &inner_exposure, 10f64.powf(f64::from(half_power) / 2.0)));
    let log_rates = fits.min_by(|a, b| a.bic.total_cmp(&b.bic))?.log_rates;
    let own = |index: usize| ratio(deaths[index], exposure[index]);
    let last = log_rates[log_rates.len() - 1].exp();
    Some(
        [own(0).unwrap_or(0.0)]
            .into_iter()
            .chain(log_rates.iter().map(|log| log.exp()))
            .chain([own(inner.end).unwrap_or(last)])
            .collect(),
    )
}

/// Cubic B-splines on evenly spaced knots.
fn basis(ages: &[f64]) -> DMatrix<f64> {
    let splines = ((ages[ages.len() - 1] - ages[0]) / KNOT_YEARS).ceil() as usize + 3;
    DMatrix::from_fn(ages.len(), splines, |row, spline| {
        match ((ages[row] - ages[0]) / KNOT_YEARS + 1.0 - spline as f64).abs() {
            distance @ ..1.0 => (4.0 - 6.0 * distance.powi(2) + 3.0 * distance.powi(3)) / 6.0,
            distance => (2.0 - distance).max(0.0).powi(3) / 6.0,
        }
    })
}

/// By penalised iteratively reweighted least squares.
fn fit(basis: &DMatrix<f64>, deaths: &DVector<f64>, exposure: &DVector<f64>, weight: f64) -> Option<SplineFit> {
    if deaths.sum() <= 0.0 {
        return None;
    }
    let differences = DMatrix::from_fn(basis.ncols() - 2, basis.ncols(), |row, column| {
        column.checked_sub(row).and_then(|at| [1.0, -2.0, 1.0].get(at).copied()).unwrap_or(0.0)
    });
    let penalty = differences.tr_mul(&differences) * weight;
    let mut log_rates = deaths.zip_map(exposure, |deaths, exposure| ((deaths + 0.5) / (exposure + 1.0)).ln());
    for _ in 0..MOST_ROUNDS {
        let expected = log_rates.map(f64::exp).component_mul(exposure);
        let mut weighted = basis.clone();
        for (mut row, expected) in weighted.row_iter_mut().zip(&expected) {
            row *= *expected;
        }
        let information = basis.tr_mul(&weighted);
        let solver = (&information + &penalty).cholesky()?;
        let next = basis * solver.solve(&basis.tr_mul(&(expected.component_mul(&log_rates) + deaths - &expected)));
        if (&next - &log_rates).amax() < 1e-7 {
            let deviance: f64 =
                deaths.iter().zip(&expected).map(|(&deaths, &expected)| poisson_deviance(deaths, expected)).sum();
            let bic = deviance + solver.solve(&information).trace() * (deaths.len() as f64).ln();
            return Some(SplineFit { bic, log_rates: next });
        }
        log_rates = next;
    }
    None
}

pub fn poisson_deviance(deaths: f64, expected: f64) -> f64 {
    2.0 * (if deaths > 0.0 && expected > 0.0 { deaths * (deaths / expected).ln() } else { 0.0 } - deaths + expected)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::grid::AgeGrid;

    #[test]
    fn a_gompertz_line_is_found_under_whole_deaths_and_zeros() {
        let ages: Vec<_> = AgeGrid::life_table(1).ranges().collect();
        let truth: Vec<f64> = ages.iter().map(|ages| 5e-5 * (0.09 * ages.middle()).exp()).collect();
        // Deaths are whole, with the remainder carried on, so most young ages have none.
        let mut owed = 0.5;
        let deaths: Vec<f64> =
            truth.iter().map(|rate| (owed += 2000.0 * rate, owed.floor(), owed = owed.fract()).1).collect();
        assert!(deaths[..30].iter().filter(|&&deaths| deaths == 0.0).count() > 10);
        let smooth = smooth(&ages, &deaths, &[2000.0; 101]).unwrap();
        assert!((1..100).all(|age| (smooth[age] / truth[age] - 1.0).abs() < 0.03));
    }
}
