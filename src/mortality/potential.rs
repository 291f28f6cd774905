//! The mortality potential of CZSO's projection of 2023: the lowest rates that any of a set of populations has reached.

use serde::Serialize;

use super::p_spline;
use super::surface::{Counts, Surface};
use crate::grid::{Sex, Year};
use crate::numeric::local_linear;

const SMOOTHED_YEARS: f64 = 10.0;

/// What becomes of a population's excess over the potential.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Excess {
    /// The ratios by age stay: the medium variant.
    Constant,
    /// The gap in life expectancy stays: the low one.
    ConstantGap,
    /// The ratios reach 1 in this year: the high one.
    Converging(Year),
}

/// Of aligned surfaces: smoothed, on the exposure of the first.
pub fn potential(own: &Surface, others: &[Surface]) -> Surface {
    let of_period = |(index, counts): (usize, &Counts)| {
        let deaths = Sex::BOTH.map(|sex| {
            let (sex, exposure) = (sex as usize, &counts.exposure[sex as usize]);
            // No deaths in a small cell is luck, not a record.
            let rate = |other: &Surface, age: usize| {
                Some(other.periods[index].deaths[sex][age] / other.periods[index].exposure[sex][age])
                    .filter(|rate| *rate > 0.0 && rate.is_finite())
            };
            let lowest = |age: usize| {
                others.iter().filter_map(|other| rate(other, age)).reduce(f64::min).unwrap_or(0.0) * exposure[age]
            };
            let deaths: Vec<f64> = (0..exposure.len()).map(lowest).collect();
            p_spline::smooth(&own.ages, &deaths, exposure)
                .map_or(deaths, |rates| rates.iter().zip(exposure).map(|(rate, exposure)| rate * exposure).collect())
        });
        Counts { deaths, ..counts.clone() }
    };
    Surface { ages: own.ages.clone(), periods: own.periods.iter().enumerate().map(of_period).collect() }
}

/// The ratios of the last five years, smoothed over age.
pub fn excess_indices(own: &Surface, potential: &Surface, sex: Sex) -> Vec<f64> {
    let logs: Vec<f64> = own
        .recent()
        .positive_rates(sex)
        .iter()
        .zip(potential.recent().positive_rates(sex))
        .map(|(own, lowest)| (own / lowest).ln())
        .collect();
    local_linear(&own.ages.iter().map(|ages| ages.middle()).collect::<Vec<_>>(), &logs, SMOOTHED_YEARS)
        .into_iter()
        .map(f64::exp)
        .collect()
}
