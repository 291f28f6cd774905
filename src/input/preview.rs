//! A table's first rows, with how its columns and labels were understood.

use indexmap::IndexMap;

use super::diagnostics::Diagnostics;
use super::files::Files;
use super::format;
use super::layout::{Found, Header, Layout, Survey, letters};
use super::observations::grouped;
use super::reader::Reader;
use super::reading::Reading;
use super::row::{Place, Row};
use super::sheet::{Record, Sheet};
use super::source::{Role, TableSource};
use crate::error::{Error, Result};
use crate::model::area::AreaId;
use crate::model::evidence::{Flow, Observations, TableKind};
use crate::model::grid::{AgeRange, Period, Sex};

const FIRST_ROWS: usize = 8;
const MOST_FAULTY_ROWS: usize = 12;
const MOST_COLUMNS: usize = 250;
/// Of one column.
const MOST_LABELS: usize = 150;
const MOST_UNFOLDINGS: usize = 3;

#[derive(Default)]
pub struct Preview {
    /// Of a workbook.
    pub sheets: Vec<String>,
    /// What messages call the sheet that is shown.
    pub shown: String,
    pub is_publishers: bool,
    pub columns: Vec<Column>,
    /// From the top of the sheet, and then those that have errors.
    pub rows: Vec<Line>,
    pub row_count: usize,
    /// None unless the table could be read without errors.
    pub table: Option<Observations>,
    pub diagnostics: Diagnostics,
}

#[derive(Default)]
pub struct Column {
    /// What a key can call it.
    pub name: String,
    /// What it was read as: a role, `value` or `sum`.
    pub read_as: Option<&'static str>,
    /// Its own labels, or for figures those above it.
    pub labels: Vec<Label>,
}

pub struct Label {
    /// None in a column that is not read.
    pub role: Option<Role>,
    pub text: String,
    /// One that was read with it.
    pub figure: Option<Figure>,
}

pub struct Line {
    pub line: usize,
    pub is_header: bool,
    pub cells: Vec<String>,
    pub figures: Vec<Figure>,
}

#[derive(Clone, Copy)]
pub struct Figure {
    /// None for a former area.
    pub area: Option<AreaId>,
    pub period: Period,
    pub flow: Flow,
    pub sex: Option<Sex>,
    pub ages: AgeRange,
    pub value: f64,
}

impl Figure {
    fn of(row: &Row) -> Self {
        let area = if let Place::Area(id) = row.place { Some(id) } else { None };
        Self { area, period: row.period, flow: row.flow, sex: row.sex, ages: row.ages(), value: row.value }
    }
}

/// Without a `kind`, only the cells.
pub fn preview(kind: Option<TableKind>, source: &TableSource, reader: Reader, files: &mut Files) -> Result<Preview> {
    let sheets = format::open(source, files, &mut Diagnostics::default())?;
    let reading = kind.map(|kind| reader.file(kind, source, files));
    let sheet = shown_sheet(&sheets, source, reading.as_ref()).ok_or_else(|| Error::new("the file is empty"))?;
    let mut preview = Preview {
        sheets: sheets.iter().filter_map(|sheet| sheet.name.clone()).collect(),
        shown: sheet.location.file().into(),
        ..Preview::default()
    };
    let Some(mut reading) = reading else {
        Shown { sheet, by_line: Vec::new(), errors: &[] }.fill(&mut preview, &guessed_header(sheet, source, &[]), None);
        return Ok(preview);
    };
    describe(&mut preview, sheet, &reading, MOST_UNFOLDINGS);
    let table = grouped(reading.kind, std::mem::take(&mut reading.rows), reader, &mut reading.diagnostics);
    let table = reading.diagnostics.errors.is_empty().then_some(table);
    Ok(Preview { table, is_publishers: reading.is_publishers, diagnostics: reading.diagnostics, ..preview })
}

/// The one with the first error or the first figure, or else the one that is named, or the longest.
fn shown_sheet<'s>(sheets: &'s [Sheet], source: &TableSource, reading: Option<&Reading>) -> Option<&'s Sheet> {
    let faulty = reading.into_iter().flat_map(|it| &it.diagnostics.errors).filter_map(Error::file);
    let read = reading.and_then(|it| it.rows.first()).map(|row| row.location.file());
    let of_file = |file: &str| sheets.iter().find(|sheet| sheet.location.file() == file);
    let named =
        sheets.iter().find(|sheet| sheet.name.as_ref().is_some_and(|name| source.mapping.sheets.contains(name)));
    faulty
        .chain(read)
        .find_map(of_file)
        .or(named)
        .or(sheets.iter().max_by_key(|sheet| sheet.len()))
        .filter(|it| it.len() > 0)
}

fn describe(preview: &mut Preview, sheet: &Sheet, reading: &Reading, unfoldings: usize) {
    let mapping = &reading.source.mapping;
    let find = || Layout::find(&mut Survey::new(sheet, mapping, reading.kind, reading.places(), &[])).ok();
    let layout = match (!reading.is_publishers).then(find).flatten() {
        Some(Found::Unfolded(flat)) if unfoldings > 0 => return describe(preview, &flat, reading, unfoldings - 1),
        Some(Found::Layout(layout)) => Some(layout),
        _ => None,
    };
    let mut by_line = vec![Vec::new(); sheet.last_line() + 1];
    for row in &reading.rows {
        if let Some(line) = row.location.line().filter(|&line| row.location == sheet.location.at_line(line)) {
            by_line.get_mut(line).into_iter().for_each(|rows| rows.push(row));
        }
    }
    let (errors, guessed) = (&reading.diagnostics.errors, guessed_header(sheet, reading.source, &by_line));
    let header = layout.as_ref().map_or(&guessed, |layout| &layout.header);
    Shown { sheet, by_line, errors }.fill(preview, header, layout.as_deref());
}

