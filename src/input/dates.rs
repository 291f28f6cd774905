//! From days, months and quarters to the whole years of the model.

use std::collections::{BTreeMap, BTreeSet};

use super::labels::Part;
use super::reading::Reading;
use super::row::{Place, ROWS_IN_BLOCK, Row};
use crate::error::Result;
use crate::model::evidence::TableKind;
use crate::model::grid::{Day, Period, Year};
use crate::notice::{DateBasis, Dating, Notice};
use crate::parallel;

pub fn settle(rows: &mut Vec<Row>, reading: &mut Reading) {
    let key = reading.source.mapping.date;
    let has_effect = reading.kind.is_stock() && rows.iter().any(|row| !matches!(row.part, Part::Day(_)));
    if key.is_some() && !has_effect && !rows.is_empty() {
        reading.diagnostics.warn_once([reading.source.idle_key("date".into())]);
    }
    if reading.kind.is_stock() {
        settle_stocks(rows, key.filter(|_| has_effect), reading);
    } else if parallel::map_blocks(rows, ROWS_IN_BLOCK, has_parts_of_years).contains(&true) {
        let outcome = settle_events(rows, reading);
        reading.go_on(outcome);
    }
}

fn has_parts_of_years(rows: &[Row]) -> bool {
    rows.iter().any(|row| row.part != Part::Whole)
}

/// A quarter or a month stands for its first day.
fn day_of(row: &Row) -> Day {
    match row.part {
        Part::Whole => Day::FIRST,
        Part::Day(day) => day,
        Part::Months { first, .. } => Day { month: first, day: 1 },
    }
}

fn days_of(rows: &[Row]) -> BTreeSet<Day> {
    rows.chunk_by(|a, b| a.part == b.part).map(|run| day_of(&run[0])).collect()
}

fn settle_stocks(rows: &mut Vec<Row>, key: Option<Day>, reading: &mut Reading) {
    let Some(first) = rows.first() else { return };
    let basis = match (key, reading.date_basis.take(), first.part) {
        (Some(_), ..) => DateBasis::Key,
        (_, Some(basis), _) => basis,
        (.., Part::Whole) => DateBasis::Assumed,
        (.., Part::Months { .. }) => DateBasis::StartOfPeriod,
        (.., Part::Day(_)) => DateBasis::Labels,
    };
    if let Some(day) = key {
        rows.iter_mut().for_each(|row| row.part = row.part.on(day));
    }
    let file = reading.source.path.clone();
    let all_days = days_of(rows);
    let rows_before = rows.len();
    if all_days.iter().any(|day| day.is_turn_of_year()) {
        rows.retain(|row| day_of(row).is_turn_of_year());
    } else {
        keep_one_day_a_year(rows);
    }
    let days = days_of(rows);
    if rows.len() < rows_before {
        reading.warn(Notice::OtherDays { file: file.clone(), kept: days.iter().copied().collect() });
    }
    if days.contains(&Day::LAST) {
        join_year_ends(rows, reading);
    }
    let years = rows
        .chunk_by(|a, b| (a.period, a.part) == (b.period, b.part))
        .map(|run| (run[0].period.first, day_of(&run[0])));
    let years = years.collect();
    rows.iter_mut().for_each(|row| row.part = Part::Whole);
    reading.diagnostics.datings.push(Dating { file, basis, days: days.into_iter().collect(), years });
}

/// The day that most years have, so that they lie whole years apart.
fn keep_one_day_a_year(rows: &mut Vec<Row>) {
    let dates: BTreeSet<(Year, Day)> = rows.iter().map(|row| (row.period.first, day_of(row))).collect();
    let years_with = |day: Day| dates.iter().filter(|date| date.1 == day).count();
    let mut chosen: BTreeMap<Year, Day> = BTreeMap::new();
    for &(year, day) in &dates {
        let best = chosen.entry(year).or_insert(day);
        if years_with(day) > years_with(*best) {
            *best = day;
        }
    }
    rows.retain(|row| chosen[&row.period.first] == day_of(row));
}

