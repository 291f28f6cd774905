//! Reading a long table on all cores, with the outcome of reading it from top to bottom.

use std::ops::Range;

use rayon::prelude::*;

use super::records::RecordReader;
use crate::error::Error;
use crate::input::layout::Layout;
use crate::input::reading::Reading;
use crate::input::row::Row;
use crate::input::sheet::{Record, Sheet};
use crate::parallel;

/// Fewer cells are not worth another reader.
const LEAST_PART: usize = 20_000;
/// So that none is left alone with much at the end.
const PARTS_PER_THREAD: usize = 8;

/// What there is to remark may depend on the rows above. So a helper's part is kept only if it had nothing of the kind,
/// and is otherwise left to the `reader`, which takes the parts in order.
pub fn read<'a, 'r>(
    sheet: &'a Sheet,
    layout: &Layout<'a>,
    reader: &mut RecordReader<'a, 'r>,
    new_helper: impl Fn() -> RecordReader<'a, 'r> + Sync,
    errors: &mut Vec<Error>,
) -> Vec<Row> {
    let (all, width) = (layout.header.end..sheet.len(), layout.values.len().max(1));
    let chosen: Option<Vec<u32>> = (layout.filters.are_set())
        .then(|| all.clone().filter(|&row| layout.filters.pass(sheet.record(row))).map(|row| row as u32).collect());
    let records = Records { sheet, first: all.start, chosen: chosen.as_deref() };
    let count = chosen.as_ref().map_or(all.len(), Vec::len);
    let length = count.div_ceil(PARTS_PER_THREAD * rayon::current_num_threads()).max(LEAST_PART.div_ceil(width));
    // rayon's own iterator, so that all cores share in touching so much new memory.
    let blank = |_| Row::blank(sheet.location.clone());
    let mut rows: Vec<Row> = (0..count * width).into_par_iter().with_min_len(LEAST_PART).map(blank).collect();
    let mut parts: Vec<Part> = ((0..).step_by(length).zip(rows.chunks_mut(length * width)))
        .map(|(start, rows)| Part { records, span: start..start + rows.len() / width, rows, filled: None })
        .collect();
    if let Some((first, others)) = parts.split_first_mut() {
        let help = || parallel::change(others, 1, |_, part| part.try_to_read(&mut new_helper()));
        parallel::join(|| first.read(reader, errors), help);
    }
    for part in parts.iter_mut().skip(1) {
        if part.filled.is_none() || errors.len() > Reading::MOST_ERRORS {
            part.read(reader, errors);
        }
    }
    let filled: Vec<usize> = parts.iter().map(|part| part.filled.unwrap_or(0)).collect();
    close_gaps(&mut rows, length * width, &filled);
    rows
}

/// Keeps so many at the start of each stretch of this length.
fn close_gaps<T: Clone>(items: &mut Vec<T>, length: usize, kept: &[usize]) {
    let mut end = 0;
    for (start, &count) in (0..).step_by(length).zip(kept) {
        if end < start {
            (0..count).for_each(|nth| items[end + nth] = items[start + nth].clone());
        }
        end += count;
    }
    items.truncate(end);
}

/// Those that are to be read.
#[derive(Clone, Copy)]
struct Records<'a, 'p> {
    sheet: &'a Sheet,
    /// The first below the header.
    first: usize,
    /// Their positions, if it is not all from there on.
    chosen: Option<&'p [u32]>,
}

impl<'a> Records<'a, '_> {
    #[inline]
    fn nth(self, nth: usize) -> Record<'a> {
        self.sheet.record(self.chosen.map_or(self.first + nth, |chosen| chosen[nth] as usize))
    }
}

struct Part<'a, 'p> {
    records: Records<'a, 'p>,
    /// Which of them.
    span: Range<usize>,
    /// A place for each cell of figures.
    rows: &'p mut [Row],
    /// How many of the places, once it has been read.
    filled: Option<usize>,
}

impl<'a> Part<'a, '_> {
    fn read(&mut self, reader: &mut RecordReader<'a, '_>, errors: &mut Vec<Error>) {
        let mut filled = 0;
        for record in self.span.clone().map(|nth| self.records.nth(nth)) {
            if errors.len() > Reading::MOST_ERRORS {
                break;
            }
            if let Err(error) = reader.read(record, |row| put(self.rows, &mut filled, row)) {
                errors.push(error.at(&record.location()));
            }
        }
        self.filled = Some(filled);
    }

    fn try_to_read(&mut self, helper: &mut RecordReader<'a, '_>) {
        let mut filled = 0;
        for record in self.span.clone().map(|nth| self.records.nth(nth)) {
            if helper.read(record, |row| put(self.rows, &mut filled, row)).is_err() || helper.has_remarks() {
                return;
            }
        }
        self.filled = Some(filled);
    }
}

#[inline(always)]
fn put(rows: &mut [Row], filled: &mut usize, row: Row) {
    rows[*filled] = row;
    *filled += 1;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_filled_start_of_each_part_is_kept() {
        let mut items: Vec<u8> = (0..14).collect();
        close_gaps(&mut items, 3, &[3, 2, 0, 3, 1]);
        assert_eq!(items, [0, 1, 2, 3, 4, 9, 10, 11, 12]);
    }
}
