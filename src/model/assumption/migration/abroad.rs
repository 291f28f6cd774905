//! How the window's net migration from abroad goes on.

use crate::model::estimate::OLDEST_MIGRANT_SIGNAL;
use crate::model::migration::{ByCohort, CohortFlow, Values};
use crate::model::numeric::ratio;

/// At most this share of a cohort is a gain that follows its size.
const MOST_GAIN_RATE: f64 = 0.5;

/// Arrivals are counts. Departures, and all figures for the old, follow the size of their cohort.
pub fn from_abroad(in_window: &ByCohort, base_at_risk: &ByCohort<impl Values>) -> CohortFlow {
    let grid = in_window.grid();
    let first_old = grid.group_of(OLDEST_MIGRANT_SIGNAL);
    let rates = ByCohort::from_fn(grid, |sex, cohort| match in_window.get(sex, cohort) {
        count if count > 0.0 && cohort < first_old => 0.0,
        count => ratio(count, base_at_risk.get(sex, cohort)).unwrap_or(0.0).clamp(-1.0, MOST_GAIN_RATE),
    });
    CohortFlow::at_rates(rates, in_window, base_at_risk)
}