/// 31 December is the next 1 January. Where a file has both and they differ, a census or a new boundary lies between.
fn join_year_ends(rows: &mut Vec<Row>, reading: &mut Reading) {
    let is_end = |row: &Row| day_of(row) == Day::LAST;
    for row in rows.iter_mut().filter(|row| is_end(row)) {
        row.period = Period { first: row.period.first + 1, last: row.period.last + 1 };
    }
    let starts: BTreeMap<_, f64> =
        rows.iter().filter(|row| !is_end(row)).map(|row| ((row.series(), row.age), row.value)).collect();
    // Ages move on overnight in some offices' tables, so it is the sums that are compared.
    let mut jumps: BTreeMap<(Place, Year), f64> = BTreeMap::new();
    rows.retain(|row| {
        let Some(start) = starts.get(&(row.series(), row.age)).filter(|_| is_end(row)) else { return true };
        *jumps.entry((row.place, row.period.first)).or_default() += start - row.value;
        false
    });
    jumps.retain(|_, jump| jump.abs() > 0.5);
    for &(place, year) in jumps.keys() {
        if let Place::Area(area) = place {
            reading.imply_break(area, year);
        }
    }
}

fn settle_events(rows: &mut Vec<Row>, reading: &mut Reading) -> Result<()> {
    let kind = reading.kind;
    for row in rows.iter_mut() {
        match row.part {
            Part::Whole => {}
            Part::Day(day) if day.is_turn_of_year() || (kind == TableKind::Exposure && day.is_usual()) => {
                row.part = Part::Whole
            }
            Part::Months { .. } if kind.holds_counts() && kind != TableKind::Exposure => {}
            _ => {
                let error = row.location.error(format!(
                    "`{}` must be for whole years, and this row is for a part of {}",
                    kind.key(),
                    row.period
                ));
                rows.clear();
                return Err(
                    error.with_help("give the year alone if that is near enough; write a month of counts as 2019M01.")
                );
            }
        }
    }
    let cell_in_year = |row: &Row| (row.series(), row.age);
    rows.sort_by_key(|row| (cell_in_year(row), row.part));
    rows.dedup_by(|a, b| a.cell() == b.cell() && a.value == b.value);
    let (mut years, mut incomplete) = (Vec::new(), BTreeSet::new());
    for parts in std::mem::take(rows).chunk_by(|a, b| cell_in_year(a) == cell_in_year(b)) {
        if parts[0].part == Part::Whole {
            years.extend(parts.iter().filter(|row| row.part == Part::Whole).cloned());
        } else if let Some(twice) = parts.windows(2).find(|pair| pair[0].part == pair[1].part) {
            let message =
                format!("this figure is {} here, but {} at {}", twice[1].value, twice[0].value, twice[0].location);
            return Err(twice[1].location.error(message).with_help("keep the row that is right."));
        } else if let Some(value) = sum_of_year(parts) {
            years.push(Row { value, part: Part::Whole, ..parts[0].clone() });
        } else {
            incomplete.insert(parts[0].period.first);
        }
    }
    // Some ages of a year without the others would pass for all of it.
    years.retain(|row| !incomplete.contains(&row.period.first));
    *rows = years;
    if !incomplete.is_empty() {
        reading.warn(Notice::IncompleteYears {
            file: reading.source.path.clone(),
            years: incomplete.into_iter().collect(),
        });
    }
    Ok(())
}

/// Of all half-years, quarters or months.
fn sum_of_year(parts: &[Row]) -> Option<f64> {
    [6, 3, 1].into_iter().find_map(|months| {
        let of_length = || {
            parts
                .iter()
                .filter(move |row| matches!(row.part, Part::Months { first, last } if last - first + 1 == months))
        };
        (of_length().count() == usize::from(12 / months)).then(|| of_length().map(|row| row.value).sum())
    })
}
