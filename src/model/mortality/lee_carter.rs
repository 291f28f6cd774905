//! Lee and Carter's model, ln m = a + b·k, with its usual refits of k and a random walk with drift.

use nalgebra::DMatrix;

use super::forecast::{Extrapolation, Fit, FitErrors, Forecast, Histories, JumpOff, Parameter, periods_after, times};
use super::period_table::expectancy;
use super::surface::Surface;
use crate::model::grid::{BySex, Sex};
use crate::model::numeric::mean;

/// What k is made to match in each period.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Refit {
    None,
    Deaths,
    DeathsByAge,
    LifeExpectancy,
}

#[derive(Debug, Clone, Copy)]
pub struct LeeCarterMethod {
    pub refit: Refit,
    pub jump_off: JumpOff,
}

impl Extrapolation for LeeCarterMethod {
    fn extrapolate(&self, histories: &Histories) -> Forecast {
        let models = BySex::from_fn(|sex| LeeCarter::fit(histories.own, sex, self.refit));
        forecast_by_random_walk(histories.own, models, self.jump_off)
    }
}

pub fn forecast_by_random_walk(history: &Surface, models: BySex<LeeCarter>, jump_off: JumpOff) -> Forecast {
    let fits = BySex::from_fn(|sex| {
        let model = &models[sex];
        model.summary(history, sex, |period| model.rates(model.k[period]))
    });
    let jumps = BySex::from_fn(|sex| jump_off.factors(history, sex, &models[sex].rates(models[sex].last_k())));
    let periods_until = periods_after(history);
    let path = move |time, deviations| {
        BySex::from_fn(|sex| {
            let model = &models[sex];
            let k = model.last_k() + RandomWalk::of(&model.k).change(periods_until(time), deviations);
            times(&model.rates(k), &jumps[sex])
        })
    };
    Forecast { ages: history.ages.clone(), fits, is_stochastic: true, path: Box::new(path) }
}

#[derive(Debug, Clone)]
pub struct LeeCarter {
    pub a: Vec<f64>,
    pub b: Vec<f64>,
    pub k: Vec<f64>,
}

#[derive(Debug, Clone, Copy)]
pub struct RandomWalk {
    pub drift: f64,
    pub sigma: f64,
    pub drift_error: f64,
}

impl RandomWalk {
    /// Of at least three values.
    pub fn of(k: &[f64]) -> Self {
        let steps = (k.len() - 1) as f64;
        let drift = (k[k.len() - 1] - k[0]) / steps;
        let sigma = (k.windows(2).map(|pair| (pair[1] - pair[0] - drift).powi(2)).sum::<f64>() / (steps - 1.0)).sqrt();
        Self { drift, sigma, drift_error: sigma / steps.sqrt() }
    }

    /// The change in k after some steps, `deviations` standard errors from the expected one.
    pub fn change(self, steps: f64, deviations: f64) -> f64 {
        steps * self.drift + deviations * (steps * self.sigma.powi(2) + (steps * self.drift_error).powi(2)).sqrt()
    }
}

/// The mean over periods at each age.
pub fn mean_by_age(log_rates: &[Vec<f64>]) -> Vec<f64> {
    (0..log_rates[0].len()).map(|age| mean(log_rates.iter().map(|period| period[age])).unwrap_or(0.0)).collect()
}

impl LeeCarter {
    /// The first singular vectors of the centred logarithms, given by period and then age; b adds up to 1.
    pub fn by_svd(log_rates: &[Vec<f64>]) -> Self {
        let a = mean_by_age(log_rates);
        let centred = DMatrix::from_fn(log_rates.len(), a.len(), |period, age| log_rates[period][age] - a[age]);
        let first = centred
            .clone()
            .try_svd(false, true, f64::EPSILON, 10_000)
            .and_then(|svd| Some(svd.v_t?.row(0).transpose()));
        let Some(vector) = first else { return Self { b: vec![0.0; a.len()], k: vec![0.0; log_rates.len()], a } };
        // Gains and losses by age can cancel, as in residuals; b then keeps its length instead.
        let scale = Some(vector.sum()).filter(|sum| sum.abs() > 1e-6).unwrap_or(1.0);
        Self {
            a,
            b: vector.iter().map(|value| value / scale).collect(),
            k: (centred * vector * scale).iter().copied().collect(),
        }
    }

    pub fn rates(&self, k: f64) -> Vec<f64> {
        self.a.iter().zip(&self.b).map(|(a, b)| (a + b * k).exp()).collect()
    }

    pub fn last_k(&self) -> f64 {
        self.k[self.k.len() - 1]
    }

    /// Its parameters, and how far the `fitted` rates of each of its periods are from the history's.
    pub fn summary(&self, history: &Surface, sex: Sex, fitted: impl Fn(usize) -> Vec<f64>) -> Fit {
        let history = history.starting_at(history.periods.len() - self.k.len());
        let logs: Vec<Vec<f64>> =
            (0..self.k.len()).map(|period| fitted(period).into_iter().map(f64::ln).collect()).collect();
        Fit {
            periods: history.periods.iter().map(|counts| counts.period).collect(),
            by_age: vec![
                Parameter { name: "a", values: self.a.clone() },
                Parameter { name: "b", values: self.b.clone() },
            ],
            by_period: vec![Parameter { name: "k", values: self.k.clone() }],
            errors: Some(FitErrors::new(&logs, &history.log_rates(sex))),
        }
    }

    pub fn fit(surface: &Surface, sex: Sex, refit: Refit) -> Self {
        let mut model = Self::by_svd(&surface.log_rates(sex));
        for (index, counts) in surface.periods.iter().enumerate() {
            let deaths = &counts.deaths[sex];
            let exposure = &counts.exposure[sex];
            let observed_expectancy = expectancy(&surface.ages, &counts.positive_rates(sex), sex);
            let miss = |k: f64| {
                let rates = model.rates(k);
                let excess = |age: usize| rates[age] * exposure[age] - deaths[age];
                match refit {
                    Refit::None => 0.0,
                    Refit::Deaths => (0..rates.len()).map(excess).sum(),
                    // The Poisson score, without the ages at which less than one death is usual.
                    Refit::DeathsByAge => (0..rates.len())
                        .filter(|&age| exposure[age] * model.a[age].exp() >= 1.0)
                        .map(|age| model.b[age] * excess(age))
                        .sum(),
                    Refit::LifeExpectancy => observed_expectancy - expectancy(&surface.ages, &rates, sex),
                }
            };
            model.k[index] = root_near(model.k[index], miss);
        }
        model
    }
}

/// Newton's method with bounded steps; the start if there is no root to find.
fn root_near(start: f64, function: impl Fn(f64) -> f64) -> f64 {
    const MOST_ROUNDS: usize = 100;
    const NUDGE: f64 = 1e-4;
    const LONGEST_STEP: f64 = 20.0;
    const CLOSE_ENOUGH: f64 = 1e-9;
    let mut k = start;
    for _ in 0..MOST_ROUNDS {
        let slope = (function(k + NUDGE) - function(k - NUDGE)) / (2.0 * NUDGE);
        let step = function(k) / slope;
        if !step.is_finite() {
            break;
        }
        k -= step.clamp(-LONGEST_STEP, LONGEST_STEP);
        if step.abs() < CLOSE_ENOUGH {
            return k;
        }
    }
    start
}
