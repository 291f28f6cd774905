//! Rates of mortality improvement, as in CZSO's projection of 2018.

use serde::Serialize;

use super::surface::Surface;
use crate::grid::{AgeRange, Sex, Year};
use crate::numeric::local_linear;

/// The paper's loess takes in a tenth of all ages.
const SMOOTHED_YEARS: f64 = 5.5;

#[derive(Debug, Clone, Serialize)]
pub struct Improvement {
    /// A factor on the past improvement.
    pub pace: f64,
    /// The year by which improvement has faded away; none if it lasts.
    pub ends: Option<Year>,
    /// The same at age 0, if earlier than at 100. This shifts the gains to older ages.
    pub ends_for_infants: Option<Year>,
}

/// The yearly fall of the logarithm at each age, smoothed.
///
/// This is the geometric mean of m(t) / m(t+1). The paper's arithmetic mean finds improvement in mere noise.
pub fn past_improvement(surface: &Surface, sex: Sex) -> Vec<f64> {
    let (logs, years) = (surface.log_rates(sex), surface.last().period.centre() - surface.periods[0].period.centre());
    let falls: Vec<f64> =
        logs[0].iter().zip(&logs[logs.len() - 1]).map(|(first, last)| (first - last) / years).collect();
    local_linear(&surface.ages.iter().map(|ages| ages.middle()).collect::<Vec<_>>(), &falls, SMOOTHED_YEARS)
}

impl Improvement {
    /// The factor on the rate of `ages` from the time `start` to `end`, given its past yearly `fall`.
    pub fn factor(&self, fall: f64, ages: AgeRange, start: f64, end: f64) -> f64 {
        let fading = |year: Option<Year>| year.map_or(0.0, |year| 1.0 / (f64::from(year) - start).max(1e-9));
        let (young, old) = (fading(self.ends_for_infants.or(self.ends)), fading(self.ends));
        let fading = young + (old - young) * (ages.middle() / 100.0).min(1.0);
        let years = (end - start).min(1.0 / fading);
        (-self.pace * fall * (years - fading * years * years / 2.0)).exp()
    }
}
