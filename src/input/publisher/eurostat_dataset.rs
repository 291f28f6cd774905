//! The layout of Eurostat's files: TSV in the dialects from before and after 2023, and SDMX-CSV.

use std::collections::BTreeSet;

use crate::error::Result;
use crate::input::row::Place;
use crate::input::sheet::{Record, Sheet};
use crate::input::source::TableSource;
use crate::text::{some_of, suggest};

/// Where a further dimension has several values, these are the ones that mean everybody, as counts, by completed age.
const DEFAULTS: [&str; 10] =
    ["TOTAL", "T", "NR", "YR", "A", "COMPLET", "Total", "Number", "Year", "Age in completed years"];
const NO_DIMENSIONS: [&str; 4] = ["DATAFLOW", "STRUCTURE", "STRUCTURE_ID", "STRUCTURE_NAME"];
pub const OWN_DIMENSIONS: [&str; 3] = ["geo", "sex", "age"];

/// The layout of a dataset: its dimensions, and where its figures are.
pub struct Dataset<'a> {
    pub sheet: &'a Sheet,
    /// With their columns in SDMX-CSV; in TSV, their places within the first cell.
    dimensions: Vec<(String, usize)>,
    /// The columns of time, value and flag in SDMX-CSV.
    long: Option<(usize, usize, Option<usize>)>,
}

pub struct Figure<'a> {
    pub time: &'a str,
    pub value: &'a str,
    pub flags: &'a str,
}

/// SDMX-CSV may follow a code with its label: "CZ:Czechia".
fn code(cell: &str) -> &str {
    cell.split(':').next().unwrap_or(cell).trim()
}

impl<'a> Dataset<'a> {
    pub fn of(sheet: &'a Sheet) -> Option<Self> {
        let header = sheet.record(0);
        let (dimensions, long): (Vec<_>, _) = if let Some((packed, _)) = header.cell(0).split_once('\\') {
            (packed.split(',').map(str::to_lowercase).zip(0..).collect(), None)
        } else {
            let column = |title: &str| header.cells().position(|cell| code(cell).eq_ignore_ascii_case(title));
            let (time, value) = (column("TIME_PERIOD")?, column("OBS_VALUE")?);
            // Where codes have their labels beside them, only the codes' titles are in small letters.
            let has_small_titles = header.cells().any(|title| code(title) == "geo");
            let is_dimension = |(title, _): &(&str, usize)| {
                let is_letter =
                    |byte: u8| byte.is_ascii_lowercase() || (byte.is_ascii_uppercase() && !has_small_titles);
                title.bytes().all(|byte| is_letter(byte) || byte.is_ascii_digit() || byte == b'_')
                    && !NO_DIMENSIONS.contains(title)
            };
            (
                header
                    .cells()
                    .map(code)
                    .zip(0..time)
                    .filter(is_dimension)
                    .map(|(title, column)| (title.to_lowercase(), column))
                    .collect(),
                Some((time, value, column("OBS_FLAG"))),
            )
        };
        dimensions.iter().any(|dimension| dimension.0 == "geo").then_some(Self { sheet, dimensions, long })
    }

    /// Empty if the dataset has no such dimension.
    pub fn label(&self, record: Record<'a>, name: &str) -> &'a str {
        let Some(&(_, position)) = self.dimensions.iter().find(|dimension| dimension.0.eq_ignore_ascii_case(name))
        else {
            return "";
        };
        if self.long.is_some() {
            code(record.cell(position))
        } else {
            record.cell(0).split(',').nth(position).unwrap_or_default()
        }
    }

    pub fn figures(&self, record: Record<'a>) -> Vec<Figure<'a>> {
        if let Some((time, value, flag)) = self.long {
            return vec![Figure {
                time: code(record.cell(time)),
                value: Some(record.cell(value)).filter(|value| *value != "NaN").unwrap_or_default(),
                flags: flag.map_or("", |flag| code(record.cell(flag))),
            }];
        }
        let figure = |(time, cell): (&'a str, &'a str)| {
            let cell = if cell.starts_with("NaN") { "" } else { cell };
            let (value, flags) = cell.split_at(
                cell.find(|character: char| character == ' ' || character.is_ascii_lowercase()).unwrap_or(cell.len()),
            );
            Figure { time, value, flags: flags.trim() }
        };
        self.sheet.record(0).cells().zip(record.cells()).skip(1).map(figure).collect()
    }

    /// For each further dimension, the values that are kept.
    pub fn selection(
        &'a self,
        records: &[(Record<'a>, Place)],
        source: &'a TableSource,
    ) -> Result<Vec<(&'a str, Vec<&'a str>)>> {
        let names: Vec<&str> = self.dimensions.iter().map(|dimension| dimension.0.as_str()).collect();
        let mut selection = Vec::new();
        let mapping = &source.mapping;
        for name in mapping.filter.iter().chain(&mapping.exclude).map(|(name, _)| name).chain(&mapping.sum) {
            if !names.iter().any(|known| known.eq_ignore_ascii_case(name)) {
                return Err(source
                    .named_at
                    .error(format!("{} has no dimension \"{name}\"", source.path))
                    .with_help(suggest(name, &names)));
            }
        }
        for (name, kept) in &mapping.filter {
            selection.push((name.as_str(), kept.iter().map(String::as_str).collect()));
        }
        for name in names.into_iter().filter(|name| {
            let mut named = mapping.filter.iter().map(|filter| &filter.0).chain(&mapping.sum);
            !OWN_DIMENSIONS.contains(name) && !named.any(|it| it.eq_ignore_ascii_case(name))
        }) {
            let values: BTreeSet<&str> = records.iter().map(|&(record, _)| self.label(record, name)).collect();
            match DEFAULTS.iter().find(|default| values.contains(**default)) {
                Some(default) => selection.push((name, vec![*default])),
                None if values.len() <= 1 && (name != "unit" || values.is_empty()) => {}
                None => {
                    let help = format!(
                        "choose with {{ path = \"…\", filter = {{ {name} = \"…\" }} }}, or add them up with sum = [\"{name}\"]."
                    );
                    return Err(self
                        .sheet
                        .location
                        .error(format!("the dimension `{name}` has no total or plain count among {}", some_of(values)))
                        .with_help(help));
                }
            }
        }
        Ok(selection)
    }
}
