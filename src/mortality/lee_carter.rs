//! Lee and Carter's model, ln m = a + b·k, with its usual refits of k and a random walk with drift.

use nalgebra::DMatrix;
use serde::Serialize;

use super::p_spline::poisson_deviance;
use super::period_table::expectancy;
use super::surface::Surface;
use crate::grid::Sex;
use crate::numeric::mean;

/// What k is made to match in each period.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Refit {
    None,
    Deaths,
    DeathsByAge,
    LifeExpectancy,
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

    pub fn fit(surface: &Surface, sex: Sex, refit: Refit) -> Self {
        let mut model = Self::by_svd(&surface.log_rates(sex));
        for (index, counts) in surface.periods.iter().enumerate() {
            let (deaths, exposure) = (&counts.deaths[sex as usize], &counts.exposure[sex as usize]);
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

    /// Mean deviances of the fit, and of the fit with k on a straight line.
    pub fn deviances(&self, surface: &Surface, sex: Sex) -> (f64, f64) {
        let (periods, ages) = (self.k.len() as f64, self.a.len() as f64);
        let (drift, level) = (RandomWalk::of(&self.k).drift, mean(self.k.iter().copied()).unwrap_or(0.0));
        let deviance = |k: &dyn Fn(usize) -> f64| {
            let of_period = |(index, counts): (usize, &super::surface::Counts)| {
                let cells =
                    counts.deaths[sex as usize].iter().zip(&counts.exposure[sex as usize]).zip(self.rates(k(index)));
                cells.map(|((&deaths, exposure), rate)| poisson_deviance(deaths, exposure * rate)).sum::<f64>()
            };
            surface.periods.iter().enumerate().map(of_period).sum::<f64>() / (periods - 2.0)
        };
        (
            deviance(&|index| self.k[index]) / (ages - 1.0),
            deviance(&|index| level + drift * (index as f64 - (periods - 1.0) / 2.0)) / ages,
        )
    }

    /// Booth, Maindonald and Smith: the fit from the first period that makes k most nearly straight, and that period.
    pub fn booth_maindonald_smith(surface: &Surface, sex: Sex, fewest_periods: usize) -> (Self, usize) {
        let candidate = |first: usize| {
            let recent = surface.starting_at(first);
            let model = Self::fit(&recent, sex, Refit::DeathsByAge);
            let (base, total) = model.deviances(&recent, sex);
            (total / base, model, first)
        };
        let others = (1..surface.periods.len().saturating_sub(fewest_periods.max(2))).map(candidate);
        let (_, model, first) = others.fold(candidate(0), |best, next| if next.0 < best.0 { next } else { best });
        (model, first)
    }
}

/// Newton's method with bounded steps; the start if there is no root to find.
fn root_near(start: f64, function: impl Fn(f64) -> f64) -> f64 {
    let mut k = start;
    for _ in 0..100 {
        let step = function(k) / ((function(k + 1e-4) - function(k - 1e-4)) / 2e-4);
        if !step.is_finite() {
            break;
        }
        k -= step.clamp(-20.0, 20.0);
        if step.abs() < 1e-9 {
            return k;
        }
    }
    start
}

/// Errors of fitted rates relative to the observed: averaged over ages, and summed over them.
#[derive(Debug, Clone, Copy)]
pub struct FitErrors {
    pub mpe: f64,
    pub mape: f64,
    pub ipe: f64,
    pub iape: f64,
}

impl FitErrors {
    /// Of logarithms, by period and then age.
    pub fn new(fitted: &[Vec<f64>], observed: &[Vec<f64>]) -> Self {
        let errors = || {
            fitted
                .iter()
                .flatten()
                .zip(observed.iter().flatten())
                .map(|(fitted, observed)| (fitted - observed).exp_m1())
        };
        let (mpe, mape, ages) =
            (mean(errors()).unwrap_or(0.0), mean(errors().map(f64::abs)).unwrap_or(0.0), observed[0].len() as f64);
        Self { mpe, mape, ipe: mpe * ages, iape: mape * ages }
    }
}
