//! The rows that the keys `filter` and `exclude` leave.

use super::header::Header;
use crate::error::Result;
use crate::input::sheet::{Record, Sheet, number_cell};
use crate::input::source::{Mapping, TableSource};
use crate::notice::{Idle, Notice};
use crate::warning::Warning;

/// A column, and some of its labels.
pub type Selection = (usize, Vec<String>);

#[derive(Default)]
pub struct Filters {
    pub kept: Vec<Selection>,
    excluded: Vec<Selection>,
}

impl Filters {
    pub fn new(header: &Header, mapping: &Mapping) -> Result<Self> {
        let selections = |by_name: &[(String, Vec<String>)]| {
            by_name.iter().map(|(name, labels)| Ok((header.named(name)?, labels.clone()))).collect::<Result<_>>()
        };
        Ok(Self { kept: selections(&mapping.filter)?, excluded: selections(&mapping.exclude)? })
    }

    pub fn pass(&self, record: Record) -> bool {
        let selects = |(column, labels): &Selection| labels.iter().any(|label| is_label(label, record.cell(*column)));
        self.kept.iter().all(selects) && !self.excluded.iter().any(selects)
    }

    pub fn are_set(&self) -> bool {
        !(self.kept.is_empty() && self.excluded.is_empty())
    }

    pub fn excludes_in(&self, column: usize) -> bool {
        self.excluded.iter().any(|selection| selection.0 == column)
    }

    pub fn uses(&self, column: usize) -> bool {
        self.kept.iter().chain(&self.excluded).any(|selection| selection.0 == column)
    }

    /// A mistyped label would leave in what was to be left out, or the other way round.
    pub fn idle_labels(&self, sheet: &Sheet, source: &TableSource) -> Vec<Warning> {
        let mut warnings = Vec::new();
        let mapping = &source.mapping;
        for (key, named, selections) in
            [("filter", &mapping.filter, &self.kept), ("exclude", &mapping.exclude, &self.excluded)]
        {
            for ((name, _), (column, labels)) in named.iter().zip(selections) {
                let is_absent = |label: &&String| !sheet.records(0).any(|record| is_label(label, record.cell(*column)));
                warnings.extend(labels.iter().filter(is_absent).map(|label| {
                    let key = format!("{key}.{name} = \"{label}\"");
                    Warning::new(Notice::UnusedKey { location: source.named_at.clone(), key, why: Idle::NoSuchLabel })
                }));
            }
        }
        warnings
    }
}

fn is_label(label: &str, cell: &str) -> bool {
    // A workbook's or a data frame's 1.5 is held with an exponent.
    let is_same_number = || cell.contains('e') && label.parse().is_ok_and(|number| number_cell(number) == cell);
    label.eq_ignore_ascii_case(cell)
        || (!cell.is_ascii() && label.to_lowercase() == cell.to_lowercase())
        || is_same_number()
}
