//! Rates of mortality improvement, as in CZSO's projection of 2018.

use super::forecast::{Extrapolation, Fit, Forecast, Histories, Parameter, times};
use super::surface::Surface;
use crate::model::grid::{AgeRange, BySex, Sex, Year};
use crate::model::numeric::local_linear;

/// The paper's loess takes in a tenth of all ages.
const SMOOTHED_YEARS: f64 = 5.5;

#[derive(Debug, Clone, Copy)]
pub struct Improvement {
    /// A factor on the past improvement.
    pub pace: f64,
    /// The year by which improvement has faded away; none if it lasts.
    pub ends: Option<Year>,
    /// The same at age 0, if earlier than at 100. This shifts the gains to older ages.
    pub ends_for_infants: Option<Year>,
}

impl Extrapolation for Improvement {
    fn extrapolate(&self, histories: &Histories) -> Forecast {
        let measured_in = Surface::pooled(if histories.others.is_empty() { histories.all } else { histories.others });
        let falls = BySex::from_fn(|sex| past_improvement(&measured_in, sex));
        let fits = falls.map(|falls| Fit {
            periods: measured_in.periods.iter().map(|counts| counts.period).collect(),
            by_age: vec![Parameter { name: "improvement", values: falls.iter().map(|fall| fall.exp()).collect() }],
            ..Fit::default()
        });
        let ages = measured_in.ages.clone();
        let recent = histories.own_in_full.regrouped(|from| ages.iter().any(|ages| ages.from == from)).recent();
        let settings = *self;
        let path = move |time, _| {
            BySex::from_fn(|sex| {
                let factor = |(&ages, &fall)| settings.factor(fall, ages, recent.period.centre(), time);
                let factors: Vec<f64> = ages.iter().zip(&falls[sex]).map(factor).collect();
                times(&recent.positive_rates(sex), &factors)
            })
        };
        Forecast { ages: measured_in.ages, fits, is_stochastic: false, path: Box::new(path) }
    }
}

/// The yearly fall of the logarithm at each age, smoothed.
///
/// This is the geometric mean of m(t) / m(t+1). The paper's arithmetic mean finds improvement in mere noise.
pub fn past_improvement(surface: &Surface, sex: Sex) -> Vec<f64> {
    let logs = surface.log_rates(sex);
    let years = surface.last().period.centre() - surface.periods[0].period.centre();
    let falls: Vec<f64> =
        logs[0].iter().zip(&logs[logs.len() - 1]).map(|(first, last)| (first - last) / years).collect();
    local_linear(&surface.ages.iter().map(|ages| ages.middle()).collect::<Vec<_>>(), &falls, SMOOTHED_YEARS)
}

impl Improvement {
    /// The factor on the rate of `ages` from the time `start` to `end`, given its past yearly `fall`.
    pub fn factor(&self, fall: f64, ages: AgeRange, start: f64, end: f64) -> f64 {
        let fading = |year: Option<Year>| year.map_or(0.0, |year| 1.0 / (f64::from(year) - start).max(1e-9));
        let young = fading(self.ends_for_infants.or(self.ends));
        let old = fading(self.ends);
        let fading = young + (old - young) * (ages.middle() / 100.0).min(1.0);
        let years = (end - start).min(1.0 / fading);
        (-self.pace * fall * (years - fading * years * years / 2.0)).exp()
    }
}
