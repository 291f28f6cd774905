//! Departures that follow the size of their cohort.

use super::by_cohort::ByCohort;
/// A rate cannot send out more of a cohort in one step.
const MOST_LEAVING: f64 = 0.9;

#[derive(Debug, Clone)]
pub(crate) struct Leaving {
    rates: ByCohort,
    /// The departures beyond the highest rate. These are people who came during the step, so they stay a count.
    passing_through: ByCohort,
}

impl Leaving {
    /// Gives these `departures` again from the same people.
    pub fn new(departures: &ByCohort, at_risk: &ByCohort) -> Self {
        let rates = departures.over(at_risk).map(|rate| rate.min(MOST_LEAVING));
        Self { passing_through: departures.less(&rates.times(at_risk)).gains(), rates }
    }

    pub fn of(&self, at_risk: &ByCohort) -> ByCohort {
        let mut departures = self.passing_through.clone();
        departures.add_products(&self.rates, at_risk);
        departures
    }
}
