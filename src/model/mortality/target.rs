//! Death rates moved until they give a life expectancy.

use super::life_table::LifeTable;
use crate::model::grid::{BySex, BySexAge, Sex};
use crate::model::numeric::solve;

/// Rates fall alike up to this age and ever less above it, as they have in low-mortality countries.
const FULL_CHANGE_UNTIL: f64 = 70.0;
const NO_CHANGE_FROM: f64 = 115.0;
/// Of the logarithm of the rates, in the search for the target.
const MOST_RISE: f64 = 10.0;
const MOST_FALL: f64 = 30.0;

///  A target that no level of these rates gives is missed, which the caller can see.
pub fn rates_for(base: &BySexAge, expectancies: BySex<f64>) -> BySexAge {
    let expectancy = |sex: Sex, fall: f64| {
        LifeTable::from_observed_rates(&moved(base, BySex::from_fn(|_| fall))).expectancy(sex, 0).unwrap_or(0.0)
    };
    moved(base, BySex::from_fn(|sex| solve(-MOST_RISE, MOST_FALL, expectancies[sex], |fall| expectancy(sex, fall))))
}

/// The table with so many years added to each life expectancy at birth, as far as any level of its rates can.
///
/// Every area needs it in every step, so it takes the secant method's few rounds from the table itself.
pub fn with_years_added(table: &LifeTable, years: BySex<f64>) -> LifeTable {
    /// A rule of thumb, to start from.
    const YEARS_PER_FALL: f64 = 7.0;
    const CLOSE_ENOUGH: f64 = 1e-4;
    const MOST_ROUNDS: usize = 30;
    let rates = table.observed_rates();
    let gains = |other: &LifeTable| {
        BySex::from_fn(|sex| other.expectancy(sex, 0).unwrap_or(0.0) - table.expectancy(sex, 0).unwrap_or(0.0))
    };
    let (mut last_falls, mut last_gains) = (BySex::from_fn(|_| 0.0), BySex::from_fn(|_| 0.0));
    let mut falls = years.map(|years| years / YEARS_PER_FALL);
    for _ in 0..MOST_ROUNDS {
        let trial = LifeTable::from_observed_rates(&moved(&rates, falls));
        let gains = gains(&trial);
        let is_met = |sex: Sex| (gains[sex] - years[sex]).abs() < CLOSE_ENOUGH;
        if Sex::BOTH.into_iter().all(is_met) {
            return trial;
        }
        let next = BySex::from_fn(|sex| {
            let step = (years[sex] - gains[sex]) * (falls[sex] - last_falls[sex]) / (gains[sex] - last_gains[sex]);
            // Bounded, since the gain flattens toward the table's end.
            let step = if is_met(sex) || !step.is_finite() { 0.0 } else { step.clamp(-1.0, 1.0) };
            (falls[sex] + step).clamp(-MOST_RISE, MOST_FALL)
        });
        (last_falls, last_gains, falls) = (falls, gains, next);
    }
    LifeTable::from_observed_rates(&moved(&rates, falls))
}

fn moved(rates: &BySexAge, falls: BySex<f64>) -> BySexAge {
    let grid = rates.grid();
    BySexAge::from_fn(grid, |sex, group| {
        let weight = ((NO_CHANGE_FROM - grid.range(group).middle()) / (NO_CHANGE_FROM - FULL_CHANGE_UNTIL)).min(1.0);
        rates[sex][group] * (-falls[sex] * weight).exp()
    })
}
