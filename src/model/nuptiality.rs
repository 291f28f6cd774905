//! Period measures of marriage and divorce, as in Křesťanová (Demografie 62, 2020).

use super::grid::{AgeRange, Day, Year};
use super::numeric::ratio;

/// First marriages are followed up to this age.
pub const LAST_AGE: u16 = 50;

/// Events per person and year, over some ages or durations.
#[derive(Debug, Clone, Copy)]
pub struct Rate {
    pub span: AgeRange,
    pub rate: f64,
}

#[derive(Debug, Clone, Copy)]
pub struct Quantum {
    /// The percentage who have the event.
    pub total: f64,
    /// Their age or duration at it.
    pub mean: Option<f64>,
}

#[derive(Debug, Clone, Copy)]
pub struct TableRow {
    pub rate: Rate,
    pub probability: f64,
    /// The share who are still single at the start of the group.
    pub single: f64,
}

/// A single-decrement table from the rates of the never married, which are taken as constant within a group.
pub fn first_marriage_table(rates: &[Rate]) -> (Vec<TableRow>, Quantum) {
    let mut rows = Vec::new();
    let mut single = 1.0;
    let mut years_at_marriage = 0.0;
    for &rate in rates {
        let width = f64::from(rate.span.width());
        let probability = -(-width * rate.rate).exp_m1();
        if probability > 0.0 {
            let years_in_group = 1.0 / rate.rate - width * (1.0 - probability) / probability;
            years_at_marriage += single * probability * (f64::from(rate.span.from) + years_in_group);
        }
        rows.push(TableRow { rate, probability, single });
        single *= 1.0 - probability;
    }
    (rows, Quantum { total: 100.0 * (1.0 - single), mean: ratio(years_at_marriage, 1.0 - single) })
}

/// Of reduced rates, whose denominator is everybody, also those who have had the event.
pub fn sum_of_reduced(rates: &[Rate]) -> Quantum {
    let events = |it: &Rate| f64::from(it.span.width()) * it.rate;
    let total: f64 = rates.iter().map(events).sum();
    Quantum { total: 100.0 * total, mean: ratio(rates.iter().map(|it| events(it) * it.span.middle()).sum(), total) }
}

/// Those who reach these durations in `year`. Each duration draws on the cohorts of two years. None if one is not known.
pub fn cohorts_at(durations: AgeRange, year: Year, cohort: impl Fn(Year) -> Option<f64>) -> Option<f64> {
    let at =
        |duration: u16| Some((cohort(year - Year::from(duration))? + cohort(year - Year::from(duration) - 1)?) / 2.0);
    (durations.from..durations.from + durations.width()).map(at).sum()
}

/// Each month's events a day, over the year's.
pub fn monthly_indexes(year: Year, events: [f64; 12]) -> [Option<f64>; 12] {
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let days = |index: usize| f64::from(Day::end_of(index as u8 + 1).day - u8::from(index == 1 && !is_leap));
    let per_day = events.iter().sum::<f64>() / (0..events.len()).map(days).sum::<f64>();
    std::array::from_fn(|index| ratio(events[index] / days(index), per_day))
}
