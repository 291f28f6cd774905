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
}

impl SurvivalRatios {
    /// `boys` and `girls` take births to the end of the step; `ageing` is by age group at its start.
    ///
    /// # Errors
    /// If a ratio is not between 0 and 1.
    pub fn new(boys: f64, girls: f64, ageing: BySexAge) -> Result<Self> {
        match [boys, girls].iter().chain(ageing.values()).find(|ratio| !(0.0..=1.0).contains(*ratio)) {
            Some(ratio) => Err(Error::new(format!("a survival ratio must be between 0 and 1, not {ratio}"))),
            None => Ok(Self { newborn: BySex { male: boys, female: girls }, ageing }),
        }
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
