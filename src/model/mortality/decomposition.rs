//! A difference in life expectancy, divided among ages and causes. Both tables have the same ages.

use super::period_table::PeriodTable;

/// Arriaga's total effect: each age's gain, weighted by the first table's survivors.
pub fn arriaga(first: &PeriodTable, second: &PeriodTable) -> Vec<f64> {
    by_age(first, second, |first, _| first)
}

/// Pressat's: weighted by the mean of both tables' survivors, so that swapping them only changes the signs.
pub fn pressat(first: &PeriodTable, second: &PeriodTable) -> Vec<f64> {
    by_age(first, second, |first, second| (first + second) / 2.0)
}

fn by_age(first: &PeriodTable, second: &PeriodTable, weight: impl Fn(f64, f64) -> f64) -> Vec<f64> {
    let gain = |index: usize| {
        first
            .lines
            .get(index)
            .zip(second.lines.get(index))
            .map_or(0.0, |(a, b)| weight(a.survivors, b.survivors) * (b.expectancy - a.expectancy))
    };
    (0..first.lines.len()).map(|index| gain(index) - gain(index + 1)).collect()
}

/// One age's contribution, divided as the causes' rates changed.
///
/// The printed formula divides by the product of the two all-cause rates; only their difference makes the parts add up.
pub fn by_cause(contribution: f64, changes_in_rates: &[f64]) -> Vec<f64> {
    let whole: f64 = changes_in_rates.iter().sum();
    let share = |change: f64| if whole.abs() > 1e-14 { change / whole } else { 1.0 / changes_in_rates.len() as f64 };
    changes_in_rates.iter().map(|&change| contribution * share(change)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::grid::{AgeGrid, Sex};

    #[test]
    fn only_the_age_that_changed_contributes_and_the_parts_add_up() {
        let ages: Vec<_> = AgeGrid::life_table(1).ranges().collect();
        let table = |at_40: f64| {
            let rates: Vec<f64> = (0..=100).map(|age| if age == 40 { at_40 } else { 0.02 }).collect();
            PeriodTable::new(&ages, &rates, Sex::Male, Default::default())
        };
        let (first, second) = (table(0.3), table(0.01));
        for parts in [arriaga(&first, &second), pressat(&first, &second)] {
            assert!(
                (parts.iter().sum::<f64>() - (second.lines[0].expectancy - first.lines[0].expectancy)).abs() < 1e-9
            );
            assert!(parts.iter().enumerate().all(|(age, part)| (part.abs() > 1e-9) == (age == 40)));
        }
        assert_eq!(by_cause(2.0, &[-0.75, 0.25]), [3.0, -1.0]);
    }
}
