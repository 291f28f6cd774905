//! The rows that hold a table's titles.

use crate::error::{Error, Result};
use crate::input::labels::{VALUE_TITLES, is_figure, is_titled, rank_of_title};
use crate::input::sheet::{Record, Sheet};
use crate::input::source::{Mapping, Role};
use crate::text::{fold, nearest};

/// The header is looked for in this many rows from the top.
const TITLE_ROWS: usize = 50;
const MOST_HEADER_ROWS: usize = 6;
const MOST_LISTED_TITLES: usize = 20;

pub struct Header<'a> {
    pub rows: Vec<Record<'a>>,
    /// The row after it.
    pub end: usize,
}

impl<'a> Header<'a> {
    /// The rows that the mapping names, or else each single row from the top.
    fn candidates(sheet: &'a Sheet, mapping: &Mapping) -> Vec<Self> {
        let Some((first, last)) = mapping.header else {
            return (0..sheet.len().min(TITLE_ROWS))
                .map(|row| Self { rows: vec![sheet.record(row)], end: row + 1 })
                .collect();
        };
        let above: Vec<Record> = sheet.records(0).take_while(|record| record.line <= last).collect();
        let header = Self { end: above.len(), rows: above.into_iter().filter(|record| record.line >= first).collect() };
        Some(header).filter(|header| !header.rows.is_empty()).into_iter().collect()
    }

    /// With the rows just above, as far as their titles stand over most of the `figure_columns`.
    pub(super) fn grown(mut self, sheet: &'a Sheet, figure_columns: &[usize]) -> Self {
        while self.start() > 0 && self.rows.len() < MOST_HEADER_ROWS {
            let above = sheet.record(self.start() - 1);
            let first_titled = figure_columns.iter().position(|&column| column > 0 && !above.cell(column).is_empty());
            let line_breaks = above.cells().map(|cell| cell.matches('\n').count()).sum::<usize>();
            let last_line = above.line + sheet.delimiter.map_or(0, |_| line_breaks);
            if last_line + 1 < self.rows[0].line || first_titled.is_none_or(|first| 2 * first > figure_columns.len()) {
                break;
            }
            self.rows.insert(0, above);
        }
        self
    }

    /// Its first row.
    pub fn start(&self) -> usize {
        self.end - self.rows.len()
    }

    pub fn last(&self) -> Record<'a> {
        self.rows[self.rows.len() - 1]
    }

    pub fn width(&self) -> usize {
        self.rows.iter().map(Record::len).max().unwrap_or(0)
    }

    /// The cells above a column that are not empty, from the top.
    pub fn titles(&self, column: usize) -> impl DoubleEndedIterator<Item = &'a str> {
        self.rows.iter().map(move |row| row.cell(column)).filter(|title| !title.is_empty())
    }

    /// The columns with a title that passes the test.
    pub fn titled(&self, test: impl Fn(&str) -> bool) -> Vec<usize> {
        (0..self.width()).filter(|&column| self.rows.iter().any(|row| test(row.cell(column)))).collect()
    }

    /// What a key can call a column: its title if no other has it, or else its letters.
    pub fn name(&self, column: usize) -> String {
        let is_own = |title: &&str| self.named(title).is_ok_and(|named| named == column);
        self.titles(column).rev().find(is_own).map_or_else(|| letters(column), on_one_line)
    }

    /// For a message.
    pub fn listed_titles(&self) -> String {
        let titled = (0..self.width()).filter_map(|column| self.titles(column).next_back());
        let mut titles: Vec<String> = titled.map(|title| format!("\"{}\"", on_one_line(title))).collect();
        if titles.len() > MOST_LISTED_TITLES {
            let more = titles.split_off(MOST_LISTED_TITLES).len();
            titles.push(format!("and {more} more"));
        }
        titles.join(", ")
    }

    pub fn error(&self, message: String) -> Error {
        self.last().location().error(message)
    }

    /// By its title, or else by its letters as in a spreadsheet.
    pub fn named(&self, name: &str) -> Result<usize> {
        let is_letters = (1..=2).contains(&name.len()) && name.bytes().all(|letter| letter.is_ascii_uppercase());
        let wanted = fold(&on_one_line(name));
        match self.titled(|title| fold(&on_one_line(title)) == wanted || fold(title) == fold(name))[..] {
            [column] => Ok(column),
            [] if is_letters => Ok(name.bytes().fold(0, |number, letter| 26 * number + usize::from(letter - b'@')) - 1),
            [] => {
                let near = nearest(name, self.rows.iter().flat_map(|row| row.cells()));
                let guess = near.map_or_else(String::new, |title| format!("did you mean `{title}`? "));
                let the = if near.is_some() { "The" } else { "the" };
                let help = format!("{guess}{the} titles are {}.", self.listed_titles());
                Err(self.error(format!("there is no column \"{name}\"")).with_help(help))
            }
            _ => Err(self
                .error(format!("several columns are called \"{name}\""))
                .with_help("remove one, or name the column by its letter.")),
        }
    }

    /// How many of its titles are known ones.
    fn likeness(&self, mapping: &Mapping) -> usize {
        let is_known = |title: &str| {
            Role::ALL.iter().any(|&role| rank_of_title(title, role).is_some())
                || is_titled(title, &VALUE_TITLES)
                || mapping.columns.iter().any(|column| column.1 == title)
        };
        self.titled(is_known).len()
    }

    /// Whether it has a figure that is neither a year nor an age, among enough cells to be no title of the table.
    fn is_data(&self) -> bool {
        let is_count = |cell: &str| {
            let number = cell.trim_end_matches(".0").parse::<u32>();
            is_figure(cell) && crate::input::labels::time(cell).is_err() && !number.is_ok_and(|age| age <= 130)
        };
        self.last().filled().count() > 2 && self.last().cells().any(is_count)
    }
}

fn on_one_line(title: &str) -> String {
    title.replace("-\n", "").split_whitespace().collect::<Vec<_>>().join(" ")
}

pub fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", letters(column / 26 - 1)) }
}

/// The first header that works, or the error of the row that looks most like one.
pub fn first_fit<'a, T>(
    sheet: &'a Sheet,
    mapping: &Mapping,
    mut fit: impl FnMut(Header<'a>) -> Result<Option<T>>,
) -> Result<T> {
    // By known titles, and then by cells.
    let mut best: Option<((usize, usize), Error)> = None;
    let mut is_past_data = false;
    for header in Header::candidates(sheet, mapping) {
        let likeness = (header.likeness(mapping), header.last().filled().count());
        // A row of data can pass for a header of ages, so nothing after a likely header or after data is tried as one.
        let is_doubtful = best.as_ref().is_some_and(|(best, _)| (best.0 >= 2 || is_past_data) && likeness.0 <= best.0);
        is_past_data |= header.is_data();
        if is_doubtful && (is_past_data || best.as_ref().is_some_and(|(best, _)| best.1 >= likeness.1)) {
            continue;
        }
        match fit(header) {
            Ok(Some(found)) => return Ok(found),
            // The header goes on below, and what failed so far was not all of it.
            Ok(None) => (best, is_past_data) = (None, false),
            Err(error) if best.as_ref().is_none_or(|(best, _)| likeness > *best) => best = Some((likeness, error)),
            Err(_) => {}
        }
    }
    Err(best.map_or_else(|| sheet.location.error("the table is empty"), |best| best.1))
}
