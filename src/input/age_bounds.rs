//! The ends of a file's ages, where its labels leave them in doubt: "up to 19", "over 39", a last 90, "0-5, 5-10".

use std::collections::BTreeSet;

use super::labels::AgeLabel;
use super::reading::Reading;
use super::row::Row;
use crate::error::{Location, Result};
use crate::model::evidence::TableKind;
use crate::model::grid::{AgeGrid, AgeRange};
use crate::notice::Notice;

/// No office closes its single ages sooner.
const YOUNGEST_OPEN_AGE: u16 = 65;
/// At old ages each year has fewer people than the one before, and hardly more deaths.
const SWELLING: f64 = 1.5;

pub fn settle(rows: &mut [Row], reading: &mut Reading) -> Result<()> {
    let mut labels: BTreeSet<AgeLabel> = BTreeSet::new();
    for row in rows.iter() {
        if !labels.contains(&row.age) {
            labels.insert(row.age);
        }
    }
    part_touching_groups(rows, &labels, reading);
    if labels.iter().any(|label| matches!(label, AgeLabel::UpTo(_) | AgeLabel::Above(_))) {
        bound_by_neighbours(rows)?;
    }
    match reading.source.mapping.open_age {
        Some(age) => open_as_told(rows, age, reading),
        None => {
            open_as_shown(rows, &labels, reading);
            Ok(())
        }
    }
}

/// "0-5, 5-10, 10-15" can only mean that the second age is not included.
fn part_touching_groups(rows: &mut [Row], labels: &BTreeSet<AgeLabel>, reading: &mut Reading) {
    let closed = labels.iter().filter_map(|label| match label {
        AgeLabel::Range(ages) if !ages.is_open() => Some(*ages),
        _ => None,
    });
    let groups: Vec<AgeRange> = closed.collect();
    if groups.len() < 3 || !groups.windows(2).all(|pair| pair[0].to == pair[1].from + 1 && pair[0].from < pair[1].from)
    {
        return;
    }
    for row in rows {
        if let AgeLabel::Range(ages) = &mut row.age
            && !ages.is_open()
        {
            ages.to -= 1;
        }
    }
    reading.warn(Notice::TouchingAges { file: reading.source.path.clone() });
}

fn bound_by_neighbours(rows: &mut [Row]) -> Result<()> {
    let is_settled = |row: &&Row| matches!(row.age, AgeLabel::Bare(_) | AgeLabel::Range(_));
    let starts: BTreeSet<u16> = rows.iter().filter(is_settled).map(|row| row.ages().from).collect();
    let ends: BTreeSet<u16> = rows.iter().filter(is_settled).map(|row| row.ages().to).collect();
    for row in rows {
        let ages = match row.age {
            AgeLabel::UpTo(age) => {
                [age, age + 1].into_iter().find(|to| *to > 0 && starts.contains(to)).map(|to| AgeRange::new(0, to))
            }
            AgeLabel::Above(age) => [age + 1, age].into_iter().find(|from| ends.contains(from)).map(AgeRange::open),
            _ => continue,
        };
        let doubt =
            || row.location.error("no neighbouring age group tells whether the age named in this one is included");
        row.age = AgeLabel::Range(
            ages.ok_or_else(|| doubt().with_help("write it as 0-19 or 40+, or translate it with `labels`."))?,
        );
    }
    Ok(())
}

fn open_as_told(rows: &mut [Row], age: u16, reading: &mut Reading) -> Result<()> {
    if let Some(older) = rows.iter().find(|row| row.ages().from > age) {
        let message = format!("the table's `open_age` is {age}, but this row is for the age {}", older.ages().from);
        return Err(older
            .location
            .error(message)
            .with_help("`open_age` is the last age of the file, which stands for all above it."));
    }
    let mut last: Vec<&mut Row> = rows.iter_mut().filter(|row| row.ages().from == age).collect();
    if last.is_empty() {
        reading.diagnostics.warn_once([reading.source.idle_key("open_age".into())]);
    }
    last.iter_mut().for_each(|row| row.age = AgeLabel::Range(AgeRange::open(age)));
    Ok(())
}

/// A last single age is open if it has far more than the one before, or if nobody is missing from the totals.
fn open_as_shown(rows: &mut [Row], labels: &BTreeSet<AgeLabel>, reading: &mut Reading) {
    let bare = labels.iter().filter_map(|label| if let AgeLabel::Bare(age) = label { Some(*age) } else { None });
    let Some(last) = bare.max().filter(|last| (YOUNGEST_OPEN_AGE..AgeGrid::HIGHEST_OPEN_AGE).contains(last)) else {
        return;
    };
    let is_older = |label: &AgeLabel| {
        matches!(label, AgeLabel::Range(ages) if ages.from >= last)
            || matches!(label, AgeLabel::Rest | AgeLabel::Above(_))
    };
    let is_by_own_age = reading.kind.holds_counts() && reading.kind != TableKind::Births;
    if !is_by_own_age || labels.iter().any(is_older) || !labels.contains(&AgeLabel::Bare(last - 1)) {
        return;
    }
    let sum_of =
        |test: &dyn Fn(&Row) -> bool| rows.iter().filter(|row| test(row)).map(|row| row.value.abs()).sum::<f64>();
    let swells =
        sum_of(&|row| row.age == AgeLabel::Bare(last)) > SWELLING * sum_of(&|row| row.age == AgeLabel::Bare(last - 1));
    let with_total: BTreeSet<_> = rows.iter().filter(|row| row.age == AgeLabel::ALL).map(Row::series).collect();
    let with_both: BTreeSet<_> = rows
        .iter()
        .filter(|row| row.age == AgeLabel::Bare(last))
        .map(Row::series)
        .filter(|it| with_total.contains(it))
        .collect();
    let totals = sum_of(&|row| row.age == AgeLabel::ALL && with_both.contains(&row.series()));
    let parts =
        sum_of(&|row| matches!(row.age, AgeLabel::Bare(_) | AgeLabel::Unknown) && with_both.contains(&row.series()));
    let is_open = swells || (totals > 0.0 && (totals - parts).abs() < 0.5);
    if is_open {
        rows.iter_mut()
            .filter(|row| row.age == AgeLabel::Bare(last))
            .for_each(|row| row.age = AgeLabel::Range(AgeRange::open(last)));
    }
    if is_open || matches!(reading.kind, TableKind::Deaths | TableKind::Exposure) {
        reading.warn(Notice::LastAge { file: Location::in_file(&reading.source.path), age: last, is_open });
    }
}
