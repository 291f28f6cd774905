//! Death rates moved until they give a life expectancy.

use super::LifeTable;
use crate::grid::{BySexAge, Sex};
use crate::numeric::bisect;

/// Rates fall alike up to this age and ever less above it, as they have in low-mortality countries.
const FULL_CHANGE_UNTIL: f64 = 70.0;
const NO_CHANGE_FROM: f64 = 115.0;

/// For men and for women. A target that no level of these rates gives is missed, which the caller can see.
pub fn rates_for(base: &BySexAge, expectancies: [f64; 2]) -> BySexAge {
    let grid = base.grid();
    let moved = |falls: [f64; 2]| {
        BySexAge::from_fn(grid, |sex, group| {
            let weight =
                ((NO_CHANGE_FROM - grid.range(group).middle()) / (NO_CHANGE_FROM - FULL_CHANGE_UNTIL)).min(1.0);
            base[sex][group] * (-falls[sex as usize] * weight).exp()
        })
    };
    let expectancy =
        |sex: Sex, fall: f64| LifeTable::from_observed_rates(&moved([fall; 2])).expectancy(sex, 0).unwrap_or(0.0);
    moved(Sex::BOTH.map(|sex| bisect(-10.0, 30.0, expectancies[sex as usize], |fall| expectancy(sex, fall))))
}
