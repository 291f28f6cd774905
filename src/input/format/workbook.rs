//! Workbooks: xlsx, xls and ods.

use std::io::Cursor;

use calamine::{Data, Reader};

use crate::error::{Error, Location, Result};
use crate::input::sheet::{Sheet, number_cell};

pub fn sheets(bytes: &[u8], file: &Location) -> Result<Vec<Sheet>> {
    let failed = |cause: calamine::Error| Error::new(format!("cannot read the workbook: {cause}"));
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(failed)?;
    let names = workbook.sheet_names();
    let read = |name: String| {
        let range = workbook.worksheet_range(&name).map_err(failed)?;
        let (top, left) = range.start().map_or((0, 0), |(row, column)| (row as usize, column as usize));
        let mut sheet = Sheet::new(Location::in_file(format!("{file}, sheet \"{name}\"")), Some(name), 0);
        for (line, cells) in (top + 1..).zip(range.rows()) {
            sheet.push(line, std::iter::repeat_n(String::new(), left).chain(cells.iter().map(text)));
        }
        Ok(sheet)
    };
    names.into_iter().map(read).collect()
}

fn text(cell: &Data) -> String {
    match cell {
        Data::Float(number) => number_cell(*number),
        Data::DateTime(date) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
        other => other.to_string(),
    }
}
