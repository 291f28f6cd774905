//! What all methods that are fitted to a history take and give.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use super::surface::{Schedule, Surface};
use crate::error::{Error, Result};
use crate::model::grid::{AgeRange, BySex, Period, Sex};
use crate::model::numeric::mean;

/// A drift and its error need two steps.
const FEWEST_PERIODS: usize = 3;

/// A method of fitting death rates and carrying them on.
pub trait Extrapolation: Debug + Send + Sync + RefUnwindSafe {
    fn extrapolate(&self, histories: &Histories) -> Forecast;

    /// `others` are the populations that Li-Lee groups it with, that improvement is measured in, or that make the potential.
    fn forecast(&self, own: &Surface, others: &[Surface]) -> Result<Forecast> {
        let aligned = Surface::aligned(&[own].into_iter().chain(others).collect::<Vec<_>>())?;
        let periods = aligned[0].periods.len();
        if periods < FEWEST_PERIODS {
            return Err(Error::new(format!(
                "the model needs deaths by age for {FEWEST_PERIODS} evenly spaced periods or more, and there are {periods}"
            )));
        }
        Ok(self.extrapolate(&Histories { own: &aligned[0], others: &aligned[1..], all: &aligned, own_in_full: own }))
    }
}

/// On the ages and periods that the populations have in common, but for `own_in_full`.
pub struct Histories<'a> {
    pub own: &'a Surface,
    pub others: &'a [Surface],
    pub all: &'a [Surface],
    pub own_in_full: &'a Surface,
}

/// Which of the last period's rates a forecast starts from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum JumpOff {
    Fitted,
    Observed,
}

impl JumpOff {
    /// By age, from the last period's `fitted` rates to those that the forecast starts from.
    pub fn factors(self, history: &Surface, sex: Sex, fitted: &[f64]) -> Vec<f64> {
        match self {
            Self::Fitted => vec![1.0; fitted.len()],
            Self::Observed => {
                let observed = history.last().positive_rates(sex);
                observed.iter().zip(fitted).map(|(observed, fitted)| observed / fitted).collect()
            }
        }
    }
}

pub struct Parameter {
    pub name: &'static str,
    pub values: Vec<f64>,
}

/// What was estimated for one sex.
#[derive(Default)]
pub struct Fit {
    pub periods: Vec<Period>,
    pub by_age: Vec<Parameter>,
    pub by_period: Vec<Parameter>,
    pub errors: Option<FitErrors>,
}

/// See [`Forecast::rates`].
pub type RatesInTime = Box<dyn Fn(f64, f64) -> Schedule + Send + Sync>;

pub struct Forecast {
    pub ages: Vec<AgeRange>,
    pub fits: BySex<Fit>,
    /// Whether the method has intervals.
    pub is_stochastic: bool,
    pub path: RatesInTime,
}

impl Forecast {
    /// At a moment such as 2030.5, and some standard errors of k towards higher mortality.
    pub fn rates(&self, time: f64, deviations: f64) -> Schedule {
        (self.path)(time, deviations)
    }

    pub fn rates_at_jump_off(&self) -> Schedule {
        self.rates(f64::MIN, 0.0)
    }
}

/// Turns a time into the periods since the history's last.
pub fn periods_after(history: &Surface) -> impl Fn(f64) -> f64 + Send + Sync + Copy + use<> {
    let last = history.last().period.centre();
    let spacing = history.spacing();
    move |time| ((time - last) / spacing).max(0.0)
}

/// Age by age.
pub fn times(rates: &[f64], factors: &[f64]) -> Vec<f64> {
    rates.iter().zip(factors).map(|(rate, factor)| rate * factor).collect()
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
        let mpe = mean(errors()).unwrap_or(0.0);
        let mape = mean(errors().map(f64::abs)).unwrap_or(0.0);
        let ages = observed[0].len() as f64;
        Self { mpe, mape, ipe: mpe * ages, iape: mape * ages }
    }
}
