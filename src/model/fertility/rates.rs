use crate::error::{Error, Result};
use crate::model::grid::{AgeGrid, AgeRange, BySexAge, Sex};
use crate::model::numeric::{ratio, solve};

pub(crate) const CHILDBEARING_AGES: AgeRange = AgeRange::new(15, 50);

/// Births per woman and year, by age group.
///
/// ```
/// use kohorta::{AgeGrid, FertilityRates};
///
/// let rates = FertilityRates::new(AgeGrid::new(5, 85)?, |age| if age == 25 || age == 30 { 0.2 } else { 0.0 })?;
/// assert_eq!(rates.total(), 2.0);
/// assert_eq!(rates.mean_age(), Some(30.0));
/// # Ok::<(), kohorta::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct FertilityRates(
    /// Zero for men, so that rates times a population are births.
    pub(crate) BySexAge,
);

impl FertilityRates {
    /// Asks `rate` for each group from 15 to 49, by its youngest age.
    ///
    /// # Errors
    /// If a rate is negative or not a number.
    pub fn new(grid: AgeGrid, rate: impl Fn(u16) -> f64) -> Result<Self> {
        let rates = Self::from_ages(grid, |ages| rate(ages.from));
        match rates.0.values().iter().find(|rate| !(rate.is_finite() && **rate >= 0.0)) {
            Some(rate) => Err(Error::new(format!("a fertility rate must be zero or more, not {rate}"))),
            None => Ok(rates),
        }
    }

    pub(crate) fn from_ages(grid: AgeGrid, rate: impl Fn(AgeRange) -> f64) -> Self {
        Self(BySexAge::from_fn(grid, |sex, group| {
            let ages = grid.range(group);
            if sex == Sex::Female && CHILDBEARING_AGES.contains(ages) { rate(ages) } else { 0.0 }
        }))
    }

    /// The total fertility rate: children per woman.
    pub fn total(&self) -> f64 {
        f64::from(self.0.grid().width()) * self.0.total()
    }

    /// The mean age at childbearing; none without births.
    pub fn mean_age(&self) -> Option<f64> {
        let by_age = self.0.grid().ranges().zip(&self.0[Sex::Female]);
        ratio(by_age.map(|(ages, rate)| ages.middle() * rate).sum(), self.0.total())
    }

    /// The rate of the age group with this index.
    pub(crate) fn of_group(&self, group: usize) -> f64 {
        self.0[Sex::Female][group]
    }

    /// The same age pattern at another total; none if there is no pattern.
    pub(crate) fn at_total(&self, total: f64) -> Option<Self> {
        Some(Self(self.0.scaled(ratio(total, self.total())?)))
    }

    /// The same total at another mean age, by tilting the rates exponentially; none if that cannot reach it.
    pub(crate) fn at_mean_age(&self, age: f64) -> Option<Self> {
        if self.total() == 0.0 {
            return Some(self.clone());
        }
        let grid = self.0.grid();
        let tilted = |tilt: f64| {
            Self::from_ages(grid, |ages| self.of_group(grid.group_of(ages.from)) * (tilt * (ages.middle() - age)).exp())
        };
        let rates = tilted(solve(-2.0, 2.0, age, |tilt| tilted(tilt).mean_age().unwrap_or(age)));
        rates
            .at_total(self.total())
            .filter(|rates| rates.mean_age().is_some_and(|reached| (reached - age).abs() < 1e-3))
    }

    pub(crate) fn towards(&self, other: &Self, progress: f64) -> Self {
        Self(self.0.towards(&other.0, progress))
    }
}
