//! What the header says of each column that is not a key: a year, a sex, an age, or several at once.

use super::header::Header;
use super::keys::Keys;
use super::survey::Survey;
use crate::input::labels::{Title, is_total};
use crate::input::source::Role;

/// A column of figures, with what its header says of them.
#[derive(Clone, Default)]
pub struct ValueColumn<'a> {
    pub column: usize,
    /// Cells that are a label of one role and nothing else.
    pub labels: [Option<&'a str>; 5],
    /// What the other cells above it say.
    pub title: Title,
}

impl ValueColumn<'_> {
    pub fn has(&self, role: Role) -> bool {
        self.labels[role as usize].is_some() || self.title.has(role)
    }

    /// Whether it is for some areas, years, sexes, ages or flows only.
    pub fn narrows(&self, role: Role) -> bool {
        self.labels[role as usize].is_some_and(|label| !is_total(label)) || self.title.has(role)
    }

    pub fn is_labelled(&self) -> bool {
        Role::ALL.into_iter().any(|role| self.narrows(role))
    }
}

pub fn columns<'a>(survey: &mut Survey, header: &Header<'a>, keys: &Keys) -> Vec<ValueColumn<'a>> {
    let free: Vec<usize> = (0..header.width()).filter(|&column| !keys.contains(&Some(column))).collect();
    let mut columns: Vec<ValueColumn> =
        free.iter().map(|&column| ValueColumn { column, ..ValueColumn::default() }).collect();
    let mut open_roles: Vec<Role> = Role::ALL.into();
    open_roles.retain(|&role| keys[role as usize].is_none() && survey.mapping.fixed(role).is_none());
    for titles in merged_titles(header, &free) {
        let votes = |&role: &Role| (titles.iter().filter(|title| survey.shows(role, title)).count(), role);
        let spread =
            open_roles.iter().map(votes).filter(|vote| vote.0 > 0).max_by_key(|vote| vote.0).map(|vote| vote.1);
        open_roles.retain(|&role| Some(role) != spread);
        for (column, text) in columns.iter_mut().zip(titles).filter(|(_, text)| !text.is_empty()) {
            let title = Title::read(text, survey.kind);
            // What starts like its neighbours is kept, so that a slip in it is an error and not a lost column.
            let is_slip = |role| {
                role != Role::Sex
                    && text.starts_with(|first: char| first.is_ascii_digit())
                    && !(title.rest.is_empty() && title.has(role))
            };
            match spread.filter(|&role| survey.fits(role, text) || is_slip(role)) {
                Some(role) => column.labels[role as usize] = Some(text),
                None => column.title.add(title),
            }
        }
    }
    columns
}

/// Above the last row, a title stands for the empty cells to its right, as merged cells do, until a title above it ends.
fn merged_titles<'a>(header: &Header<'a>, columns: &[usize]) -> Vec<Vec<&'a str>> {
    let mut rows: Vec<Vec<&str>> = Vec::new();
    for row in &header.rows {
        let mut titles: Vec<&str> = columns.iter().map(|&column| row.cell(column)).collect();
        for position in (1..titles.len()).filter(|_| rows.len() + 1 < header.rows.len()) {
            if titles[position].is_empty() && rows.iter().all(|above| above[position] == above[position - 1]) {
                titles[position] = titles[position - 1];
            }
        }
        rows.push(titles);
    }
    rows
}
