//! Row headings that are written once, and left blank in the rows below.

use super::header::Header;
use super::keys::Keys;
use crate::input::labels::is_figure_or_gap;
use crate::input::sheet::{Record, Sheet};
use crate::input::source::Role;

/// The sheet with those blanks filled in, if it has that shape. Headings lie before the first of the `values`.
pub fn filled_down(sheet: &Sheet, header: &Header, keys: &Keys, values: &[usize]) -> Option<Sheet> {
    let width = values.iter().copied().min()?;
    let has_figures = |record: &Record| values.iter().any(|&column| is_figure_or_gap(record.cell(column)));
    let first_heading = |record: &Record| (0..width).find(|&column| !record.cell(column).is_empty());
    let body = sheet.records(header.end);
    let outermost = first_heading(&body.clone().find(|record| first_heading(record).is_some())?)?;
    let is_blank = |record: &Record| first_heading(record).is_some_and(|first| first > outermost);
    if !body.clone().take(LOOKED_AT).any(|record| is_blank(&record)) {
        return None;
    }
    let blanks: Vec<bool> = body.filter(has_figures).map(|record| is_blank(&record)).collect();
    // A blank sex or age is otherwise a total.
    let could_be_total = [Role::Sex, Role::Age, Role::Flow].iter().any(|&role| keys[role as usize] == Some(outermost));
    let is_written_twice = blanks.windows(2).any(|pair| pair == [false, false]);
    let blank_rows = blanks.iter().filter(|&&is_blank| is_blank).count();
    if blank_rows < 2 || 5 * blank_rows < 2 * blanks.len() || (could_be_total && is_written_twice) {
        return None;
    }
    let mut filled = sheet.start_of(header.end);
    let mut headings = vec![""; width];
    for record in sheet.records(header.end) {
        let mut cells: Vec<&str> = record.cells().collect();
        if let Some(first) = first_heading(&record) {
            for (column, heading) in headings.iter_mut().enumerate().skip(first) {
                *heading = record.cell(column);
            }
            cells[..first].copy_from_slice(&headings[..first]);
        }
        if has_figures(&record) || record.filled().count() > 1 || first_heading(&record).is_none() {
            filled.push(record.line, cells);
        }
    }
    Some(filled)
}

/// If no heading is blank among this many rows, there is no need to look at all.
const LOOKED_AT: usize = 20;
