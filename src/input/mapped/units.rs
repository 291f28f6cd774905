//! Counts that are in thousands: by the key `unit`, the row, the column's title, or the caption.

use std::collections::{HashMap, HashSet};

use super::stock_days::excerpt;
use crate::input::labels::says_thousands;
use crate::input::layout::{Layout, ValueColumn};
use crate::input::reading::Reading;
use crate::input::row::Row;
use crate::input::sheet::Record;
use crate::input::source::{Mapping, Role};
use crate::model::evidence::TableKind;
use crate::notice::{Notice, Sense};

const THOUSAND: f64 = 1000.0;

pub struct Units<'a> {
    key: Option<f64>,
    /// By column of figures: the title or caption that says thousands.
    in_titles: HashMap<usize, &'a str>,
    /// The columns that say so in some rows, each with a label that does.
    in_rows: Vec<(usize, &'a str)>,
    /// The first words that were followed.
    telling: Option<&'a str>,
}

impl<'a> Units<'a> {
    pub fn new(layout: &Layout<'a>, mapping: &Mapping, kind: TableKind) -> Self {
        let key = mapping.unit.filter(|_| kind.holds_counts()).map(f64::from);
        let mut units = Self { key, in_titles: HashMap::new(), in_rows: Vec::new(), telling: None };
        if key.is_some() || !kind.holds_counts() {
            return units;
        }
        for value in &layout.values {
            let mut titles = layout.header.titles(value.column).chain(layout.caption.titles());
            units.in_titles.extend(titles.find(|title| says_thousands(title)).map(|title| (value.column, title)));
        }
        for column in layout.spare_columns().into_iter().filter(|&column| !layout.sample.has_figures(column)) {
            let labels = layout.sample.labels(column).into_iter();
            let labels = labels.filter(|label| says_thousands(label) && !names_one_area(layout, column, label));
            units.in_rows.extend(labels.map(|label| (column, label)));
        }
        units
    }

    pub fn has_remarks(&self) -> bool {
        self.telling.is_some()
    }

    /// The people that a figure of 1 stands for.
    #[inline(always)]
    pub fn of(&mut self, record: Record, column: &ValueColumn) -> f64 {
        let in_row = self.in_rows.iter().find(|&&(column, label)| record.cell(column) == label).map(|found| found.1);
        let words = in_row.or_else(|| self.in_titles.get(&column.column).copied());
        self.telling = self.telling.or(words);
        self.key.unwrap_or(if words.is_some() { THOUSAND } else { 1.0 })
    }

    pub fn finish(self, rows: &[Row], reading: &mut Reading) {
        if rows.is_empty() {
            return;
        }
        let file = reading.source.path.clone();
        if let Some(words) = self.telling {
            reading.warn(Notice::ReadAs { file, words: excerpt(words), sense: Sense::Thousands });
        } else if self.key.is_none() && reading.kind == TableKind::Population && look_like_thousands(rows) {
            let example = rows.iter().find(|row| row.value.fract() != 0.0).unwrap_or(&rows[0]).value;
            reading.warn(Notice::FractionsOfPeople { file, example });
        }
    }
}

/// A unit serves many areas. A label that only one of several has is its name, as that of the Czech village of Tis.
fn names_one_area(layout: &Layout, column: usize, label: &str) -> bool {
    let Some(key) = layout.keys[Role::Area as usize] else { return false };
    let with_label = layout.sample.0.iter().filter(|record| record.cell(column) == label);
    let areas: HashSet<&str> = with_label.map(|record| record.cell(key)).collect();
    areas.len() == 1 && layout.sample.labels(key).len() > 1
}

/// Estimates may have fractions too, but then either more digits or larger counts.
fn look_like_thousands(rows: &[Row]) -> bool {
    let is_whole = |value: f64| (value - value.round()).abs() < 1e-6;
    rows.iter().all(|row| row.value < THOUSAND && is_whole(THOUSAND * row.value))
        && 2 * rows.iter().filter(|row| !is_whole(row.value)).count() > rows.len()
}