/// Where no layout was found: the row that the key names, or the first that is nearly as full as any.
fn guessed_header<'a>(sheet: &'a Sheet, source: &TableSource, by_line: &[Vec<&Row>]) -> Header<'a> {
    let has_figures = |record: &Record| by_line.get(record.line).is_some_and(|rows| !rows.is_empty());
    let top = || sheet.records(0).take(50);
    let fullest = top().map(|record| record.filled().count()).max().unwrap_or(0);
    let row = match source.mapping.header {
        Some((_, last)) => sheet.records(0).position(|record| record.line >= last),
        None => top().position(|record| 2 * record.filled().count() > fullest && !has_figures(&record)),
    };
    Header { rows: vec![sheet.record(row.unwrap_or(0))], end: row.unwrap_or(0) + 1 }
}

struct Shown<'a> {
    sheet: &'a Sheet,
    /// The figures that were read.
    by_line: Vec<Vec<&'a Row>>,
    errors: &'a [Error],
}

impl Shown<'_> {
    fn rows_of(&self, record: &Record) -> &[&Row] {
        self.by_line.get(record.line).map_or(&[], Vec::as_slice)
    }

    fn fill(&self, preview: &mut Preview, header: &Header, layout: Option<&Layout>) {
        let records = self.shown_records(header);
        let width = records.iter().map(Record::len).max().unwrap_or(0).min(MOST_COLUMNS);
        let line = |record: &Record| Line {
            line: record.line,
            is_header: header.rows.iter().any(|row| row.line == record.line),
            cells: (0..width).map(|column| record.cell(column).into()).collect(),
            figures: self.rows_of(record).iter().map(|row| Figure::of(row)).collect(),
        };
        preview.rows = records.iter().map(line).collect();
        preview.row_count = self.sheet.len() - header.end;
        preview.columns = (0..width).map(|column| self.column(column, header, layout)).collect();
    }

    fn shown_records(&self, header: &Header) -> Vec<Record<'_>> {
        let in_sheet = self.errors.iter().filter(|error| error.file() == Some(self.sheet.location.file()));
        let faulty: Vec<usize> = in_sheet.filter_map(Error::line).take(MOST_FAULTY_ROWS).collect();
        let first_read = self.sheet.records(0).position(|record| !self.rows_of(&record).is_empty());
        let is_shown = |(row, record): &(usize, Record)| {
            *row < header.end + FIRST_ROWS
                || faulty.contains(&record.line)
                || first_read.is_some_and(|first| (first..first + FIRST_ROWS / 2).contains(row))
        };
        self.sheet.records(0).enumerate().filter(is_shown).map(|(_, record)| record).collect()
    }

    fn column(&self, column: usize, header: &Header, layout: Option<&Layout>) -> Column {
        let name = if column < header.width() { header.name(column) } else { letters(column) };
        let Some(layout) = layout else {
            return Column { name, read_as: None, labels: self.labels(column, None, header) };
        };
        if let Some(position) = layout.values.iter().position(|value| value.column == column) {
            return Column { name, read_as: Some("value"), labels: self.labels_above(position, layout) };
        }
        let role = Role::ALL.into_iter().find(|&role| layout.keys[role as usize] == Some(column));
        let read_as = role.map(Role::key).or(layout.summed.contains(&column).then_some("sum"));
        Column { name, read_as, labels: self.labels(column, role, header) }
    }

    /// Those that nothing was read with come first, if there are too many. A column that is not read has few or none.
    fn labels(&self, column: usize, role: Option<Role>, header: &Header) -> Vec<Label> {
        let mut labels: IndexMap<&str, Option<&Row>> = IndexMap::new();
        for record in self.sheet.records(header.end).filter(|record| !record.is_lone()) {
            let known = labels.entry(record.cell(column)).or_default();
            *known = known.or(self.rows_of(&record).first().copied());
            if role.is_none() && labels.len() > MOST_LABELS {
                return Vec::new();
            }
        }
        let mut labels: Vec<_> = labels.into_iter().filter(|(text, _)| !text.is_empty()).collect();
        if labels.len() > MOST_LABELS {
            let (unread, read): (Vec<_>, Vec<_>) = labels.into_iter().partition(|(_, row)| row.is_none());
            labels = unread.into_iter().chain(read).take(MOST_LABELS).collect();
        }
        labels.into_iter().map(|(text, row)| Label { role, text: text.into(), figure: row.map(Figure::of) }).collect()
    }

    /// A line with a figure in every column tells which came from which.
    fn labels_above(&self, position: usize, layout: &Layout) -> Vec<Label> {
        let full = self.by_line.iter().find(|rows| rows.len() == layout.values.len());
        let (figure, value) = (full.map(|rows| Figure::of(rows[position])), &layout.values[position]);
        let is_title = |text: &&str| layout.header.rows.iter().any(|row| row.cells().any(|cell| cell == *text));
        let label = |role: Role| {
            let text = value.labels[role as usize].filter(is_title)?;
            Some(Label { role: Some(role), text: text.into(), figure })
        };
        Role::ALL.into_iter().filter_map(label).collect()
    }
}
