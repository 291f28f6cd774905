//! A table as rows of text cells, held compactly, since there may be tens of millions.

use super::plain_text;
use super::row_starts::{RowStart, RowStarts};
use crate::error::Location;

#[derive(Debug, Clone)]
pub struct Sheet {
    pub location: Location,
    /// In a workbook.
    pub name: Option<String>,
    /// In a text file.
    pub delimiter: Option<u8>,
    /// No cell has a point or a comma. If false, it is not known.
    pub lacks_decimal_marks: bool,
    /// Each cell is followed by one byte that is no part of it, so that a plain line can be taken as it is.
    text: String,
    /// Where each cell starts in `text`, and at last where the next would.
    cell_starts: Vec<u32>,
    /// Blank rows are left out.
    rows: RowStarts,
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
            lacks_decimal_marks: false,
            text: String::with_capacity(capacity),
            cell_starts: vec![0],
            rows: RowStarts::default(),
            indents: Vec::new(),
        }
    }

    /// With the text's [`plain_text::cell_starts`].
    pub fn of_plain_text(location: Location, text: String, delimiter: u8, cell_starts: Vec<u32>) -> Self {
        let bytes = text.as_bytes();
        let mut rows = RowStarts::default();
        rows.expect_rows(memchr::memchr_iter(b'\n', bytes).count());
        for (first_cell, &start) in (0..).zip(&cell_starts[..cell_starts.len() - 1]) {
            if start == 0 || bytes[start as usize - 1] == b'\n' {
                rows.push(RowStart { line: rows.len() as u32 + 1, first_cell });
            }
        }
        let has = |mark: u8| memchr::memchr(mark, bytes).is_some();
        let lacks_decimal_marks = !has(b'.') && (delimiter == b',' || !has(b','));
        Self {
            delimiter: Some(delimiter),
            lacks_decimal_marks,
            text,
            cell_starts,
            rows,
            ..Self::new(location, None, 0)
        }
    }

    /// So that millions of cells are not moved as they come.
    pub fn reserve(&mut self, rows: usize, cells: usize) {
        self.rows.expect_rows(rows);
        self.cell_starts.reserve_exact(cells);
    }

    pub fn push(&mut self, line: usize, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        let (first, length) = (self.cell_starts.len() - 1, self.text.len());
        let (mut indent, mut is_blank) = (0, true);
        for cell in cells {
            if is_blank {
                indent = cell.as_ref().chars().take_while(|character| character.is_whitespace()).count();
            }
            let cell = cleaned(cell.as_ref());
            is_blank &= cell.is_empty();
            self.text += cell;
            self.text.push(',');
            self.cell_starts.push(self.text.len() as u32);
        }
        if is_blank {
            self.cell_starts.truncate(first + 1);
            self.text.truncate(length);
        } else {
            self.rows.push(RowStart { line: line as u32, first_cell: first as u32 });
            self.indents.extend((indent > 0).then_some((first as u32, indent as u32)));
        }
    }

    /// As [`push`](Self::push), if the line has nothing to clean. Returns whether it did.
    pub fn push_plain(&mut self, line: usize, cells: &str, delimiter: u8) -> bool {
        let is_plain = |byte: u8| byte == delimiter || plain_text::is_plain(byte);
        let starts_with_cell = cells.bytes().next().is_some_and(|first| first != delimiter);
        // Without stopping at the first fault, many bytes are tested at once.
        if !(delimiter.is_ascii() && starts_with_cell && cells.bytes().fold(true, |all, byte| all & is_plain(byte))) {
            return false;
        }
        self.rows.push(RowStart { line: line as u32, first_cell: self.cell_starts.len() as u32 - 1 });
        for (after, byte) in (self.text.len() as u32 + 1..).zip(cells.bytes()) {
            if byte == delimiter {
                self.cell_starts.push(after);
            }
        }
        self.text += cells;
        self.text.push(',');
        self.cell_starts.push(self.text.len() as u32);
        true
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
        let last_of_table = (0..self.len()).rev().find(|&row| !self.record(row).is_lone());
        self.records(last_of_table.map_or(self.len(), |row| row + 1))
    }

    pub fn last_line(&self) -> usize {
        self.len().checked_sub(1).map_or(0, |last| self.record(last).line)
    }

    /// Tells sheets with other cells apart.
    pub fn fingerprint(&self) -> Vec<u8> {
        let cells = self.records(0).flat_map(Record::cells).flat_map(str::bytes);
        let starts =
            (0..).zip(&self.cell_starts).flat_map(|(cells_before, start)| (start - cells_before).to_le_bytes());
        cells.chain(starts).collect()
    }

    #[inline]
    pub fn record(&self, row: usize) -> Record<'_> {
        let RowStart { line, first_cell } = self.rows.get(row).expect("the row is in the sheet");
        let last = self.rows.get(row + 1).map_or(self.cell_starts.len() - 1, |next| next.first_cell as usize);
        Record { sheet: self, starts: &self.cell_starts[first_cell as usize..=last], first_cell, line: line as usize }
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
    #[inline]
    pub fn cell(&self, column: usize) -> &'a str {
        self.starts.get(column..column + 2).map_or("", |ends| &self.sheet.text[ends[0] as usize..ends[1] as usize - 1])
    }

    pub fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.len()).map(move |column| self.cell(column))
    }

    /// The cells that are not empty.
    pub fn filled(self) -> impl Iterator<Item = &'a str> + Clone {
        self.cells().filter(|cell| !cell.is_empty())
    }

    /// Whether both have the same cells in the first so many columns, of which they must have more.
    #[inline(always)]
    pub fn starts_like(&self, other: &Self, columns: usize) -> bool {
        let text = |it: &Self| &it.sheet.text.as_bytes()[it.starts[0] as usize..it.starts[columns] as usize];
        let ends_alike = |column: usize| self.starts[column] - self.starts[0] == other.starts[column] - other.starts[0];
        text(self) == text(other) && (1..columns).all(ends_alike)
    }

    /// Whether at most one cell is filled.
    pub fn is_lone(&self) -> bool {
        self.starts.array_windows().filter(|[start, next]| next - start > 1).nth(1).is_none()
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
