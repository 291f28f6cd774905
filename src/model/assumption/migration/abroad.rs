//! How the window's net migration from abroad goes on.

use crate::model::estimate::OLDEST_MIGRANT_SIGNAL;
use crate::model::migration::ByCohort;
use crate::model::numeric::ratio;

/// At most this share of a cohort is a gain that follows its size.
const MOST_GAIN_RATE: f64 = 0.5;

/// Arrivals are counts. Departures, and all figures for the old, follow the size of their cohort.
pub fn from_abroad(in_window: &ByCohort, base_at_risk: &ByCohort, at_risk: &ByCohort) -> ByCohort {
    let grid = in_window.grid();
    ByCohort::from_fn(grid, |sex, cohort| {
        let count = in_window.get(sex, cohort);
        if count > 0.0 && cohort < grid.group_of(OLDEST_MIGRANT_SIGNAL) {
            return count;
        }
        let base = base_at_risk.get(sex, cohort);
        let rate = ratio(count, base).unwrap_or(0.0).clamp(-1.0, MOST_GAIN_RATE);
        rate * at_risk.get(sex, cohort) + (count - rate * base).max(0.0)
    })
}
