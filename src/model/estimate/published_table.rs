//! A published life table, in any age groups, as death rates on our grid.

use std::cell::LazyCell;

use super::window::Yearly;
use crate::error::Result;
use crate::model::area::Area;
use crate::model::evidence::{Breakdown, Cell, Observation};
use crate::model::grid::{AgeGrid, AgeRange, BySex, BySexAge, Sex};
use crate::model::mortality::{probability_from_rate, rate_from_probability};
use crate::model::numeric::{mean, ratio};

/// Certain death has no finite hazard.
const NEARLY_CERTAIN: f64 = 0.999;

/// The rows for one sex, or else those for both.
fn rows(breakdown: &Breakdown, sex: Sex) -> Vec<Cell> {
    let own = breakdown.cells.iter().any(|cell| cell.sex == Some(sex));
    let mut rows = Vec::with_capacity(breakdown.cells.len());
    rows.extend(breakdown.cells.iter().filter(|cell| cell.sex == own.then_some(sex)));
    rows
}

/// Where the table's information ends: at its open group, which may just be marked by q = 1.
fn open_age(rows: &[Cell]) -> Option<u16> {
    let last = rows.last()?;
    let end = if last.ages.is_open() || last.value == 1.0 { last.ages.from } else { last.ages.to };
    Some(end.min(AgeGrid::HIGHEST_OPEN_AGE) / 5 * 5)
}

pub fn check_life_table(table: &Observation, area: &Area) -> Result<()> {
    for sex in Sex::BOTH {
        let rows = rows(&table.breakdown, sex);
        let mut reached = 0;
        for row in rows.iter().filter(|row| !row.ages.is_open()) {
            if row.ages.from == reached {
                reached = row.ages.to;
            }
        }
        if open_age(&rows).is_some_and(|open_age| reached < open_age || open_age < AgeGrid::LOWEST_OPEN_AGE) {
            let message = format!(
                "the life table of {area} for {} has no probability for {} from age {reached}",
                table.period,
                sex.people()
            );
            return Err(table
                .breakdown
                .location
                .error(message)
                .with_help("give qx for every age from 0 up to at least 75."));
        }
    }
    Ok(())
}

pub struct PublishedRates {
    pub rates: BySexAge,
    /// Where the table's information ends; none for a sex that it lacks.
    pub open_ages: BySex<Option<u16>>,
}

/// The mean of the years' tables. What a table lacks is left as the donor's.
pub fn rates_of_life_table(tables: &Yearly<&Observation>, donor: &BySexAge) -> Option<PublishedRates> {
    let mut tables: Vec<&Breakdown> = tables.iter().flatten().map(|table| &table.breakdown).collect();
    // A table of several years stands for each of them.
    if tables.iter().all(|&table| std::ptr::eq(table, tables[0])) {
        tables.truncate(1);
    }
    (!tables.is_empty()).then(|| mean_rates(&tables, donor))
}

/// Above the table's open age, the pattern goes on at the table's level.
pub fn rates_like(table: &Breakdown, pattern: &BySexAge) -> BySexAge {
    let PublishedRates { rates, open_ages } = mean_rates(&[table], pattern);
    BySexAge::from_fn(pattern.grid(), |sex, group| {
        match open_ages[sex].and_then(|age| pattern.grid().group_of(age).checked_sub(1)).filter(|&last| group > last) {
            Some(last) => ratio(rates[sex][last] * pattern[sex][group], pattern[sex][last]).unwrap_or(rates[sex][last]),
            None => rates[sex][group],
        }
    })
}

fn mean_rates(tables: &[&Breakdown], donor: &BySexAge) -> PublishedRates {
    let grid = donor.grid();
    let mut rates = donor.clone();
    let open_ages = BySex::from_fn(|sex| {
        let years: Vec<_> = tables.iter().map(|table| rows(table, sex)).filter(|rows| !rows.is_empty()).collect();
        let open_age = years.iter().filter_map(|rows| open_age(rows)).min()?;
        let hazard = |(ages, &rate)| -(-probability_from_rate(rate, ages).min(NEARLY_CERTAIN)).ln_1p();
        // Most tables have our own groups, and need none.
        let hazards = LazyCell::new(|| grid.ranges().zip(&donor[sex]).map(hazard).collect::<Vec<f64>>());
        for (group, ages) in grid.ranges().enumerate().take(grid.group_of(open_age)) {
            let probability = |rows: &Vec<Cell>| match rows.get(group).filter(|row| row.ages == ages) {
                Some(row) => row.value,
                None => probability_in(ages, rows, grid, |group| hazards[group]),
            };
            let q = mean(years.iter().map(probability))?;
            rates[sex][group] = rate_from_probability(q, ages);
        }
        Some(open_age)
    });
    PublishedRates { rates, open_ages }
}

/// Narrow rows are chained, and a wide row's hazard is divided like the donor's.
fn probability_in(group: AgeRange, rows: &[Cell], grid: AgeGrid, donor_hazard: impl Fn(usize) -> f64) -> f64 {
    let survival = |row: &Cell| {
        let common = AgeRange::new(row.ages.from.max(group.from), row.ages.to.min(group.to));
        let hazard = |ages: AgeRange| {
            grid.groups_in(ages).map(|group| ages.share_of(grid.range(group)) * donor_hazard(group)).sum()
        };
        if common == row.ages {
            return 1.0 - row.value;
        }
        (1.0 - row.value).powf(ratio(hazard(common), hazard(row.ages)).unwrap_or(common.share_of(row.ages)))
    };
    let reaching = &rows[rows.partition_point(|row| row.ages.to <= group.from)..];
    1.0 - reaching.iter().take_while(|row| row.ages.from < group.to).map(survival).product::<f64>()
}
