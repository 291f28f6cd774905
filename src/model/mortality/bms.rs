//! Booth, Maindonald and Smith: Lee-Carter, fitted from the period that makes k most nearly straight.

use super::forecast::{Extrapolation, Forecast, Histories, JumpOff};
use super::lee_carter::{LeeCarter, RandomWalk, Refit, forecast_by_random_walk};
use super::p_spline::poisson_deviance;
use super::surface::{Counts, Surface};
use crate::model::grid::{BySex, Sex};
use crate::model::numeric::mean;

#[derive(Debug, Clone, Copy)]
pub struct Bms {
    pub fewest_years: usize,
    pub jump_off: JumpOff,
}

impl Extrapolation for Bms {
    fn extrapolate(&self, histories: &Histories) -> Forecast {
        let fewest_periods = (self.fewest_years as f64 / histories.own.spacing()).ceil() as usize;
        let models = BySex::from_fn(|sex| straightest_fit(histories.own, sex, fewest_periods));
        forecast_by_random_walk(histories.own, models, self.jump_off)
    }
}

/// Its k is as long as the periods that it was fitted to, which are the latest.
pub fn straightest_fit(history: &Surface, sex: Sex, fewest_periods: usize) -> LeeCarter {
    let fit_from = |first_period: usize| {
        let recent = history.starting_at(first_period);
        let model = LeeCarter::fit(&recent, sex, Refit::DeathsByAge);
        let deviances = MeanDeviances::of(&model, &recent, sex);
        (model, deviances.with_straight_k / deviances.as_fitted)
    };
    let (mut best, mut least_crookedness) = fit_from(0);
    for first_period in 1..history.periods.len().saturating_sub(fewest_periods.max(2)) {
        let (model, crookedness) = fit_from(first_period);
        if crookedness < least_crookedness {
            best = model;
            least_crookedness = crookedness;
        }
    }
    best
}

pub struct MeanDeviances {
    pub as_fitted: f64,
    pub with_straight_k: f64,
}

impl MeanDeviances {
    pub fn of(model: &LeeCarter, history: &Surface, sex: Sex) -> Self {
        let periods = model.k.len() as f64;
        let ages = model.a.len() as f64;
        let drift = RandomWalk::of(&model.k).drift;
        let level = mean(model.k.iter().copied()).unwrap_or(0.0);
        let straight_k: Vec<f64> =
            (0..model.k.len()).map(|period| level + drift * (period as f64 - (periods - 1.0) / 2.0)).collect();
        let deviance = |path: &[f64]| {
            let by_period = history.periods.iter().zip(path).map(|(counts, &k)| deviance(counts, sex, &model.rates(k)));
            by_period.sum::<f64>() / (periods - 2.0)
        };
        Self { as_fitted: deviance(&model.k) / (ages - 1.0), with_straight_k: deviance(&straight_k) / ages }
    }
}

fn deviance(counts: &Counts, sex: Sex, rates: &[f64]) -> f64 {
    let at_age = |age: usize| poisson_deviance(counts.deaths[sex][age], counts.exposure[sex][age] * rates[age]);
    (0..rates.len()).map(at_age).sum()
}
