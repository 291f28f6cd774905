//! Li and Lee (2005): a factor common to a group of populations, and one of each that dies away.

use super::forecast::{Extrapolation, Fit, Forecast, Histories, JumpOff, Parameter, periods_after, times};
use super::lee_carter::{LeeCarter, RandomWalk, mean_by_age};
use super::surface::Surface;
use crate::model::grid::{BySex, Sex};
use crate::model::numeric::ratio;

/// At 1 a population could drift away from its group for ever.
const MOST_PERSISTENT: f64 = 0.99;

/// The group is both sexes of all the populations.
#[derive(Debug, Clone, Copy)]
pub struct LiLeeMethod {
    pub jump_off: JumpOff,
}

impl Extrapolation for LiLeeMethod {
    fn extrapolate(&self, histories: &Histories) -> Forecast {
        let own = histories.own;
        let group = log_rates_of_both_sexes(Surface::pooled(histories.all));
        let models = BySex::from_fn(|sex| LiLee::fit(&own.log_rates(sex), &group));
        let fits = BySex::from_fn(|sex| models[sex].summary(own, sex));
        let jumps = BySex::from_fn(|sex| self.jump_off.factors(own, sex, &models[sex].ahead(0.0, 0.0)));
        let periods_until = periods_after(own);
        let path = move |time, deviations| {
            BySex::from_fn(|sex| times(&models[sex].ahead(periods_until(time), deviations), &jumps[sex]))
        };
        Forecast { ages: own.ages.clone(), fits, is_stochastic: true, path: Box::new(path) }
    }
}

fn log_rates_of_both_sexes(mut history: Surface) -> Vec<Vec<f64>> {
    for table in history.periods.iter_mut().flat_map(|counts| [&mut counts.deaths, &mut counts.exposure]) {
        for (men, women) in table.male.iter_mut().zip(&table.female) {
            *men += women;
        }
    }
    history.log_rates(Sex::Male)
}

#[derive(Debug, Clone)]
pub struct LiLee {
    /// With the population's own a.
    pub common: LeeCarter,
    pub specific: LeeCarter,
    /// Of the specific k, from one period to the next.
    pub persistence: f64,
}

impl LiLee {
    /// Of logarithms, by period and then age.
    pub fn fit(own: &[Vec<f64>], group: &[Vec<f64>]) -> Self {
        let common = LeeCarter { a: mean_by_age(own), ..LeeCarter::by_svd(group) };
        let residual = |(period, &k): (&Vec<f64>, &f64)| {
            period.iter().zip(common.rates(k)).map(|(log, fitted)| log - fitted.ln()).collect()
        };
        let specific = LeeCarter::by_svd(&own.iter().zip(&common.k).map(residual).collect::<Vec<_>>());
        let pairs = || specific.k.windows(2);
        let persistence =
            ratio(pairs().map(|pair| pair[0] * pair[1]).sum(), pairs().map(|pair| pair[0] * pair[0]).sum());
        Self { persistence: persistence.unwrap_or(0.0).clamp(0.0, MOST_PERSISTENT), common, specific }
    }

    fn summary(&self, history: &Surface, sex: Sex) -> Fit {
        let mut fit =
            self.common.summary(history, sex, |period| self.rates(self.common.k[period], self.specific.k[period]));
        fit.by_age.push(Parameter { name: "specific_b", values: self.specific.b.clone() });
        fit.by_period.push(Parameter { name: "specific_k", values: self.specific.k.clone() });
        fit
    }

    pub fn rates(&self, common_k: f64, specific_k: f64) -> Vec<f64> {
        self.common
            .rates(common_k)
            .into_iter()
            .zip(self.specific.rates(specific_k))
            .map(|(common, specific)| common * specific)
            .collect()
    }

    pub fn ahead(&self, steps: f64, deviations: f64) -> Vec<f64> {
        let change = RandomWalk::of(&self.common.k).change(steps, deviations);
        self.rates(self.common.last_k() + change, self.specific.last_k() * self.persistence.powf(steps))
    }
}
