//! The coherent Lee-Carter model as CZSO and the UN use it: the sexes share b, which rotates as life grows longer.

use super::lee_carter::{LeeCarter, mean_by_age};
use super::period_table::expectancy;
use super::surface::Schedule;
use crate::grid::{AgeRange, Sex};
use crate::numeric::{bisect, mean, ratio};

/// Rotation starts and ends at these life expectancies (Li, Lee and Gerland 2013).
const ROTATION: (f64, f64) = (80.0, 102.0);
/// From this age, men's rates are not let fall below women's.
const NO_CROSSING_FROM: u16 = 105;

#[derive(Debug, Clone)]
pub struct Coherent {
    pub ages: Vec<AgeRange>,
    /// Each with its own b.
    pub sexes: [LeeCarter; 2],
    pub shared_b: Vec<f64>,
    pub ultimate_b: Vec<f64>,
}

/// Without SVD: k is the sum of the centred logarithms, and b their slope on it, kept positive.
pub fn by_sums(log_rates: &[Vec<f64>]) -> LeeCarter {
    let a = mean_by_age(log_rates);
    let k: Vec<f64> = log_rates.iter().map(|period| period.iter().zip(&a).map(|(log, a)| log - a).sum()).collect();
    let slope = |age: usize| {
        ratio(
            log_rates.iter().zip(&k).map(|(period, k)| (period[age] - a[age]) * k).sum(),
            k.iter().map(|k| k * k).sum(),
        )
    };
    let mut b: Vec<f64> = Vec::new();
    for age in 0..a.len() {
        b.push(slope(age).filter(|&slope| slope > 0.0).unwrap_or(b.last().map_or(1e-6, |before| before / 2.0)));
    }
    LeeCarter { b: normalised(b), a, k }
}

fn normalised(b: Vec<f64>) -> Vec<f64> {
    let sum: f64 = b.iter().sum();
    b.into_iter().map(|value| value / sum).collect()
}

impl Coherent {
    pub fn fit(ages: &[AgeRange], log_rates: [&[Vec<f64>]; 2]) -> Self {
        let sexes = log_rates.map(by_sums);
        let shared_b: Vec<f64> =
            sexes[0].b.iter().zip(&sexes[1].b).map(|(male, female)| (male + female) / 2.0).collect();
        let mean_b = |within: AgeRange| {
            mean(ages.iter().zip(&shared_b).filter(|(ages, _)| within.contains(**ages)).map(|cell| *cell.1))
        };
        let ultimate_b = match mean_b(AgeRange::new(15, 65)).zip(mean_b(AgeRange::new(65, 70))) {
            Some((level, at_65)) => normalised(
                ages.iter()
                    .zip(&shared_b)
                    .map(|(ages, b)| if ages.from < 65 { level } else { b * level / at_65 })
                    .collect(),
            ),
            None => shared_b.clone(),
        };
        Self { ages: ages.into(), sexes, shared_b, ultimate_b }
    }

    pub fn rotated_b(&self, expectancies: [f64; 2]) -> Vec<f64> {
        let progress =
            (((expectancies[0] + expectancies[1]) / 2.0 - ROTATION.0) / (ROTATION.1 - ROTATION.0)).clamp(0.0, 1.0);
        let weight = ((1.0 + (std::f64::consts::FRAC_PI_2 * (2.0 * progress - 1.0)).sin()) / 2.0).sqrt();
        self.shared_b
            .iter()
            .zip(&self.ultimate_b)
            .map(|(shared, ultimate)| shared + (ultimate - shared) * weight)
            .collect()
    }

    /// The rates along `b` from the logarithms `start` that give these life expectancies.
    pub fn rates_for(&self, start: [&[f64]; 2], b: &[f64], expectancies: [f64; 2]) -> Schedule {
        let solve = |sex: Sex, floor: &dyn Fn(usize) -> f64| {
            let rates = |fall: f64| {
                (0..b.len())
                    .map(|age| (start[sex as usize][age] - b[age] * fall).exp().max(floor(age)))
                    .collect::<Vec<_>>()
            };
            let reach = 10.0 * b.len() as f64;
            rates(bisect(-reach, reach, expectancies[sex as usize], |fall| expectancy(&self.ages, &rates(fall), sex)))
        };
        let female = solve(Sex::Female, &|_| 0.0);
        [solve(Sex::Male, &|age| if self.ages[age].from >= NO_CROSSING_FROM { female[age] } else { 0.0 }), female]
    }
}
