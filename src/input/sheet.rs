//! A delimited text file as rows of cells under a header.

use super::files::{Files, TableSource, decode};
use crate::error::{Location, Result};

pub struct Record {
    pub location: Location,
    cells: csv::StringRecord,
}

impl Record {
    pub fn cell(&self, column: Option<usize>) -> &str {
        column.and_then(|column| self.cells.get(column)).unwrap_or_default()
    }
}

pub struct Sheet {
    header: Record,
    pub records: Vec<Record>,
}

impl Sheet {
    pub fn open(source: &TableSource, files: &mut Files) -> Result<Self> {
        let file = Location::file(&source.path);
        let text = decode(&files.bytes(&source.path, &source.named_at)?, &file)?;
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .trim(csv::Trim::All)
            .from_reader(text.as_bytes());
        let mut records = Vec::new();
        for cells in reader.records() {
            let cells = cells.map_err(|cause| file.error(cause.to_string()))?;
            let (line, byte) = cells.position().map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
            // The reader counts from before the blank lines that it skipped.
            let line = line + text.bytes().skip(byte).take_while(|&byte| byte == b'\n').count();
            if cells.iter().any(|cell| !cell.is_empty()) {
                records.push(Record { location: file.at_line(line), cells });
            }
        }
        if records.is_empty() {
            return Err(file.error("the file is empty"));
        }
        let header = records.remove(0);
        if let Some(record) = records.iter().find(|record| record.cells.len() != header.cells.len()) {
            let message =
                format!("this row has {} cells, but the header has {}", record.cells.len(), header.cells.len());
            return Err(record.location.error(message));
        }
        Ok(Self { header, records })
    }

    pub fn column(&self, name: &str) -> Option<usize> {
        self.header.cells.iter().position(|title| title.eq_ignore_ascii_case(name))
    }

    pub fn require(&self, name: &str) -> Result<Option<usize>> {
        self.column(name).map(Some).ok_or_else(|| self.header.location.error(format!("there is no column `{name}`")))
    }
}
