//! The methods that are fitted to a history, behind one front.

use serde::Serialize;

use super::coherent::Coherent;
use super::improvement::{Improvement, past_improvement};
use super::lee_carter::{FitErrors, LeeCarter, RandomWalk, Refit};
use super::li_lee::LiLee;
use super::period_table::expectancy;
use super::potential::{Excess, excess_indices, potential};
use super::surface::{Schedule, Surface};
use crate::error::{Error, Result};
use crate::grid::{AgeRange, Period, Sex};
use crate::numeric::bisect;

/// A drift and its error need two steps.
const FEWEST_PERIODS: usize = 3;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum JumpOff {
    Fitted,
    Observed,
}

#[derive(Debug, Clone, Serialize)]
#[serde(tag = "model", rename_all = "snake_case")]
pub enum Method {
    LeeCarter { refit: Refit, jump_off: JumpOff },
    Bms { fewest_years: usize, jump_off: JumpOff },
    Coherent { rotate: bool, jump_off: JumpOff },
    LiLee { jump_off: JumpOff },
    Improvement(Improvement),
    Potential { excess: Excess },
}

/// What was estimated for one sex.
#[derive(Default)]
pub struct Fit {
    pub periods: Vec<Period>,
    pub by_age: Vec<(&'static str, Vec<f64>)>,
    pub by_period: Vec<(&'static str, Vec<f64>)>,
    pub errors: Option<FitErrors>,
}

type Path = Box<dyn Fn(f64, f64) -> Schedule + Send + Sync>;

pub struct Forecast {
    pub ages: Vec<AgeRange>,
    pub fits: [Fit; 2],
    /// Whether the method has intervals.
    pub is_stochastic: bool,
    path: Path,
}

impl Forecast {
    /// At a moment such as 2030.5, and some standard errors of k towards higher mortality.
    pub fn rates(&self, time: f64, deviations: f64) -> Schedule {
        (self.path)(time, deviations)
    }
}

/// Periods since the last one.
fn steps_after(surface: &Surface) -> impl Fn(f64) -> f64 + Send + Sync + Copy + use<> {
    let (last, spacing) = (surface.last().period.centre(), surface.spacing());
    move |time| ((time - last) / spacing).max(0.0)
}

fn times(a: Vec<f64>, b: &[f64]) -> Vec<f64> {
    a.into_iter().zip(b).map(|(a, b)| a * b).collect()
}

/// The factors that move the forecast's start from the fitted rates to the observed.
fn jump(jump_off: JumpOff, surface: &Surface, sex: Sex, fitted: Vec<f64>) -> Vec<f64> {
    let observed = surface.last().positive_rates(sex).into_iter().zip(fitted);
    observed.map(|(observed, fitted)| if jump_off == JumpOff::Observed { observed / fitted } else { 1.0 }).collect()
}

fn fit_of(model: &LeeCarter, surface: &Surface, sex: Sex, fitted: impl Fn(usize) -> Vec<f64>) -> Fit {
    let surface = surface.starting_at(surface.periods.len() - model.k.len());
    let logs: Vec<Vec<f64>> =
        (0..model.k.len()).map(|period| fitted(period).into_iter().map(f64::ln).collect()).collect();
    Fit {
        periods: surface.periods.iter().map(|counts| counts.period).collect(),
        by_age: vec![("a", model.a.clone()), ("b", model.b.clone())],
        by_period: vec![("k", model.k.clone())],
        errors: Some(FitErrors::new(&logs, &surface.log_rates(sex))),
    }
}

impl Method {
    /// `others` are the populations that Li-Lee groups it with, that improvement is measured in, or that make the potential.
    pub fn forecast(&self, own: &Surface, others: &[Surface]) -> Result<Forecast> {
        let all = Surface::aligned(&[own].into_iter().chain(others).collect::<Vec<_>>())?;
        let (aligned, periods) = (&all[0], all[0].periods.len());
        if periods < FEWEST_PERIODS {
            return Err(Error::new(format!(
                "the model needs deaths by age for {FEWEST_PERIODS} evenly spaced periods or more, and there are {periods}"
            )));
        }
        Ok(match *self {
            Self::LeeCarter { refit, jump_off } => {
                plain(aligned, Sex::BOTH.map(|sex| LeeCarter::fit(aligned, sex, refit)), jump_off)
            }
            Self::Bms { fewest_years, jump_off } => {
                let fewest = (fewest_years as f64 / aligned.spacing()).ceil() as usize;
                plain(aligned, Sex::BOTH.map(|sex| LeeCarter::booth_maindonald_smith(aligned, sex, fewest).0), jump_off)
            }
            Self::Coherent { rotate, jump_off } => coherent(aligned, rotate, jump_off),
            Self::LiLee { jump_off } => li_lee(&all, jump_off),
            Self::Improvement(ref settings) => {
                improving(own, &Surface::pooled(&all[usize::from(!others.is_empty())..]), settings.clone())
            }
            Self::Potential { excess } => towards_potential(aligned, &all[1..], excess),
        })
    }
}

fn plain(surface: &Surface, models: [LeeCarter; 2], jump_off: JumpOff) -> Forecast {
    let model = |sex: Sex| &models[sex as usize];
    let fits = Sex::BOTH.map(|sex| fit_of(model(sex), surface, sex, |period| model(sex).rates(model(sex).k[period])));
    let (jumps, steps) = (
        Sex::BOTH.map(|sex| jump(jump_off, surface, sex, model(sex).rates(model(sex).last_k()))),
        steps_after(surface),
    );
    let path = move |time, deviations| {
        [0, 1].map(|sex| {
            times(
                models[sex]
                    .rates(models[sex].last_k() + RandomWalk::of(&models[sex].k).change(steps(time), deviations)),
                &jumps[sex],
            )
        })
    };
    Forecast { ages: surface.ages.clone(), fits, is_stochastic: true, path: Box::new(path) }
}

/// The shared b sets the life expectancies; rotation then changes only the ages at which they are gained.
fn coherent(surface: &Surface, rotate: bool, jump_off: JumpOff) -> Forecast {
    let model = Coherent::fit(&surface.ages, Sex::BOTH.map(|sex| surface.log_rates(sex)).each_ref().map(Vec::as_slice));
    let mut forecast =
        plain(surface, model.sexes.clone().map(|own| LeeCarter { b: model.shared_b.clone(), ..own }), jump_off);
    if rotate {
        forecast.fits.iter_mut().for_each(|fit| fit.by_age.push(("ultimate_b", model.ultimate_b.clone())));
        let start = forecast.rates(f64::MIN, 0.0).map(|rates| rates.into_iter().map(f64::ln).collect::<Vec<_>>());
        let unrotated = forecast.path;
        forecast.path = Box::new(move |time, deviations| {
            let rates = unrotated(time, deviations);
            let expectancies = Sex::BOTH.map(|sex| expectancy(&model.ages, &rates[sex as usize], sex));
            model.rates_for(start.each_ref().map(Vec::as_slice), &model.rotated_b(expectancies), expectancies)
        });
    }
    forecast
}

/// The group is both sexes of all the populations.
fn li_lee(all: &[Surface], jump_off: JumpOff) -> Forecast {
    let (own, mut group) = (&all[0], Surface::pooled(all));
    for [male, female] in group.periods.iter_mut().flat_map(|counts| [&mut counts.deaths, &mut counts.exposure]) {
        male.iter_mut().zip(&*female).for_each(|(male, female)| *male += female);
    }
    let models = Sex::BOTH.map(|sex| LiLee::fit(&own.log_rates(sex), &group.log_rates(Sex::Male)));
    let fits = Sex::BOTH.map(|sex| {
        let model = &models[sex as usize];
        let mut fit =
            fit_of(&model.common, own, sex, |period| model.rates(model.common.k[period], model.specific.k[period]));
        fit.by_age.push(("specific_b", model.specific.b.clone()));
        fit.by_period.push(("specific_k", model.specific.k.clone()));
        fit
    });
    let (jumps, steps) =
        (Sex::BOTH.map(|sex| jump(jump_off, own, sex, models[sex as usize].ahead(0.0, 0.0))), steps_after(own));
    let path = move |time, deviations| [0, 1].map(|sex| times(models[sex].ahead(steps(time), deviations), &jumps[sex]));
    Forecast { ages: own.ages.clone(), fits, is_stochastic: true, path: Box::new(path) }
}

fn improving(own: &Surface, measured_in: &Surface, settings: Improvement) -> Forecast {
    let (ages, recent) = (
        measured_in.ages.clone(),
        own.regrouped(|from| measured_in.ages.iter().any(|ages| ages.from == from)).recent(),
    );
    let falls = Sex::BOTH.map(|sex| past_improvement(measured_in, sex));
    let periods: Vec<Period> = measured_in.periods.iter().map(|counts| counts.period).collect();
    let fits = falls.each_ref().map(|falls| Fit {
        periods: periods.clone(),
        by_age: vec![("improvement", falls.iter().map(|fall| fall.exp()).collect())],
        ..Fit::default()
    });
    let groups = ages.clone();
    let path = move |time, _| {
        Sex::BOTH.map(|sex| {
            let factors = groups
                .iter()
                .zip(&falls[sex as usize])
                .map(|(&ages, &fall)| settings.factor(fall, ages, recent.period.centre(), time));
            times(factors.collect(), &recent.positive_rates(sex))
        })
    };
    Forecast { ages, fits, is_stochastic: false, path: Box::new(path) }
}

fn towards_potential(own: &Surface, others: &[Surface], excess: Excess) -> Forecast {
    let lowest = potential(own, others);
    let mut forecast = coherent(&lowest, true, JumpOff::Fitted);
    let indices = Sex::BOTH.map(|sex| excess_indices(own, &lowest, sex));
    forecast
        .fits
        .iter_mut()
        .zip(&indices)
        .for_each(|(fit, indices)| fit.by_age.push(("excess_index", indices.clone())));
    let (ages, start, at_start) = (own.ages.clone(), own.last().period.centre(), forecast.rates(f64::MIN, 0.0));
    let of_potential = forecast.path;
    forecast.path = Box::new(move |time, deviations| {
        let now = of_potential(time, deviations);
        Sex::BOTH.map(|sex| {
            let (now, at_start, indices) = (&now[sex as usize], &at_start[sex as usize], &indices[sex as usize]);
            let (constant, e0) = (times(now.clone(), indices), |rates: &[f64]| expectancy(&ages, rates, sex));
            match excess {
                Excess::Constant => constant,
                Excess::ConstantGap => {
                    let scaled = |relief: f64| constant.iter().map(|rate| rate * (-relief).exp()).collect::<Vec<_>>();
                    let gap = e0(at_start) - e0(&times(at_start.clone(), indices));
                    scaled(bisect(-5.0, 5.0, e0(now) - gap, |relief| e0(&scaled(relief))))
                }
                Excess::Converging(year) => {
                    let left = 1.0 - ((time - start) / (f64::from(year) + 0.5 - start).max(1e-9)).clamp(0.0, 1.0);
                    times(indices.iter().map(|index| 1.0 + (index - 1.0) * left).collect(), now)
                }
            }
        })
    });
    forecast
}
