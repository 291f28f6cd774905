//! An age structure of an earlier year, brought forward to the base as a pattern.

use crate::model::grid::{AgeGrid, AgeRange, BySexAge, Year};
use crate::model::numeric::ratio;

/// Beyond this, an area's own ages say less than those of the area above.
pub const MOST_YEARS_AGED: Year = 15;
/// Those who come to study or to work are replaced by others of their age, while older people age in place.
const MOBILE_AGES: AgeRange = AgeRange::new(15, 35);
const AGEING_AT_MOBILE_AGES: f64 = 0.25;
const AGEING_AT_OTHER_AGES: f64 = 0.75;

/// For a place within a country, a mix of its cohorts `years` on and its ages as they were.
pub fn aged_in_area(people: &BySexAge, years: Year, stationary: &BySexAge) -> BySexAge {
    let cohorts = aged(people, years, stationary);
    let grid = people.grid();
    BySexAge::from_fn(grid, |sex, group| {
        let weight = if MOBILE_AGES.contains(grid.range(group)) { AGEING_AT_MOBILE_AGES } else { AGEING_AT_OTHER_AGES };
        weight * cohorts[sex][group] + (1.0 - weight) * people[sex][group]
    })
}

/// Cohorts survive as in the `stationary` population, and as many children are born as before. The total is kept.
pub fn aged(people: &BySexAge, years: Year, stationary: &BySexAge) -> BySexAge {
    let grid = people.grid();
    let groups = f64::from(years.max(0)) / f64::from(grid.width());
    let by_groups = |groups: f64| by_whole_groups(people, groups as usize, stationary, grid);
    let older = by_groups(groups.floor()).towards(&by_groups(groups.ceil()), groups.fract());
    older.scaled(ratio(people.total(), older.total()).unwrap_or(1.0))
}

fn by_whole_groups(people: &BySexAge, groups: usize, stationary: &BySexAge, grid: AgeGrid) -> BySexAge {
    BySexAge::from_fn(grid, |sex, group| {
        let before = group.saturating_sub(groups);
        people[sex][before] * ratio(stationary[sex][group], stationary[sex][before]).unwrap_or(0.0)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::grid::Sex;

    #[test]
    fn a_large_cohort_moves_up_and_a_stationary_population_stays() {
        let stationary = BySexAge::from_fn(AgeGrid::full(5), |_, group| 100.0 - 4.0 * group as f64);
        let same = aged_in_area(&stationary, 7, &stationary);
        assert!(same.values().iter().zip(stationary.values()).all(|(a, b)| (a - b).abs() < 1e-9));

        let flat = BySexAge::from_fn(AgeGrid::full(5), |_, _| 100.0);
        let wave = BySexAge::from_fn(flat.grid(), |_, group| if group == 8 { 200.0 } else { 100.0 });
        assert_eq!(aged(&wave, 6, &flat).map(f64::round)[Sex::Male][8..12], [100.0, 180.0, 120.0, 100.0]);
    }
}
