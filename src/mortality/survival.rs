use crate::error::{Error, Result};
use crate::grid::{BySexAge, Sex};

/// The share of each cohort that lives through one step.
///
/// See [`step`](crate::step) for an example.
#[derive(Debug, Clone)]
pub struct SurvivalRatios {
    pub(crate) newborn: [f64; 2],
    pub(crate) ageing: BySexAge,
}

impl SurvivalRatios {
    /// `boys` and `girls` take births to the end of the step; `ageing` is by age group at its start.
    ///
    /// # Errors
    /// If a ratio is not between 0 and 1.
    pub fn new(boys: f64, girls: f64, ageing: BySexAge) -> Result<Self> {
        let newborn = [boys, girls];
        match newborn.iter().chain(ageing.values()).find(|ratio| !(0.0..=1.0).contains(*ratio)) {
            Some(ratio) => Err(Error::new(format!("a survival ratio must be between 0 and 1, not {ratio}"))),
            None => Ok(Self { newborn, ageing }),
        }
    }

    /// Cohort 0 is born during the step, and cohort `c` starts it in age group `c - 1`.
    pub(crate) fn of_cohort(&self, sex: Sex, cohort: usize) -> f64 {
        match cohort {
            0 => self.newborn[sex as usize],
            _ => self.ageing[sex][cohort - 1],
        }
    }
}
