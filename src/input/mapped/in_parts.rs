//! Reading a long table on all cores, with the outcome of reading it from top to bottom.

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
const PARTS_PER_THREAD: usize = 3;

/// What there is to remark may depend on the rows above. So a helper's part is kept only if it had nothing of the kind,
/// and is otherwise left to the `reader`, which takes the parts in order.
pub fn read<'a, 'r>(
    sheet: &'a Sheet,
    layout: &Layout<'a>,
    reader: &mut RecordReader<'a, 'r>,
    new_helper: impl Fn() -> RecordReader<'a, 'r> + Sync,
    errors: &mut Vec<Error>,
) -> Vec<Row> {
    let mut positions: Vec<u32> = (layout.header.end as u32..sheet.len() as u32).collect();
    if layout.filters.are_set() {
        positions.retain(|&row| layout.filters.pass(sheet.record(row as usize)));
    }
    let width = layout.values.len().max(1);
    let length =
        positions.len().div_ceil(PARTS_PER_THREAD * rayon::current_num_threads()).max(LEAST_PART.div_ceil(width));
    // rayon's own iterator, so that all cores share in touching so much new memory.
    let mut rows: Vec<Option<Row>> =
        (0..positions.len() * width).into_par_iter().with_min_len(LEAST_PART).map(|_| None).collect();
    let mut parts: Vec<Part> = (positions.chunks(length).zip(rows.chunks_mut(length * width)))
        .map(|(positions, rows)| Part { sheet, layout, positions, rows, is_read: false })
        .collect();
    if let Some((first, others)) = parts.split_first_mut() {
        let help = || parallel::change(others, 1, |_, part| part.try_to_read(&mut new_helper()));
        parallel::join(|| first.read(reader, errors), help);
    }
    for part in parts.iter_mut().skip(1) {
        if !part.is_read || errors.len() > Reading::MOST_ERRORS {
            part.rows.fill(None);
            part.read(reader, errors);
        }
    }
    // Unlike `flatten`, this keeps the memory that the rows are in.
    #[expect(clippy::filter_map_identity)]
    rows.into_iter().filter_map(|row| row).collect()
}

struct Part<'a, 'p> {
    sheet: &'a Sheet,
    layout: &'p Layout<'a>,
    /// Of its records in the sheet.
    positions: &'p [u32],
    /// A place for each cell of figures.
    rows: &'p mut [Option<Row>],
    is_read: bool,
}

impl<'a> Part<'a, '_> {
    fn records(&mut self) -> impl Iterator<Item = (Record<'a>, &mut [Option<Row>])> {
        let (sheet, width) = (self.sheet, self.layout.values.len().max(1));
        self.positions.iter().map(move |&position| sheet.record(position as usize)).zip(self.rows.chunks_mut(width))
    }

    fn read(&mut self, reader: &mut RecordReader<'a, '_>, errors: &mut Vec<Error>) {
        for (record, rows) in self.records() {
            if errors.len() > Reading::MOST_ERRORS {
                break;
            }
            errors.extend(reader.fill(record, rows).err().map(|error| error.at(&record.location())));
        }
    }

    fn try_to_read(&mut self, helper: &mut RecordReader<'a, '_>) {
        let is_read = self.records().all(|(record, rows)| helper.fill(record, rows).is_ok() && !helper.has_remarks());
        self.is_read = is_read;
    }
}
