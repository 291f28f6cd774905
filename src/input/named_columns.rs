//! Tables that are lists, not figures by sex and age: areas, changes and the like.

use super::labels::is_titled;
use super::layout::{Filters, Header, first_fit};
use super::sheet::{Record, Sheet};
use super::sheet_choice::choose_sheets;
use super::source::{Key, Mapping, TableSource};
use crate::error::{Location, Result};

/// A table of named text columns: the titles that each may have, ours first.
pub struct Columns<const N: usize> {
    pub titles: [&'static [&'static str]; N],
    /// So many of the first must be there.
    pub required: usize,
}

impl<const N: usize> Columns<N> {
    /// The rows of the chosen sheets, each with its place.
    pub fn list(&self, sheets: &[Sheet], source: &TableSource, title: &str) -> Result<Vec<(Location, [String; N])>> {
        let mut listed = Vec::new();
        for sheet in self.choose(sheets, source, title)? {
            let rows = self.rows(sheet, &source.mapping)?.into_iter();
            listed.extend(rows.map(|(record, cells)| (record.location(), cells.map(str::to_owned))));
        }
        Ok(listed)
    }

    /// Whether listing the table makes use of this key.
    pub fn uses(&self, key: Key) -> bool {
        match key {
            Key::Header | Key::Filter | Key::Exclude => true,
            Key::Column(name) | Key::Fixed(name) => self.titles.iter().any(|titles| titles[0] == name),
            _ => false,
        }
    }

    fn find<'a>(&self, sheet: &'a Sheet, mapping: &Mapping) -> Result<(Header<'a>, [Option<usize>; N])> {
        first_fit(sheet, mapping, |header| {
            let mut columns = [None; N];
            for (index, titles) in self.titles.iter().enumerate() {
                let titled = || {
                    titles.iter().find_map(|wanted| header.titled(|title| is_titled(title, &[wanted])).first().copied())
                };
                columns[index] = mapping.column(titles[0]).map(|name| header.named(name)).transpose()?.or_else(titled);
                if columns[index].is_none() && index < self.required && mapping.fixed_in(titles[0], sheet).is_none() {
                    let expected: Vec<&str> = self.titles[..self.required].iter().map(|titles| titles[0]).collect();
                    return Err(header.error(format!("there is no column `{}`", titles[0])).with_help(format!(
                        "the titles are {}. Title the columns {}, or name this one with columns = {{ {} = \"…\" }}.",
                        header.listed_titles(),
                        expected.join(", "),
                        titles[0]
                    )));
                }
            }
            if columns.iter().all(Option::is_none) {
                return Err(header.error(format!("there is no column `{}`", self.titles[N - 1][0])));
            }
            Ok(Some((header, columns)))
        })
    }

    pub fn choose<'a>(&self, sheets: &'a [Sheet], source: &TableSource, title: &str) -> Result<Vec<&'a Sheet>> {
        choose_sheets(sheets, source, title, |sheet| self.find(sheet, &source.mapping).is_ok())
    }

    /// Each row's cells in the order of `titles`, without repeated headers and one-cell remarks.
    pub fn rows<'a>(&self, sheet: &'a Sheet, mapping: &'a Mapping) -> Result<Vec<(Record<'a>, [&'a str; N])>> {
        let (header, columns) = self.find(sheet, mapping)?;
        let filters = Filters::new(&header, mapping)?;
        let fixed = self.titles.map(|titles| mapping.fixed_in(titles[0], sheet));
        let is_row = |record: &Record| {
            record.filled().count() > 1 && !record.cells().eq(header.rows[0].cells()) && filters.pass(*record)
        };
        let row = |record: Record<'a>| {
            if sheet.delimiter.is_some()
                && (header.width()..record.len()).any(|extra| !record.cell(extra).is_empty())
                && columns[0].is_some_and(|first| !record.cell(first).contains(' '))
            {
                let message = format!("this row has {} cells, but the header has {}", record.len(), header.width());
                return Err(record
                    .location()
                    .error(message)
                    .with_help("put quotes around a cell that holds the separator."));
            }
            let cell = |index: usize| fixed[index].or(columns[index].map(|column| record.cell(column)));
            Ok((record, std::array::from_fn(|index| cell(index).unwrap_or_default())))
        };
        sheet.records(header.end).filter(is_row).map(row).collect()
    }
}
