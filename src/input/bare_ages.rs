//! Deciding whether a bare `5` is the age 5 or the group that starts there.

use super::labels::AgeLabel;
use super::observations::{Row, TableKind};
use crate::grid::{AgeGrid, AgeRange};

/// A series with this many bare ages shows its own spacing; a shorter one follows its file.
const SELF_EVIDENT: usize = 5;

/// Turns the bare ages of one file into ranges.
pub fn resolve(rows: &mut [Row], kind: TableKind) {
    if bare_ages(rows).next().is_none() {
        return;
    }
    let file_width = group_width(rows);
    let file_top = rows.iter().map(lower_bound).max().unwrap_or(0);
    rows.sort_by_key(|row| (row.series(), lower_bound(row)));
    for series in rows.chunk_by_mut(|a, b| a.series() == b.series()) {
        let evident = bare_ages(series).count() >= SELF_EVIDENT;
        let width = if evident { group_width(series) } else { file_width };
        let bounds: Vec<u16> = series.iter().map(lower_bound).collect();
        for row in series {
            let AgeLabel::Bare(from) = row.age else { continue };
            let next = bounds.iter().copied().find(|&bound| bound > from);
            let last = next.is_none() && (evident || from == file_top);
            let open =
                last && kind != TableKind::Births && from >= if width > 1 { 60 } else { AgeGrid::HIGHEST_OPEN_AGE };
            let end = (from / width + 1) * width;
            row.age = AgeLabel::Range(if open {
                AgeRange::open(from)
            } else {
                AgeRange::new(from, next.map_or(end, |next| next.min(end)))
            });
        }
    }
}

fn bare_ages(rows: &[Row]) -> impl Iterator<Item = u16> {
    rows.iter().filter_map(|row| match row.age {
        AgeLabel::Bare(age) => Some(age),
        AgeLabel::Range(_) => None,
    })
}

fn lower_bound(row: &Row) -> u16 {
    match row.age {
        AgeLabel::Bare(age) => age,
        AgeLabel::Range(ages) => ages.from,
    }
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
