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
    let grid = base.grid();
    let moved = |falls: BySex<f64>| {
        BySexAge::from_fn(grid, |sex, group| {
            let weight =
                ((NO_CHANGE_FROM - grid.range(group).middle()) / (NO_CHANGE_FROM - FULL_CHANGE_UNTIL)).min(1.0);
            base[sex][group] * (-falls[sex] * weight).exp()
        })
    };
    let expectancy = |sex: Sex, fall: f64| {
        LifeTable::from_observed_rates(&moved(BySex::from_fn(|_| fall))).expectancy(sex, 0).unwrap_or(0.0)
    };
    moved(BySex::from_fn(|sex| solve(-MOST_RISE, MOST_FALL, expectancies[sex], |fall| expectancy(sex, fall))))
}
