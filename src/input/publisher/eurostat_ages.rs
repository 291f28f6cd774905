//! Eurostat mixes totals, wide groups and their parts. This keeps each person once.

use crate::input::bare_ages;
use crate::input::labels::AgeLabel;
use crate::input::reading::Reading;
use crate::input::row::Row;
use crate::model::evidence::TableKind;
use crate::model::grid::AgeRange;
use crate::notice::Notice;

/// Ages that miss their total by more than this, without an unknown age to explain it, are incomplete.
const TOLERATED: f64 = 0.05;

pub fn settle(mut rows: Vec<Row>, reading: &mut Reading) -> Vec<Row> {
    bare_ages::resolve(&mut rows, reading.kind);
    rows.sort_by_key(|row| (row.series(), row.age));
    rows.dedup_by(|a, b| (a.series(), a.age, a.value) == (b.series(), b.age, b.value));
    let (mut spread, mut incomplete) = (0, 0);
    let mut settled = Vec::new();
    for observation in rows.chunk_by(|a, b| a.observation() == b.observation()) {
        let mut all: Vec<Vec<Row>> = observation
            .chunk_by(|a, b| a.sex == b.sex)
            .map(|rows| series(rows, reading.kind, &mut spread, &mut incomplete))
            .collect();
        all.retain(|series| !series.is_empty());
        // Both sexes together add nothing to the two apart, unless only they have ages.
        let (together, apart): (Vec<_>, Vec<_>) = all.into_iter().partition(|series| series[0].sex.is_none());
        let suffices = apart.len() == 2
            && together.iter().all(|together| apart.iter().all(|series| series.len() > 1 || together.len() == 1));
        settled.extend(if suffices || together.is_empty() { apart } else { together }.into_iter().flatten());
    }
    let file = &reading.source.path;
    if spread > 0 {
        reading.warn(Notice::UnlistedAges { file: file.clone(), cases: spread });
    }
    if incomplete > 0 {
        reading.warn(Notice::IncompleteAges { file: file.clone(), cases: incomplete });
    }
    settled
}

fn series(rows: &[Row], kind: TableKind, spread: &mut usize, incomplete: &mut usize) -> Vec<Row> {
    let total = rows.iter().find(|row| row.age == AgeLabel::ALL);
    let unknown: f64 = rows.iter().filter(|row| row.age == AgeLabel::Unknown).map(|row| row.value).sum();
    let mut parts = finest(rows.iter().filter(|row| row.ages() != AgeRange::ALL).cloned().collect());
    if parts.is_empty() || kind == TableKind::LifeExpectancy {
        return parts.into_iter().chain(total.cloned()).collect();
    }
    let must_cover = if matches!(kind, TableKind::Births | TableKind::FertilityRates) {
        AgeRange::new(15, 45)
    } else {
        AgeRange::ALL
    };
    let sum: f64 = parts.iter().map(|row| row.value).sum();
    let whole = total.map_or(sum + unknown, |total| total.value);
    let adds_up =
        !kind.holds_counts() || (whole - sum - unknown).abs() <= TOLERATED * whole.abs() && (sum > 0.0 || whole == 0.0);
    if !adds_up || (!covers(&parts, must_cover) && (total.is_none() || whole != sum)) {
        *incomplete += 1;
        return total.cloned().into_iter().collect();
    }
    if kind.holds_counts() && (whole - sum).abs() >= 0.5 {
        *spread += 1;
        parts.iter_mut().for_each(|row| row.value *= whole / sum);
    }
    parts
}

/// A group gives way to its parts if they are all there, and else they to it.
fn finest(mut rows: Vec<Row>) -> Vec<Row> {
    rows.sort_by_key(|row| (row.ages().to, std::cmp::Reverse(row.ages().from)));
    let mut kept: Vec<Row> = Vec::new();
    for row in rows {
        let first_part = kept.partition_point(|part| part.ages().to <= row.ages().from);
        let parts = &kept[first_part..];
        if parts.first().is_none_or(|part| row.ages().contains(part.ages()) && !covers(parts, row.ages())) {
            kept.truncate(first_part);
            kept.push(row);
        }
    }
    kept
}

fn covers(rows: &[Row], ages: AgeRange) -> bool {
    rows.iter()
        .map(Row::ages)
        .fold(ages.from, |reached, part| if part.from <= reached { reached.max(part.to) } else { reached })
        >= ages.to
}
