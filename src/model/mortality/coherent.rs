//! The coherent Lee-Carter model as CZSO and the UN use it: the sexes share b, which rotates as life grows longer.

use super::forecast::{Extrapolation, Forecast, Histories, JumpOff, Parameter};
use super::lee_carter::{LeeCarter, forecast_by_random_walk, mean_by_age};
use super::period_table::expectancy;
use super::surface::{Schedule, Surface};
use crate::model::grid::{AgeRange, BySex, Sex};
use crate::model::numeric::{mean, ratio, solve};

/// Rotation starts and ends at these life expectancies (Li, Lee and Gerland 2013).
const ROTATION_STARTS: f64 = 80.0;
const ROTATION_ENDS: f64 = 102.0;
/// In the end all ages below the first pensioners improve as adults do now.
const ADULTS: AgeRange = AgeRange::new(15, 65);
const FIRST_PENSIONERS: AgeRange = AgeRange::new(65, 70);
/// From this age, men's rates are not let fall below women's.
const NO_CROSSING_FROM: u16 = 105;

#[derive(Debug, Clone, Copy)]
pub struct CoherentMethod {
    pub rotate: bool,
    pub jump_off: JumpOff,
}

impl Extrapolation for CoherentMethod {
    fn extrapolate(&self, histories: &Histories) -> Forecast {
        self.of_history(histories.own)
    }
}

impl CoherentMethod {
    /// The shared b sets the life expectancies; rotation then changes only the ages at which they are gained.
    pub fn of_history(self, history: &Surface) -> Forecast {
        let model = Coherent::fit(&history.ages, &BySex::from_fn(|sex| history.log_rates(sex)));
        let with_shared_b = model.sexes.map(|own| LeeCarter { b: model.shared_b.clone(), ..own.clone() });
        let mut forecast = forecast_by_random_walk(history, with_shared_b, self.jump_off);
        if !self.rotate {
            return forecast;
        }
        for sex in Sex::BOTH {
            forecast.fits[sex].by_age.push(Parameter { name: "ultimate_b", values: model.ultimate_b.clone() });
        }
        let start: Schedule = forecast.rates_at_jump_off().map(|rates| rates.iter().map(|rate| rate.ln()).collect());
        let unrotated = forecast.path;
        forecast.path = Box::new(move |time, deviations| {
            let rates = unrotated(time, deviations);
            let expectancies = BySex::from_fn(|sex| expectancy(&model.ages, &rates[sex], sex));
            model.rates_for(&start, &model.rotated_b(expectancies), expectancies)
        });
        forecast
    }
}

#[derive(Debug, Clone)]
pub struct Coherent {
    pub ages: Vec<AgeRange>,
    /// Each with its own b.
    pub sexes: BySex<LeeCarter>,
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
    pub fn fit(ages: &[AgeRange], log_rates: &BySex<Vec<Vec<f64>>>) -> Self {
        let sexes = log_rates.map(|log_rates| by_sums(log_rates));
        let shared_b: Vec<f64> =
            sexes.male.b.iter().zip(&sexes.female.b).map(|(male, female)| (male + female) / 2.0).collect();
        let mean_b = |within: AgeRange| {
            mean(ages.iter().zip(&shared_b).filter(|(ages, _)| within.contains(**ages)).map(|(_, &b)| b))
        };
        let ultimate_b = match mean_b(ADULTS).zip(mean_b(FIRST_PENSIONERS)) {
            Some((level, at_65)) => normalised(
                ages.iter()
                    .zip(&shared_b)
                    .map(|(ages, b)| if ages.from < FIRST_PENSIONERS.from { level } else { b * level / at_65 })
                    .collect(),
            ),
            None => shared_b.clone(),
        };
        Self { ages: ages.into(), sexes, shared_b, ultimate_b }
    }

    pub fn rotated_b(&self, expectancies: BySex<f64>) -> Vec<f64> {
        let progress = ((expectancies.mean() - ROTATION_STARTS) / (ROTATION_ENDS - ROTATION_STARTS)).clamp(0.0, 1.0);
        let weight = ((1.0 + (std::f64::consts::FRAC_PI_2 * (2.0 * progress - 1.0)).sin()) / 2.0).sqrt();
        self.shared_b
            .iter()
            .zip(&self.ultimate_b)
            .map(|(shared, ultimate)| shared + (ultimate - shared) * weight)
            .collect()
    }

    /// The rates along `b` from the logarithms `start` that give these life expectancies.
    pub fn rates_for(&self, start: &Schedule, b: &[f64], expectancies: BySex<f64>) -> Schedule {
        let solve = |sex: Sex, floor: &dyn Fn(usize) -> f64| {
            let rates = |fall: f64| {
                (0..b.len()).map(|age| (start[sex][age] - b[age] * fall).exp().max(floor(age))).collect::<Vec<_>>()
            };
            let reach = 10.0 * b.len() as f64;
            rates(solve(-reach, reach, expectancies[sex], |fall| expectancy(&self.ages, &rates(fall), sex)))
        };
        let female = solve(Sex::Female, &|_| 0.0);
        let male = solve(Sex::Male, &|age| if self.ages[age].from >= NO_CROSSING_FROM { female[age] } else { 0.0 });
        BySex { male, female }
    }
}
