//! The columns that hold the year, sex, age and flow of each row: by the mapping, by title, or by content.

use super::area_column::area_column;
use super::header::Header;
use super::survey::{Sample, Survey};
use crate::error::Result;
use crate::input::labels::{self, Title, hints_at, is_figure, rank_of_title};
use crate::input::source::Role;

/// The column of each role that has one.
pub type Keys = [Option<usize>; 5];

const TITLED_ROLES: [Role; 4] = [Role::Year, Role::Sex, Role::Age, Role::Flow];
/// A column without a title for a role must have this share of labels of it.
const NEARLY_ALL: f64 = 0.9;
/// Fewer bare numbers in a row could be codes of anything.
const FEWEST_BARE_AGES: usize = 15;

pub fn find(survey: &mut Survey, header: &Header, sample: &Sample) -> Result<Keys> {
    let mapping = survey.mapping;
    let mut keys: Keys = [None; 5];
    for role in Role::ALL.into_iter().filter(|&role| mapping.fixed(role).is_none()) {
        keys[role as usize] = mapping.column(role.key()).map(|name| header.named(name)).transpose()?;
    }
    let named = mapping.columns.iter().map(|(_, name)| name).chain(&mapping.sum);
    let named: Vec<usize> = named.filter_map(|name| header.named(name).ok()).collect();
    let free = |keys: &Keys| -> Vec<usize> {
        let width = sample.0.iter().map(|record| record.len()).fold(header.width(), usize::max);
        (0..width).filter(|column| !keys.contains(&Some(*column)) && !named.contains(column)).collect()
    };
    let is_open = |keys: &Keys, role: Role| keys[role as usize].is_none() && mapping.fixed(role).is_none();

    for role in TITLED_ROLES {
        if is_open(&keys, role) {
            let titled = by_title(header, &free(&keys), role)?;
            keys[role as usize] =
                titled.into_iter().find(|&column| bears_out_title(survey, header, sample, column, role));
        }
    }
    if is_open(&keys, Role::Area) {
        keys[Role::Area as usize] = area_column(survey, header, sample, &free(&keys))?;
    }
    for role in TITLED_ROLES {
        if is_open(&keys, role) && !is_across(survey, header, role) {
            let columns = free(&keys);
            let by_content = columns.iter().copied().find(|&column| has_content(survey, header, sample, column, role));
            // Labels that are not known are then an error that names them.
            keys[role as usize] = by_content.or(by_title(header, &columns, role)?.first().copied());
        }
    }
    Ok(keys)
}

/// The best first. Two with the same title are an error.
fn by_title(header: &Header, columns: &[usize], role: Role) -> Result<Vec<usize>> {
    let best_title = |&column: &usize| {
        header.titles(column).filter_map(|title| Some((rank_of_title(title, role)?, column, title))).min()
    };
    let mut titled: Vec<(usize, usize, &str)> = columns.iter().filter_map(best_title).collect();
    titled.sort_unstable();
    if let Some(&(_, _, title)) = titled.first().filter(|best| header.last().cell(best.1) == best.2) {
        header.named(title)?;
    }
    Ok(titled.into_iter().map(|(_, column, _)| column).collect())
}

/// Whether a row of the header has several labels of the role.
fn is_across(survey: &mut Survey, header: &Header, role: Role) -> bool {
    header.rows.iter().any(|row| row.cells().filter(|title| survey.shows(role, title)).nth(1).is_some())
}

fn bears_out_title(survey: &mut Survey, header: &Header, sample: &Sample, column: usize, role: Role) -> bool {
    if rank_of_title(header.last().cell(column), role) == Some(0) && !is_across(survey, header, role) {
        return true;
    }
    // "Age" may stand above the first of the columns 0, 1, 2.
    !header.titles(column).any(|title| survey.fits(role, title)) && share_of(survey, sample, column, role) >= 0.5
}

fn share_of(survey: &mut Survey, sample: &Sample, column: usize, role: Role) -> f64 {
    sample.share(column, |label| survey.fits(role, label) || (role == Role::Sex && ["0", "1", "2"].contains(&label)))
}

fn has_content(survey: &mut Survey, header: &Header, sample: &Sample, column: usize, role: Role) -> bool {
    let holds_figures = |title: &str| Title::read(title, survey.kind).says_something();
    let is_hinted = header.titles(column).any(|title| hints_at(title, role));
    let labels = sample.labels(column);
    let are_numbers = labels.iter().all(|label| is_figure(label) || labels::is_total(label));
    if (are_numbers && header.titles(column).any(holds_figures)) || share_of(survey, sample, column, role) < NEARLY_ALL
    {
        return false;
    }
    if labels.iter().all(|label| survey.mapping.translation(role, label).is_some()) {
        return is_hinted || !are_numbers || labels.len() > 2;
    }
    let is_last = sample.0.iter().all(|record| record.cells().skip(column + 1).all(str::is_empty));
    match role {
        Role::Age if are_numbers => is_hinted && is_run_of_ages(labels.iter().copied()),
        Role::Age => {
            labels
                .iter()
                .filter(|label| labels::age(label).is_ok() && !is_figure(label) && !labels::is_total(label))
                .nth(1)
                .is_some()
                || is_run_of_ages(labels.iter().copied())
        }
        Role::Sex if are_numbers => is_hinted,
        // A single letter could be anything's code.
        Role::Sex => {
            labels.iter().filter(|label| survey.shows(role, label)).count()
                > usize::from(labels.iter().any(|label| label.len() == 1))
        }
        // After the figures come the dates on which a table was made.
        Role::Year => !is_last && (is_hinted || header.titles(column).next().is_none() || labels.len() > 1),
        _ => labels.iter().any(|label| survey.shows(role, label)),
    }
}

fn is_run_of_ages<'a>(labels: impl Iterator<Item = &'a str>) -> bool {
    let mut ages: Vec<u16> = labels.filter_map(|label| label.parse().ok()).collect();
    ages.sort_unstable();
    // A sample misses some.
    ages.len() >= FEWEST_BARE_AGES && ages[0] == 0 && ages[ages.len() - 1] >= 65
}
