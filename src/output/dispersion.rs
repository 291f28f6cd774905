//! `dispersion.csv`: how far the areas of each level differ, each counting once.

use super::folder::Folder;
use super::names::csv_text;
use super::selection::Selection;
use super::table_files::{Block, csv_row};
use crate::error::Result;
use crate::model::indicator::{Indicator, Scale};
use crate::model::numeric::ratio;
use crate::results::Results;

const HEADER: &str =
    "scenario,level,year,indicator,areas,mean,minimum,maximum,range,standard_deviation,coefficient_of_variation";

/// Gathered from the rows of `indicators.csv` as they are written.
pub struct Dispersion<'a> {
    results: &'a Results,
    selection: &'a Selection<'a>,
    /// The positions of the indicators that are numbers in their own right.
    indicators: Vec<usize>,
    /// By scenario and level, then by date and indicator.
    spreads: Vec<Vec<Vec<Spread>>>,
}

/// Sums are taken about the first value, so that a small spread about a large mean keeps its digits.
#[derive(Clone, Copy, Default)]
struct Spread {
    count: u32,
    first: f64,
    sum: f64,
    squares: f64,
    least: f64,
    most: f64,
}

impl Spread {
    fn add(&mut self, value: f64) {
        if self.count == 0 {
            (self.first, self.least, self.most) = (value, value, value);
        }
        self.count += 1;
        self.sum += value - self.first;
        self.squares += (value - self.first).powi(2);
        // Quicker than `min` and `max`, which must look out for NaN.
        self.least = if value < self.least { value } else { self.least };
        self.most = if value > self.most { value } else { self.most };
    }

    fn cells(self, indicator: &Indicator) -> [Option<f64>; 6] {
        let count = f64::from(self.count);
        let mean = self.first + self.sum / count;
        let deviation = (self.squares / count - (self.sum / count).powi(2)).max(0.0).sqrt();
        // About a mean that may be zero, a relative spread says nothing.
        let variation = ratio(100.0 * deviation, mean).filter(|_| matches!(indicator.scale, Scale::Sequential));
        [Some(mean), Some(self.least), Some(self.most), Some(self.most - self.least), Some(deviation), variation]
    }
}

impl<'a> Dispersion<'a> {
    pub fn new(results: &'a Results, selection: &'a Selection<'a>) -> Self {
        let all = &results.table.indicators;
        let indicators: Vec<usize> =
            (0..all.len()).filter(|&it| !all[it].is_category() && !all[it].is_about_intervals()).collect();
        let of_level = vec![Spread::default(); selection.dates.len() * indicators.len()];
        let spreads = vec![vec![of_level; selection.levels.len()]; results.projections.len()];
        Self { results, selection, indicators, spreads }
    }

    /// `values` are by area, date and indicator.
    pub fn add(&mut self, block: &Block, values: &[f64]) {
        let width = self.results.table.indicators.len();
        for (&id, rows) in block.areas.iter().zip(values.chunks(width * self.selection.dates.len())) {
            let level = &self.results.project.areas[id].level;
            let Some(level) = self.selection.levels.iter().position(|name| name == level) else { continue };
            let by_date = self.spreads[block.scenario][level].chunks_mut(self.indicators.len());
            for (spreads, row) in by_date.zip(rows.chunks(width)) {
                let cells = spreads.iter_mut().zip(self.indicators.iter().map(|&indicator| row[indicator]));
                cells.filter(|(_, value)| value.is_finite()).for_each(|(spread, value)| spread.add(value));
            }
        }
    }

    pub fn write(self, folder: &Folder) -> Result<()> {
        let Self { results, selection, .. } = self;
        let years = results.dates();
        let has_several = |level: &str| {
            selection.areas.iter().filter(|&&id| results.project.areas[id].level == level).nth(1).is_some()
        };
        let mut rows = Vec::new();
        for (scenario, by_level) in results.project.scenario_names().zip(&self.spreads) {
            for (level, spreads) in selection.levels.iter().zip(by_level).filter(|(level, _)| has_several(level)) {
                let keys = selection.dates.iter().flat_map(|&date| self.indicators.iter().map(move |&it| (date, it)));
                for ((date, indicator), spread) in keys.zip(spreads).filter(|(_, spread)| spread.count > 0) {
                    let indicator = &results.table.indicators[indicator];
                    let labels = [
                        csv_text(scenario).into(),
                        csv_text(level).into(),
                        years[date].to_string(),
                        indicator.key.clone(),
                        spread.count.to_string(),
                    ];
                    rows.push(csv_row(labels, spread.cells(indicator), 4));
                }
            }
        }
        folder.write_rows("dispersion.csv", HEADER, rows)
    }
}
