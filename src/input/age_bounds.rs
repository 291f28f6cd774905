//! The ends of a file's ages, where its labels leave them in doubt: "up to 19", "over 39", a last 90, "0-5, 5-10".

use std::collections::{BTreeMap, BTreeSet};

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

/// With the rows' [`distinct_labels`].
pub fn settle(rows: &mut Vec<Row>, labels: &BTreeSet<AgeLabel>, reading: &mut Reading) -> Result<()> {
    part_touching_groups(rows, labels, reading);
    if labels.iter().any(|label| matches!(label, AgeLabel::UpTo(_) | AgeLabel::Above(_))) {
        bound_by_neighbours(rows)?;
    }
    match reading.source.mapping.open_age {
        Some(age) => open_as_told(rows, age, reading),
        None => {
            open_as_shown(rows, labels, reading);
            Ok(())
        }
    }
}

/// Most rows have the label that first followed that of the row before, and need no search.
pub fn distinct_labels(rows: &[Row]) -> BTreeSet<AgeLabel> {
    let (mut in_order, mut next) = (Vec::new(), 0);
    for row in rows {
        if in_order.get(next) != Some(&row.age) {
            next = in_order.iter().position(|&known| known == row.age).unwrap_or(in_order.len());
            in_order.extend((next == in_order.len()).then_some(row.age));
        }
        next += 1;
    }
    in_order.into_iter().collect()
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

/// Older rows are added to the open group, since a file may end at 90 in some years and at 95 in others.
fn open_as_told(rows: &mut Vec<Row>, age: u16, reading: &mut Reading) -> Result<()> {
    let mut oldest: BTreeMap<_, Vec<Row>> = BTreeMap::new();
    for row in rows.extract_if(.., |row| row.ages().from >= age) {
        oldest.entry(row.series()).or_default().push(row);
    }
    if oldest.is_empty() {
        reading.diagnostics.warn_once([reading.source.idle_key("open_age".into())]);
    }
    let open = AgeLabel::Range(AgeRange::open(age));
    for mut parts in oldest.into_values() {
        if parts.iter().all(|part| part.ages().from == age) {
            rows.extend(parts.into_iter().map(|part| Row { age: open, ..part }));
            continue;
        }
        parts.sort_by_key(Row::ages);
        parts.dedup_by(|a, b| a.age == b.age && a.value == b.value);
        check_can_be_added(&parts, age, reading.kind)?;
        rows.push(Row { age: open, value: parts.iter().map(|part| part.value).sum(), ..parts[0].clone() });
    }
    Ok(())
}

fn check_can_be_added(parts: &[Row], open_age: u16, kind: TableKind) -> Result<()> {
    let follows = |pair: &&[Row]| {
        let (earlier, later) = (pair[0].ages(), pair[1].ages());
        let is_lower_bound = matches!(pair[0].age, AgeLabel::Bare(age) if age % 5 == 0 && later.from == age + 5);
        earlier.to == later.from || is_lower_bound
    };
    let (stray, help) = if !kind.holds_counts() {
        (parts.last(), "rates cannot be added up, so `open_age` must be the last age of the file.")
    } else if parts[0].ages().from != open_age {
        (parts.first(), "`open_age` must be the first age of a group.")
    } else {
        let after_gap = parts.windows(2).find(|pair| !follows(pair)).map(|pair| &pair[1]);
        (after_gap, "older rows are added to the open group only if each starts where the one before ends.")
    };
    let Some(row) = stray else { return Ok(()) };
    let message = format!("the table's `open_age` is {open_age}, but this row is for the age {}", row.ages().from);
    Err(row.location.error(message).with_help(help))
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
