//! The column of areas, found by matching its cells to the project's.

use super::header::Header;
use super::survey::{AreaMatches, Sample, Survey};
use crate::error::Result;
use crate::input::labels::{Title, hints_at, rank_of_title};
use crate::input::source::Role;

/// Columns further right are looked at only if their title is one for areas.
const LEADING_COLUMNS: usize = 24;
/// Shorter codes are found among any counts.
const TELLING_DIGITS: usize = 4;
const COMPARED_ROWS: usize = 20;

struct Candidate {
    column: usize,
    rank: Option<usize>,
    matches: AreaMatches,
}

pub fn area_column(survey: &mut Survey, header: &Header, sample: &Sample, free: &[usize]) -> Result<Option<usize>> {
    let rank = |column: usize| header.titles(column).filter_map(|title| rank_of_title(title, Role::Area)).min();
    if let Some(&own) = free.iter().find(|&&column| rank(column) == Some(0))
        && sample.share(own, |label| survey.fits(Role::Area, label)) >= 0.5
    {
        return header
            .titles(own)
            .next_back()
            .filter(|_| header.rows.len() == 1)
            .map_or(Ok(own), |title| header.named(title))
            .map(Some);
    }
    let are_across =
        header.rows.iter().any(|row| row.cells().filter(|title| survey.shows(Role::Area, title)).nth(1).is_some());
    let mut candidates = Vec::new();
    for &column in free {
        let is_of_figures = |title: &str| Title::read(title, survey.kind).says_something();
        let holds_counts = sample.has_figures(column) && header.titles(column).any(is_of_figures);
        if rank(column).is_some() || (column < LEADING_COLUMNS && !holds_counts) {
            candidates.push(Candidate { column, rank: rank(column), matches: survey.area_matches(column) });
        }
    }
    let leaves = survey.places.leaves();
    let is_credible = |it: &&Candidate| {
        let is_titled = it.rank.is_some() || header.titles(it.column).any(|title| hints_at(title, Role::Area));
        let is_chance =
            |digits| it.matches.share_of_rows < 0.5 && (digits < TELLING_DIGITS || 2 * it.matches.areas < leaves);
        let is_title =
            header.titles(it.column).any(|title| !matches!(survey.places.find(title), Ok(None))) && are_across;
        it.matches.areas > 0 && !is_title && (is_titled || !it.matches.digits.is_some_and(is_chance))
    };
    let credible: Vec<&Candidate> = candidates.iter().filter(is_credible).collect();
    let most = credible.iter().map(|it| it.matches.areas).max().unwrap_or(0);
    let order = |it: &&&Candidate| (it.rank.unwrap_or(usize::MAX), std::cmp::Reverse(it.matches.areas));
    let Some(best) = credible.iter().filter(|it| 2 * it.matches.areas > most).min_by_key(order) else {
        let titled = candidates.iter().filter(|it| it.rank.is_some() && !are_across);
        return Ok(titled.min_by_key(|it| it.rank).map(|it| it.column));
    };
    // Names have namesakes, so codes are better where both say the same.
    let codes = candidates.iter().filter(|it| it.matches.are_codes && it.matches.areas >= best.matches.areas);
    let better = codes.filter(|_| !best.matches.are_codes).find(|codes| agree(survey, codes.column, best.column));
    Ok(Some(better.unwrap_or(best).column))
}

fn agree(survey: &mut Survey, codes: usize, names: usize) -> bool {
    let (mut compared, mut agreeing) = (0, 0);
    for record in survey.sheet.records(0) {
        let Ok(Some(place)) = survey.places.find(record.cell(codes)) else { continue };
        agreeing += usize::from(survey.places.find(record.cell(names)).map_or(true, |named| named == Some(place)));
        compared += 1;
        if compared == COMPARED_ROWS {
            break;
        }
    }
    2 * agreeing > compared
}
