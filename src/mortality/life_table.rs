//! The life table of the classic method: straight lines between survivors, and nobody past 105.

use super::SurvivalRatios;
use super::period_table::{PROSPECTIVE_YEARS, prospective_threshold};
use crate::grid::{AgeGrid, AgeRange, BySexAge, Sex};
use crate::numeric::ratio;

/// α of the method: the part of their first year that infants who die do not live.
const INFANT_SEPARATION: f64 = 0.85;

/// The probability of dying in a group, from its observed death rate.
///
/// Reed and Merrell's formula stays below 1 at any rate; the straight-line one passes it from 0.4.
pub(crate) fn probability_from_rate(rate: f64, ages: AgeRange) -> f64 {
    let width = f64::from(ages.width());
    match ages.from {
        0 if ages.width() == 1 => (rate / (1.0 + INFANT_SEPARATION * rate)).min(1.0),
        _ => -(-width * rate - 0.008 * width.powi(3) * rate * rate).exp_m1(),
    }
}

/// The inverse of [`probability_from_rate`].
pub(crate) fn rate_from_probability(probability: f64, ages: AgeRange) -> f64 {
    if ages == AgeRange::new(0, 1) {
        return probability / (1.0 - INFANT_SEPARATION * probability);
    }
    let width = f64::from(ages.width());
    // Certain death has no finite rate.
    let hazard = -(-probability.min(1.0 - 1e-12)).ln_1p();
    2.0 * hazard / (width + (width * width + 0.032 * width.powi(3) * hazard).sqrt())
}

/// Years of a group that those who die in it do not live.
fn years_lost(ages: AgeRange) -> f64 {
    if ages.from == 0 { INFANT_SEPARATION } else { f64::from(ages.width()) / 2.0 }
}

/// Both sexes, with a radix of 1.
#[derive(Debug, Clone)]
pub(crate) struct LifeTable {
    probabilities: BySexAge,
    person_years: BySexAge,
}

impl LifeTable {
    /// From probabilities of dying on a life-table grid. The last is taken as 1, and none as more.
    pub fn new(mut probabilities: BySexAge) -> Self {
        let grid = probabilities.grid();
        let mut person_years = BySexAge::zeros(grid);
        for sex in Sex::BOTH {
            let mut alive = 1.0;
            for (group, ages) in grid.ranges().enumerate() {
                let q = if ages.is_open() { 1.0 } else { probabilities[sex][group].min(1.0) };
                probabilities[sex][group] = q;
                person_years[sex][group] = alive * (f64::from(ages.width()) - years_lost(ages) * q);
                alive *= 1.0 - q;
            }
        }
        Self { probabilities, person_years }
    }

    /// From death rates measured on a real population.
    pub fn from_observed_rates(rates: &BySexAge) -> Self {
        let grid = rates.grid();
        Self::new(BySexAge::from_fn(grid, |sex, group| probability_from_rate(rates[sex][group], grid.range(group))))
    }

    /// The inverse of [`Self::from_observed_rates`]. The last group, whose rate is lost, repeats the one before.
    pub fn observed_rates(&self) -> BySexAge {
        let grid = self.probabilities.grid();
        BySexAge::from_fn(grid, |sex, group| {
            let group = group.min(grid.groups() - 2);
            rate_from_probability(self.probabilities[sex][group], grid.range(group))
        })
    }

    /// The inverse of [`Self::table_rates`].
    pub fn from_table_rates(rates: &BySexAge) -> Self {
        let grid = rates.grid();
        Self::new(BySexAge::from_fn(grid, |sex, group| {
            let (rate, ages) = (rates[sex][group], grid.range(group));
            f64::from(ages.width()) * rate / (1.0 + years_lost(ages) * rate)
        }))
    }

    /// The table's own deaths per person-year. Unlike observed rates they are bounded, so they can be pooled.
    pub fn table_rates(&self) -> BySexAge {
        let grid = self.probabilities.grid();
        BySexAge::from_fn(grid, |sex, group| {
            let (q, ages) = (self.probabilities[sex][group], grid.range(group));
            q / (f64::from(ages.width()) - years_lost(ages) * q)
        })
    }

