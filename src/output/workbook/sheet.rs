//! What all sheets share.

use rust_xlsxwriter::{Format, Worksheet, XlsxError};

/// Excel's limit for one cell.
const LONGEST_TEXT: usize = 32_767;

pub type Outcome<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

pub fn within_limit(text: &str) -> &str {
    &text[..text.floor_char_boundary(LONGEST_TEXT)]
}

/// A sheet that is filled a row at a time.
pub struct Sheet {
    pub cells: Worksheet,
    pub row: u32,
}

impl Sheet {
    pub fn new(name: &str, widths: &[f64]) -> Result<Self, XlsxError> {
        let mut cells = Worksheet::new();
        cells.set_name(name)?;
        for (column, width) in (0..).zip(widths) {
            cells.set_column_width(column, *width)?;
        }
        Ok(Self { cells, row: 0 })
    }

    pub fn texts(
        &mut self,
        texts: impl IntoIterator<Item = impl AsRef<str>>,
        format: &Format,
    ) -> Result<(), XlsxError> {
        for (column, text) in (0..).zip(texts) {
            let text = text.as_ref();
            self.cells.write_string_with_format(self.row, column, within_limit(text), format)?;
        }
        self.row += 1;
        Ok(())
    }

    pub fn header(&mut self, titles: impl IntoIterator<Item = impl AsRef<str>>) -> Result<(), XlsxError> {
        self.texts(titles, &Format::new().set_bold().set_text_wrap().set_background_color("#e4ebf2"))
    }

    /// Keeps the header in sight, with a filter on each column.
    pub fn into_table(mut self, header_row: u32, columns: usize) -> Outcome<Worksheet> {
        self.cells.set_freeze_panes(header_row + 1, 0)?.autofilter(header_row, 0, self.row - 1, columns as u16 - 1)?;
        Ok(self.cells)
    }
}

pub fn number_format(decimals: usize) -> Format {
    Format::new().set_num_format(if decimals == 0 { "#,##0".into() } else { format!("#,##0.{}", "0".repeat(decimals)) })
}
