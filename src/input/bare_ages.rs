//! Age labels that only their neighbours can explain: a bare `5`, "open" and "unknown".

use super::labels::AgeLabel;
use super::reading::Reading;
use super::row::Row;
use crate::error::Location;
use crate::model::evidence::TableKind;
use crate::model::grid::{AgeGrid, AgeRange};
use crate::notice::Notice;

/// A series with this many bare ages shows its own spacing; a shorter one follows its file.
const SELF_EVIDENT: usize = 5;

/// Turns the bare ages of one file into ranges.
pub fn resolve(rows: &mut [Row], kind: TableKind) {
    if !rows.iter().any(|row| matches!(row.age, AgeLabel::Bare(_) | AgeLabel::Rest)) {
        return;
    }
    let file_width = group_width(rows);
    let file_top = rows.iter().map(lower_bound).max().unwrap_or(0);
    rows.sort_by_key(|row| (row.series(), lower_bound(row)));
    for series in rows.chunk_by_mut(|a, b| a.series() == b.series()) {
        let evident = bare_ages(series).count() >= SELF_EVIDENT;
        let width = if evident { group_width(series) } else { file_width };
        let bounds: Vec<u16> = series.iter().map(lower_bound).collect();
        let has_rest = series.iter().any(|row| row.age == AgeLabel::Rest);
        for row in series.iter_mut() {
            let AgeLabel::Bare(from) = row.age else { continue };
            let next = bounds.iter().copied().find(|&bound| bound > from);
            let last = next.is_none() && !has_rest && (evident || from == file_top);
            let open = last
                && !matches!(kind, TableKind::Births | TableKind::FertilityRates | TableKind::Shares)
                && from >= if width > 1 { 60 } else { AgeGrid::HIGHEST_OPEN_AGE };
            let end = (from / width + 1) * width;
            row.age = AgeLabel::Range(if open {
                AgeRange::open(from)
            } else {
                AgeRange::new(from, next.map_or(end, |next| next.min(end)))
            });
        }
        let reached =
            series.iter().map(Row::ages).filter(|ages| !ages.is_open()).map(|ages| ages.to).max().unwrap_or(0);
        series
            .iter_mut()
            .filter(|row| row.age == AgeLabel::Rest)
            .for_each(|row| row.age = AgeLabel::Range(AgeRange::open(reached)));
    }
}

/// Rates may be for just one age, such as that of entering a school. It has no neighbours to make it a group.
pub(super) fn resolve_lone_age(rows: &mut [Row], reading: &mut Reading) {
    let Some(age) = bare_ages(rows).min().filter(|&age| bare_ages(rows).max() == Some(age)) else { return };
    let could_be_group = group_width(rows) > 1;
    for row in rows.iter_mut().filter(|row| row.age == AgeLabel::Bare(age)) {
        row.age = AgeLabel::Range(AgeRange::new(age, age + 1));
    }
    if could_be_group {
        reading.warn(Notice::LoneAge { location: Location::in_file(&reading.source.path), age });
    }
}

/// Shares out those of unknown age in proportion to the known ages of their series.
pub(super) fn spread_unknown(rows: &mut [Row], reading: &mut Reading) {
    if !rows.iter().any(|row| row.age == AgeLabel::Unknown && row.value != 0.0) {
        return;
    }
    rows.sort_by_key(Row::series);
    for series in rows.chunk_by_mut(|a, b| a.series() == b.series()) {
        let Some(unknown) = series.iter().find(|row| row.age == AgeLabel::Unknown && row.value != 0.0).cloned() else {
            continue;
        };
        let ranges: Vec<AgeRange> = series.iter().map(Row::ages).collect();
        let is_finest = |row: &&Row| {
            row.ages() != AgeRange::ALL
                && !ranges.iter().any(|&other| other != row.ages() && row.ages().contains(other))
        };
        let known: f64 = series.iter().filter(is_finest).map(|row| row.value).sum();
        if known * unknown.value <= 0.0 {
            reading.go_on(Err(unknown
                .location
                .error("there are no known ages to spread these of unknown age over")
                .with_help("give them as a total, with no age.")));
            continue;
        }
        series
            .iter_mut()
            .filter(|row| row.ages() != AgeRange::ALL)
            .for_each(|row| row.value *= 1.0 + unknown.value / known);
        reading.warn(Notice::UnknownAges { location: unknown.location, people: unknown.value });
    }
}

fn bare_ages(rows: &[Row]) -> impl Iterator<Item = u16> {
    rows.iter().filter_map(|row| match row.age {
        AgeLabel::Bare(age) => Some(age),
        _ => None,
    })
}

fn lower_bound(row: &Row) -> u16 {
    row.ages().from
}

/// 1 for single ages. Ages 0 and 1 say nothing: abridged tables have them too.
fn group_width(rows: &[Row]) -> u16 {
    let telling: Vec<u16> = bare_ages(rows).filter(|&age| age > 1).collect();
    let spaced_by = |width: u16| telling.iter().all(|age| age % width == 0);
    if telling.iter().min() == telling.iter().max() {
        return if !telling.is_empty() && spaced_by(5) { 5 } else { 1 };
    }
    [10, 5].into_iter().find(|&width| spaced_by(width)).unwrap_or(1)
}
