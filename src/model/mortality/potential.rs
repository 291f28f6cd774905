//! The mortality potential of CZSO's projection of 2023: the lowest rates that any of a set of populations has reached.

use super::coherent::CoherentMethod;
use super::forecast::{Extrapolation, Forecast, Histories, JumpOff, Parameter, times};
use super::p_spline;
use super::period_table::expectancy;
use super::surface::{Counts, Schedule, Surface};
use crate::model::grid::{AgeRange, BySex, Sex, Year};
use crate::model::numeric::{local_linear, solve};

const SMOOTHED_YEARS: f64 = 10.0;

/// What becomes of a population's excess over the potential.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Excess {
    /// The ratios by age stay: the medium variant.
    Constant,
    /// The gap in life expectancy stays: the low one.
    ConstantGap,
    /// The ratios reach 1 in this year: the high one.
    Converging(Year),
}

#[derive(Debug, Clone, Copy)]
pub struct PotentialMethod {
    pub excess: Excess,
}

impl Extrapolation for PotentialMethod {
    fn extrapolate(&self, histories: &Histories) -> Forecast {
        let lowest = potential(histories.own, histories.others);
        let mut forecast = CoherentMethod { rotate: true, jump_off: JumpOff::Fitted }.of_history(&lowest);
        let start = Start {
            ages: histories.own.ages.clone(),
            time: histories.own.last().period.centre(),
            potential: forecast.rates_at_jump_off(),
            indices: BySex::from_fn(|sex| excess_indices(histories.own, &lowest, sex)),
        };
        for sex in Sex::BOTH {
            forecast.fits[sex].by_age.push(Parameter { name: "excess_index", values: start.indices[sex].clone() });
        }
        let excess = self.excess;
        let of_potential = forecast.path;
        forecast.path = Box::new(move |time, deviations| {
            let potential = of_potential(time, deviations);
            BySex::from_fn(|sex| start.own_rates(excess, sex, &potential[sex], time))
        });
        forecast
    }
}

/// Where a population stands against the potential at the end of its history.
struct Start {
    ages: Vec<AgeRange>,
    time: f64,
    potential: Schedule,
    indices: Schedule,
}

impl Start {
    /// From the potential's rates at a later time.
    fn own_rates(&self, excess: Excess, sex: Sex, potential: &[f64], time: f64) -> Vec<f64> {
        let indices = &self.indices[sex];
        match excess {
            Excess::Constant => times(potential, indices),
            Excess::ConstantGap => {
                let e0 = |rates: &[f64]| expectancy(&self.ages, rates, sex);
                let gap = e0(&self.potential[sex]) - e0(&times(&self.potential[sex], indices));
                let pattern = times(potential, indices);
                let lowered = |relief: f64| pattern.iter().map(|rate| rate * (-relief).exp()).collect::<Vec<_>>();
                lowered(solve(-5.0, 5.0, e0(potential) - gap, |relief| e0(&lowered(relief))))
            }
            Excess::Converging(year) => {
                let years_to_converge = (f64::from(year) + 0.5 - self.time).max(1e-9);
                let left = 1.0 - ((time - self.time) / years_to_converge).clamp(0.0, 1.0);
                let indices: Vec<f64> = indices.iter().map(|index| 1.0 + (index - 1.0) * left).collect();
                times(potential, &indices)
            }
        }
    }
}

/// Of aligned surfaces: smoothed, on the exposure of the first.
pub fn potential(own: &Surface, others: &[Surface]) -> Surface {
    let of_period = |(index, counts): (usize, &Counts)| {
        let deaths = BySex::from_fn(|sex| {
            let exposure = &counts.exposure[sex];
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