    pub fn probabilities(&self) -> &BySexAge {
        &self.probabilities
    }

    /// L(x), which is also the age structure of the table's stationary population.
    pub fn person_years(&self) -> &BySexAge {
        &self.person_years
    }

    /// Years left at `age`, which starts a group; none if nobody reaches it.
    pub fn expectancy(&self, sex: Sex, age: u16) -> Option<f64> {
        let group = self.probabilities.grid().group_of(age);
        let alive = self.probabilities[sex][..group].iter().map(|q| 1.0 - q).product();
        ratio(self.person_years[sex][group..].iter().sum(), alive)
    }

    /// The age at which the mean of men's and women's life expectancy is 15 years.
    pub fn prospective_threshold(&self) -> Option<f64> {
        let (grid, mut left) = (self.probabilities.grid(), [0.0; 2]);
        let mut points: Vec<(f64, f64)> = Vec::new();
        for (group, ages) in (0..grid.groups()).rev().map(|group| (group, grid.range(group))) {
            for sex in Sex::BOTH {
                let q = self.probabilities[sex][group];
                left[sex as usize] = f64::from(ages.width()) - years_lost(ages) * q + (1.0 - q) * left[sex as usize];
            }
            points.push((ages.from.into(), (left[0] + left[1]) / 2.0));
            if left[0] + left[1] >= 2.0 * PROSPECTIVE_YEARS {
                break;
            }
        }
        prospective_threshold(points.into_iter().rev())
    }

    pub fn survival(&self, grid: AgeGrid) -> SurvivalRatios {
        let (full, open) = (self.person_years.merged(AgeGrid::full(grid.width())), grid.groups() - 1);
        // The table's last group is five years wide whatever the step, and its survivors fall in a straight line.
        let parts = 5 / usize::from(grid.width());
        let lived = Sex::BOTH.map(|sex| {
            let (closed, last) = full[sex].split_at(full[sex].len() - 1);
            closed
                .iter()
                .copied()
                .chain((0..parts).map(|part| last[0] * (2 * (parts - part) - 1) as f64 / (parts * parts) as f64))
                .collect::<Vec<_>>()
        });
        let from = |sex: Sex, group: usize| lived[sex as usize][group..].iter().sum::<f64>();
        let ageing = BySexAge::from_fn(grid, |sex, group| {
            let (next, this) = if group == open {
                (from(sex, open + 1), from(sex, open))
            } else {
                (lived[sex as usize][group + 1], lived[sex as usize][group])
            };
            ratio(next, this).unwrap_or(0.0).min(1.0)
        });
        let newborn = Sex::BOTH.map(|sex| (lived[sex as usize][0] / f64::from(grid.width())).min(1.0));
        SurvivalRatios { newborn, ageing }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const GRID: AgeGrid = AgeGrid::life_table(5);

    #[test]
    fn without_early_deaths_everybody_dies_in_the_last_group() {
        let table = LifeTable::new(BySexAge::zeros(GRID));
        assert_eq!(table.expectancy(Sex::Male, 0), Some(102.5));
        assert_eq!(table.expectancy(Sex::Female, 65), Some(37.5));
    }

    #[test]
    fn infant_deaths_count_in_life_expectancy() {
        let table = LifeTable::new(BySexAge::from_fn(GRID, |_, group| if group == 0 { 0.1 } else { 0.0 }));
        let expected = 0.9 * 102.5 + 0.1 * 0.15;
        assert!((table.expectancy(Sex::Male, 0).unwrap() - expected).abs() < 1e-12);
    }

    #[test]
    fn a_lower_open_age_uses_the_years_left_above_it() {
        let survival = LifeTable::new(BySexAge::zeros(GRID)).survival(AgeGrid::new(5, 85).unwrap());
        assert_eq!(survival.ageing[Sex::Male][16..], [1.0, 12.5 / 17.5]);
    }

    #[test]
    fn no_rate_gives_a_probability_above_one() {
        for ages in GRID.ranges() {
            assert!(probability_from_rate(50.0, ages) <= 1.0);
            let back = rate_from_probability(probability_from_rate(0.6, ages), ages);
            assert!((back - 0.6).abs() < 1e-9);
        }
    }
}
