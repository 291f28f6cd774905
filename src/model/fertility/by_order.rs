//! Fertility by single age and birth order over the years: CZSO's two ways of projecting it, and what it means for cohorts.

use std::collections::BTreeMap;

use super::rates::{CHILDBEARING_AGES, FertilityRates};
use crate::model::grid::{AgeGrid, AgeRange, Blend, Year};
use crate::model::numeric::{Moments, WeightedPoint, ratio};

const AGES: usize = (CHILDBEARING_AGES.to - CHILDBEARING_AGES.from) as usize;

/// Births per woman by order, then age from 15. Without orders there is one.
#[derive(Debug, Clone, PartialEq)]
pub struct OrderRates(pub Vec<[f64; AGES]>);

pub type FertilityHistory = BTreeMap<Year, OrderRates>;

impl Blend for OrderRates {
    /// Orders are summed if only one of the two has them.
    fn blend(&self, other: &Self, weight: f64) -> Self {
        if self.0.len() != other.0.len() {
            return self.summed().blend(&other.summed(), weight);
        }
        Self::from_fn(self.0.len(), |order, age| self.0[order][age].blend(&other.0[order][age], weight))
    }
}

impl OrderRates {
    pub fn from_fn(orders: usize, rate: impl Fn(usize, usize) -> f64) -> Self {
        Self((0..orders).map(|order| std::array::from_fn(|age| rate(order, age))).collect())
    }

    /// Each age gets the rate of its group.
    pub fn of_orders(orders: &[FertilityRates]) -> Self {
        Self::from_fn(orders.len(), |order, age| {
            let rates = &orders[order];
            rates.of_group(rates.0.grid().group_of(CHILDBEARING_AGES.from + age as u16))
        })
    }

    fn summed(&self) -> Self {
        Self::from_fn(1, |_, age| self.0.iter().map(|order| order[age]).sum())
    }

    pub fn on_grid(&self, grid: AgeGrid) -> FertilityRates {
        let all = self.summed();
        let index = |age: u16| usize::from(age - CHILDBEARING_AGES.from);
        FertilityRates::from_ages(grid, |ages: AgeRange| {
            all.0[0][index(ages.from)..index(ages.to)].iter().sum::<f64>() / f64::from(ages.width())
        })
    }

    pub fn at_total(&self, total: f64) -> Self {
        let factor = ratio(total, self.0.iter().flatten().sum()).unwrap_or(0.0);
        Self::from_fn(self.0.len(), |order, age| factor * self.0[order][age])
    }
}

/// The 2018 method: a + b·ln(t) for each age and order, bent so that it starts from the last observation. Held from `until` on.
///
/// The paper's weight is a ratio of differences on the fitted curve, which is 0/0 if that is flat; b cancels out of it.
pub fn logarithmic_trend(history: &FertilityHistory, until: Year, year: Year) -> Option<OrderRates> {
    let (&first, _) = history.first_key_value()?;
    let (&last, observed) = history.last_key_value()?;
    let log_time = |year: Year| f64::from(year - first + 1).ln();
    let now = log_time(year.min(until).max(last));
    let end = log_time(until);
    let anchored = ratio(end - now, end - log_time(last)).unwrap_or(1.0);
    Some(OrderRates::from_fn(observed.0.len(), |order, age| {
        let points: Vec<_> = history
            .iter()
            .map(|(&year, rates)| WeightedPoint { x: log_time(year), y: rates.0[order][age], weight: 1.0 })
            .collect();
        let rate = |line: Moments| line.at(now) + (observed.0[order][age] - line.at(log_time(last))) * anchored;
        Moments::of(&points).map_or(0.0, rate).max(0.0)
    }))
}

/// Children per woman born in `cohort`, by order. She is at each age in two calendar years. None if a year is missing.
pub fn completed_by_order(years: &FertilityHistory, cohort: Year) -> Option<Vec<f64>> {
    let first_year = cohort + Year::from(CHILDBEARING_AGES.from);
    let lived: Vec<&OrderRates> =
        (first_year..=first_year + AGES as Year).map(|year| years.get(&year)).collect::<Option<_>>()?;
    let at_age: Vec<OrderRates> = lived.windows(2).map(|pair| pair[0].blend(pair[1], 0.5)).collect();
    let has_orders = at_age.iter().all(|rates| rates.0.len() == at_age[0].0.len());
    let at_age: Vec<OrderRates> =
        at_age.into_iter().map(|rates| if has_orders { rates } else { rates.summed() }).collect();
    Some(
        (0..at_age[0].0.len())
            .map(|order| at_age.iter().enumerate().map(|(age, rates)| rates.0[order][age]).sum())
            .collect(),
    )
}

/// The shares of women with 0, 1, … children. The last order is open, so it counts births, not women: the last share is of those
/// who reach the order before it. None without orders, or if the rates give no true distribution.
pub fn parity_shares(completed: &[f64]) -> Option<Vec<f64>> {
    let closed = completed.split_last()?.1;
    let reached: Vec<f64> = [1.0].iter().chain(closed).chain(&[0.0]).copied().collect();
    let shares: Vec<f64> = reached.windows(2).map(|pair| pair[0] - pair[1]).collect();
    (!closed.is_empty() && shares.iter().all(|&share| share >= 0.0)).then_some(shares)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn history(years: std::ops::RangeInclusive<Year>, rate: impl Fn(Year, usize) -> f64) -> FertilityHistory {
        years.map(|year| (year, OrderRates::from_fn(3, |order, _| rate(year, order)))).collect()
    }

    #[test]
    fn a_logarithmic_trend_is_recovered_and_then_held() {
        let rate = |year: Year, order: usize| 0.02 + 0.004 * (order as f64 - 1.0) * f64::from(year - 2004).ln();
        let past = history(2005..=2017, rate);
        for (year, order) in [(2030, 0), (2030, 1), (2050, 2), (2080, 2)] {
            assert!(
                (logarithmic_trend(&past, 2050, year).unwrap().0[order][9] - rate(year.min(2050), order)).abs() < 1e-12
            );
        }
    }

    #[test]
    fn the_trend_starts_at_the_last_observation_and_never_goes_below_zero() {
        let past = history(2005..=2017, |year, _| if year == 2017 { 0.009 } else { 0.03 / f64::from(year - 2004) });
        assert!((logarithmic_trend(&past, 2050, 2017).unwrap().0[0][0] - 0.009).abs() < 1e-12);
        assert_eq!(logarithmic_trend(&past, 2050, 2050).unwrap().0[0][0], 0.0);
    }

    #[test]
    fn under_constant_rates_cohorts_have_the_period_fertility() {
        let years = history(2000..=2040, |_, order| [0.8, 0.52, 0.18][order] / 35.0);
        let shares = parity_shares(&completed_by_order(&years, 1990).unwrap()).unwrap();
        assert!(shares.iter().zip([0.2, 0.28, 0.52]).all(|(share, expected)| (share - expected).abs() < 1e-12));
        assert!(completed_by_order(&years, 1991).is_none());
    }
}
