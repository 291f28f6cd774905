//! Reading a sheet from its layout to its rows.

use super::records::RecordReader;
use super::{further, in_parts, remarks, summed};
use crate::error::{Error, Result};
use crate::input::completion;
use crate::input::figures::Figures;
use crate::input::labels::NumberStyle;
use crate::input::layout::{Found, Layout, Selection, Survey};
use crate::input::reading::Reading;
use crate::input::sheet::Sheet;
use crate::input::source::Mapping;
use crate::model::evidence::TableKind;
use crate::notice::Notice;

/// Blank headings are filled in, and nested ones then written out.
const MOST_UNFOLDINGS: usize = 3;

/// Whether the sheet has a table that could be read.
pub fn fits(sheet: &Sheet, reading: &Reading) -> bool {
    Layout::find(&mut Survey::new(sheet, &reading.source.mapping, reading.kind, reading.places(), &[])).is_ok()
}

pub fn read(sheet: &Sheet, mapping: &Mapping, reading: &mut Reading) -> Result<()> {
    remarks::on_keys(reading);
    let (mut unfolded, mut unfoldings) = (None, 0);
    let mut chosen: Vec<Selection> = Vec::new();
    loop {
        let sheet = unfolded.as_ref().unwrap_or(sheet);
        match Layout::find(&mut Survey::new(sheet, mapping, reading.kind, reading.places(), &chosen))? {
            Found::Unfolded(_) if unfoldings == MOST_UNFOLDINGS => {
                return Err(sheet
                    .location
                    .error("the headings of the rows are nested too deeply")
                    .with_help("give each its own column."));
            }
            Found::Unfolded(flat) => (unfolded, unfoldings) = (Some(flat), unfoldings + 1),
            Found::Layout(layout) => match read_rows(sheet, &layout, mapping, reading)? {
                Some(selection) if !chosen.contains(&selection) => {
                    drop(layout);
                    chosen.push(selection);
                }
                _ => {
                    remarks::on_layout(sheet, &layout, &chosen, reading);
                    return Ok(());
                }
            },
        }
    }
}

/// Adds the rows to the reading, unless some must first be chosen.
fn read_rows<'a>(
    sheet: &'a Sheet,
    layout: &'a Layout<'a>,
    mapping: &'a Mapping,
    reading: &mut Reading,
) -> Result<Option<Selection>> {
    let kind = reading.kind;
    let records = sheet.records(layout.header.end).filter(|&record| layout.filters.pass(record));
    let cells = records.clone().flat_map(|record| layout.values.iter().map(move |value| record.cell(value.column)));
    let figures = Figures::new(mapping, || match sheet.lacks_decimal_marks {
        true => NumberStyle::with_decimal('.'),
        false => NumberStyle::detect(cells, kind.holds_counts(), sheet.delimiter == Some(b';')),
    });
    let new_reader = || RecordReader::new(sheet, layout, mapping, figures.clone(), reading);
    let (mut reader, mut errors) = (new_reader(), Vec::new());
    // Most tables have nothing that could tell two rows of the same people apart.
    let is_plain = layout.spare_columns().is_empty() && layout.summed.is_empty() && mapping.labels.is_empty();
    let mut rows = if is_plain {
        in_parts::read(sheet, layout, &mut reader, new_reader, &mut errors)
    } else {
        let mut entries = Vec::new();
        for record in records {
            let outcome = layout.values.iter().try_for_each(|column| {
                let row = reader.row(record, column)?;
                entries.extend(row.map(|row| (reader.summand(row, record, column), record)));
                Ok(())
            });
            errors.extend(outcome.err().map(|error: Error| error.at(&record.location())));
            if errors.len() > Reading::MOST_ERRORS {
                break;
            }
        }
        if let Some(selection) = further::choose(&entries, layout, kind)? {
            return Ok(Some(selection));
        }
        summed::rows(entries.into_iter().map(|(summand, _)| summand).collect(), layout, reading)?
    };
    let cases = if kind == TableKind::Population { completion::drop_incomplete_history(&mut rows) } else { 0 };
    if cases > 0 {
        reading.warn(Notice::IncompleteAges { file: reading.source.path.clone(), cases });
    }
    if reader.figures.has_missing() {
        completion::drop_missing(&mut rows);
    }
    for error in errors {
        reading.go_on(Err(error));
    }
    let outcome = remarks::on_rows(sheet, &mut reader, reading);
    reader.units.finish(&rows, reading);
    reader.days.finish(&mut rows, reading);
    if reading.rows.is_empty() {
        reading.rows = rows
    } else {
        reading.rows.append(&mut rows)
    }
    outcome.map(|()| None)
}
