//! CZSO's workbooks of municipalities since 1971: a row for each year, with stocks, events and changes of territory.

use crate::error::Result;
use crate::input::labels::is_titled;
use crate::input::mapped;
use crate::input::reading::Reading;
use crate::input::row::Place;
use crate::input::sheet::{Record, Sheet};
use crate::input::source::Mapping;
use crate::model::evidence::TableKind;
use crate::model::grid::Year;

struct Columns {
    year: usize,
    code: usize,
    /// Within the year. A change at its end shows as a difference between 31 December and 1 January.
    change: usize,
}

impl Columns {
    fn of(header: Record) -> Option<Self> {
        let column = |title: &str| header.cells().position(|cell| is_titled(cell, &[title]));
        column("stav 31 12")?;
        Some(Self { year: column("rok")?, code: column("cislo obce")?, change: column("uzemni zmena 1")? })
    }
}

pub fn read(sheet: &Sheet, reading: &mut Reading) -> Result<bool> {
    let Some(columns) = Columns::of(sheet.record(0)) else { return Ok(false) };
    let (given, is_population) = (&reading.source.mapping, reading.kind == TableKind::Population);
    // A dash is no event, but in a stock it is a municipality that did not exist.
    let mapping = Mapping { dash_is_zero: given.dash_is_zero.or(Some(!is_population)), ..given.clone() };
    mapped::read(sheet, &mapping, reading)?;
    let mut places = reading.places();
    for record in sheet
        .records(1)
        .filter(|record| is_population && record.cell(columns.change).parse::<f64>().is_ok_and(|it| it != 0.0))
    {
        if let (Ok(Some(Place::Area(area))), Ok(year)) =
            (places.find(record.cell(columns.code)), record.cell(columns.year).parse::<Year>())
        {
            reading.imply_break(area, year + 1);
        }
    }
    Ok(true)
}
