//! A table as rows of text cells, held compactly, since there may be tens of millions.

use crate::error::Location;

#[derive(Debug, Clone)]
pub struct Sheet {
    pub location: Location,
    /// In a workbook.
    pub name: Option<String>,
    /// In a text file.
    pub delimiter: Option<u8>,
    text: String,
    /// Where each cell starts in `text`, and at last where it ends.
    cell_starts: Vec<u32>,
    /// Each row's line and first cell. Blank rows are left out.
    rows: Vec<(u32, u32)>,
    /// The first cell of each row that starts with spaces, and how many.
    indents: Vec<(u32, u32)>,
}

#[derive(Clone, Copy)]
pub struct Record<'a> {
    sheet: &'a Sheet,
    starts: &'a [u32],
    first_cell: u32,
    pub line: usize,
}

impl Sheet {
    pub fn new(location: Location, name: Option<String>, capacity: usize) -> Self {
        Self {
            location,
            name,
            delimiter: None,
            text: String::with_capacity(capacity),
            cell_starts: vec![0],
            rows: Vec::new(),
            indents: Vec::new(),
        }
    }

    pub fn push(&mut self, line: usize, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        let (first, length) = (self.cell_starts.len() - 1, self.text.len());
        let mut indent = 0;
        for cell in cells {
            if self.text.len() == length {
                indent = cell.as_ref().chars().take_while(|character| character.is_whitespace()).count();
            }
            self.text += cleaned(cell.as_ref());
            self.cell_starts.push(self.text.len() as u32);
        }
        if self.text.len() > length {
            self.rows.push((line as u32, first as u32));
            self.indents.extend((indent > 0).then_some((first as u32, indent as u32)));
        } else {
            self.cell_starts.truncate(first + 1)
        }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn bytes(&self) -> usize {
        self.text.len() + size_of_val(&self.cell_starts[..])
    }

    /// A sheet with the first so many rows of this one.
    pub fn start_of(&self, rows: usize) -> Self {
        let mut start = Self { delimiter: self.delimiter, ..Self::new(self.location.clone(), self.name.clone(), 0) };
        self.records(0).take(rows).for_each(|record| start.push(record.line, record.cells()));
        start
    }

    /// The last rows, as far as they have just one cell.
    pub fn notes(&self) -> impl Iterator<Item = Record<'_>> {
        let last_of_table = (0..self.len()).rev().find(|&row| self.record(row).filled().nth(1).is_some());
        self.records(last_of_table.map_or(self.len(), |row| row + 1))
    }

    pub fn last_line(&self) -> usize {
        self.rows.last().map_or(0, |&(line, _)| line as usize)
    }

    /// Tells sheets with other cells apart.
    pub fn fingerprint(&self) -> Vec<u8> {
        self.text.bytes().chain(self.cell_starts.iter().flat_map(|start| start.to_le_bytes())).collect()
    }

    pub fn record(&self, row: usize) -> Record<'_> {
        let (line, first) = self.rows[row];
        let last = self.rows.get(row + 1).map_or(self.cell_starts.len() - 1, |next| next.1 as usize);
        Record { sheet: self, starts: &self.cell_starts[first as usize..=last], first_cell: first, line: line as usize }
    }

    pub fn records(&self, from: usize) -> impl Iterator<Item = Record<'_>> + Clone {
        (from..self.len()).map(|row| self.record(row))
    }
}

/// Without spaces or invisible marks around it, and without the `="…"` or `'` that keep a spreadsheet's cell text.
fn cleaned(cell: &str) -> &str {
    let plain = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_alphanumeric);
    if plain(cell.as_bytes().first()) && plain(cell.as_bytes().last()) {
        return cell;
    }
    let cell = cell.trim_matches(|character: char| {
        character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{1a}')
    });
    let guarded = cell.strip_prefix('\'').filter(|rest| rest.starts_with(|first: char| first.is_ascii_digit()));
    cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).or(guarded).unwrap_or(cell)
}

/// A real number as a cell. The exponent keeps its point from being taken for a thousands separator.
pub fn number_cell(number: f64) -> String {
    if number.fract() == 0.0 && number.abs() < 1e15 { number.to_string() } else { format!("{number:e}") }
}

impl<'a> Record<'a> {
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Empty beyond the end of the row.
    pub fn cell(&self, column: usize) -> &'a str {
        self.starts.get(column..column + 2).map_or("", |ends| &self.sheet.text[ends[0] as usize..ends[1] as usize])
    }

    pub fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.len()).map(move |column| self.cell(column))
    }

    /// The cells that are not empty.
    pub fn filled(self) -> impl Iterator<Item = &'a str> + Clone {
        self.cells().filter(|cell| !cell.is_empty())
    }

    /// The spaces before its first text.
    pub fn indent(&self) -> usize {
        let indents = &self.sheet.indents;
        indents.binary_search_by_key(&self.first_cell, |it| it.0).map_or(0, |found| indents[found].1 as usize)
    }

    /// The first column with one of these titles, in any letter case.
    pub fn column(&self, titles: &[&str]) -> Option<usize> {
        titles.iter().find_map(|title| self.cells().position(|cell| cell.eq_ignore_ascii_case(title)))
    }

    pub fn location(&self) -> Location {
        self.sheet.location.at_line(self.line)
    }
}
