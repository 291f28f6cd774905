//! Looking at a sheet's cells, to tell what its rows and columns are.

use std::collections::{BTreeSet, HashMap};

use super::filters::{Filters, Selection};
use crate::input::labels::{self, is_figure, is_figure_or_gap};
use crate::input::places::Places;
use crate::input::sheet::{Record, Sheet};
use crate::input::source::{Mapping, Role};
use crate::model::evidence::TableKind;

/// A sample has this many rows from the top, and as many from all over the table.
const SAMPLED_ROWS: usize = 200;

pub struct Survey<'a, 'p> {
    pub sheet: &'a Sheet,
    pub mapping: &'a Mapping,
    pub kind: TableKind,
    pub places: Places<'p>,
    /// What was chosen among the labels of further variables.
    pub chosen: &'a [Selection],
    area_matches: HashMap<usize, AreaMatches>,
}

/// How well a column's cells match the areas.
#[derive(Debug, Clone, Copy, Default)]
pub struct AreaMatches {
    pub areas: usize,
    pub share_of_rows: f64,
    pub are_codes: bool,
    /// Of the longest label that matches, if all are numbers.
    pub digits: Option<usize>,
}

/// Some rows with figures.
pub struct Sample<'a>(pub Vec<Record<'a>>);

impl<'a, 'p> Survey<'a, 'p> {
    pub fn new(
        sheet: &'a Sheet,
        mapping: &'a Mapping,
        kind: TableKind,
        places: Places<'p>,
        chosen: &'a [Selection],
    ) -> Self {
        Self { sheet, mapping, kind, places, chosen, area_matches: HashMap::new() }
    }

    /// Whether a label could be one of this role.
    pub fn fits(&mut self, role: Role, label: &str) -> bool {
        match role {
            _ if label.is_empty() => false,
            _ if self.mapping.translation(role, label).is_some() => true,
            Role::Area => self.is_area(label),
            Role::Year => labels::time(label).is_ok(),
            Role::Sex => labels::sex(label).is_ok(),
            Role::Age => labels::age(label).is_ok() || labels::age_from_date(label).is_some(),
            Role::Flow => self.kind == TableKind::Migration && labels::flow(label).is_ok(),
        }
    }

    /// As `fits`, but for totals, which fit several roles.
    pub fn shows(&mut self, role: Role, label: &str) -> bool {
        self.fits(role, label)
            && !labels::is_total(label)
            && (role != Role::Sex || !matches!(labels::sex(label), Ok(None)))
    }

    /// Also if it could be several.
    fn is_area(&mut self, label: &str) -> bool {
        !matches!(self.places.find(label), Ok(None))
    }

    pub fn sample(&self, from: usize, filters: &Filters) -> Sample<'a> {
        let sheet = self.sheet;
        let passing: Vec<usize>;
        let (count, nth): (usize, &dyn Fn(usize) -> usize) = if filters.are_set() {
            passing = (from..sheet.len()).filter(|&row| filters.pass(sheet.record(row))).collect();
            (passing.len(), &|position| passing[position])
        } else {
            (sheet.len().saturating_sub(from), &|position| from + position)
        };
        // An odd stride does not fall in step with two sexes.
        let spread = (SAMPLED_ROWS..count).step_by((count / SAMPLED_ROWS) | 1);
        let records = (0..count.min(SAMPLED_ROWS)).chain(spread).map(|position| sheet.record(nth(position)));
        Sample(records.filter(|record| record.filled().count() > 1 && record.cells().any(is_figure_or_gap)).collect())
    }

    /// From all rows, since a project may have only a few of a file's areas.
    pub fn area_matches(&mut self, column: usize) -> AreaMatches {
        if let Some(known) = self.area_matches.get(&column) {
            return *known;
        }
        let mut rows_by_label: HashMap<&str, usize> = HashMap::new();
        for label in self.sheet.records(0).map(|record| record.cell(column)).filter(|label| !label.is_empty()) {
            *rows_by_label.entry(label).or_default() += 1;
        }
        let all_rows: usize = rows_by_label.values().sum();
        rows_by_label.retain(|label, _| self.fits(Role::Area, label));
        let codes = rows_by_label.keys().filter(|label| self.places.is_code(label)).count();
        let matches = AreaMatches {
            areas: rows_by_label.len(),
            share_of_rows: rows_by_label.values().sum::<usize>() as f64 / all_rows.max(1) as f64,
            are_codes: 2 * codes > rows_by_label.len(),
            digits: rows_by_label
                .keys()
                .map(|label| is_figure(label).then_some(label.len()))
                .try_fold(0, |most, it| Some(most.max(it?))),
        };
        *self.area_matches.entry(column).or_insert(matches)
    }
}

impl<'a> Sample<'a> {
    /// Those that are not empty.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &'a str> {
        self.0.iter().map(move |record| record.cell(column)).filter(|cell| !cell.is_empty())
    }

    pub fn labels(&self, column: usize) -> BTreeSet<&'a str> {
        self.cells(column).collect()
    }

    /// Of the cells that are not empty; 0 if all are.
    pub fn share(&self, column: usize, mut test: impl FnMut(&str) -> bool) -> f64 {
        let passing: BTreeSet<&str> = self.labels(column).into_iter().filter(|label| test(label)).collect();
        self.cells(column).filter(|cell| passing.contains(cell)).count() as f64
            / self.cells(column).count().max(1) as f64
    }

    pub fn has_figures(&self, column: usize) -> bool {
        self.share(column, is_figure_or_gap) >= 0.5
    }

    /// Whether the column `other` tells what this one holds, as a name tells its code.
    pub fn follows(&self, column: usize, other: usize) -> bool {
        let mut by_other = HashMap::new();
        self.0
            .iter()
            .all(|record| *by_other.entry(record.cell(other)).or_insert(record.cell(column)) == record.cell(column))
            && by_other.len() < self.0.len()
    }
}
