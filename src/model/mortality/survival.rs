use crate::error::{Error, Result};
use crate::model::grid::{BySex, BySexAge, Sex};

/// The share of each cohort that lives through one step.
///
/// [`LifeTable`](crate::LifeTable) computes them, and [`step`](crate::step) takes them.
///
/// ```
/// use kohorta::{AgeGrid, LifeTable, Sex};
///
/// let ratios = LifeTable::from_death_rates(5, |_, _| 0.0)?.survival_ratios(AgeGrid::new(5, 85)?)?;
/// assert_eq!((ratios.of_newborn(Sex::Male), ratios.by_age()[Sex::Female][8]), (1.0, 1.0));
/// # Ok::<(), kohorta::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct SurvivalRatios {
    pub(crate) newborn: BySex<f64>,
    pub(crate) ageing: BySexAge,
    /// The cube roots: the same for a third of a step, which migrants need.
    pub(crate) newborn_thirds: BySex<f64>,
    pub(crate) ageing_thirds: BySexAge,
}

impl SurvivalRatios {
    /// `boys` and `girls` take births to the end of the step; `ageing` is by age group at its start.
    ///
    /// # Errors
    /// If a ratio is not between 0 and 1.
    pub fn new(boys: f64, girls: f64, ageing: BySexAge) -> Result<Self> {
        match [boys, girls].iter().chain(ageing.values()).find(|ratio| !(0.0..=1.0).contains(*ratio)) {
            Some(ratio) => Err(Error::new(format!("a survival ratio must be between 0 and 1, not {ratio}"))),
            None => Ok(Self::of_parts(BySex { male: boys, female: girls }, ageing)),
        }
    }

    pub(super) fn of_parts(newborn: BySex<f64>, ageing: BySexAge) -> Self {
        let newborn_thirds = newborn.map(|&ratio| cube_root(ratio));
        Self { newborn_thirds, ageing_thirds: ageing.map(cube_root), newborn, ageing }
    }

    pub(crate) fn set_to(&mut self, other: &Self) {
        let Self { newborn, ageing, newborn_thirds, ageing_thirds } = other;
        (self.newborn, self.newborn_thirds) = (*newborn, *newborn_thirds);
        self.ageing.set_to(ageing);
        self.ageing_thirds.set_to(ageing_thirds);
    }

    #[inline]
    pub(crate) fn fetch(&self) {
        self.ageing.fetch();
        self.ageing_thirds.fetch();
    }

    /// The share of a step's births that live to its end.
    pub fn of_newborn(&self, sex: Sex) -> f64 {
        self.newborn[sex]
    }

    /// By age group at the start of the step.
    pub fn by_age(&self) -> &BySexAge {
        &self.ageing
    }

    /// Cohort 0 is born during the step, and cohort `c` starts it in age group `c - 1`.
    pub(crate) fn of_cohort(&self, sex: Sex, cohort: usize) -> f64 {
        match cohort {
            0 => self.newborn[sex],
            _ => self.ageing[sex][cohort - 1],
        }
    }
}

/// By Halley's method, which gives every digit at a fraction of the cost of `cbrt`.
fn cube_root(survival: f64) -> f64 {
    /// A third of a number's bits, plus this, is its cube root to within 4%.
    const BIAS: u64 = 0x2a9f_7893 << 32;
    let nearer = |guess: f64| {
        let cube = guess * guess * guess;
        guess * ((cube + 2.0 * survival) / (2.0 * cube + survival))
    };
    match survival {
        0.95.. => nearer(nearer(1.0)),
        f64::MIN_POSITIVE.. => nearer(nearer(nearer(f64::from_bits(survival.to_bits() / 3 + BIAS)))),
        _ => 0.0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_cube_root_is_the_standard_one() {
        let thousandths = (0..=1000).map(|thousandths| f64::from(thousandths) / 1000.0);
        for survival in thousandths.chain((1..300).map(|power| 0.1f64.powi(power))) {
            assert!((cube_root(survival) - survival.cbrt()).abs() <= 2e-15 * survival.cbrt(), "{survival}");
        }
    }
}
