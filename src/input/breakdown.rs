//! One area's figures for one period, with totals and subtotals checked and set aside.

mod reconcile;

use super::row::{Row, TableKind};
use crate::area::Area;
use crate::error::{Location, Result};
use crate::grid::{AgeGrid, AgeRange, BySexAge, Sex};
use crate::warning::Warning;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Cell {
    /// None for both sexes together.
    pub sex: Option<Sex>,
    pub ages: AgeRange,
    pub value: f64,
}

impl Cell {
    pub fn sexes(&self) -> impl Iterator<Item = Sex> + use<> {
        let sex = self.sex;
        Sex::BOTH.into_iter().filter(move |&each| sex.is_none_or(|sex| sex == each))
    }
}

#[derive(Debug, Clone)]
pub struct Breakdown {
    /// In order of sex and age. In a table of counts, nobody is in two of them.
    pub cells: Vec<Cell>,
    /// Where the ages are given only for both sexes together.
    pub sex_totals: Option<[f64; 2]>,
    /// Whether a total row vouches that what has no row is zero.
    pub confirmed: bool,
    pub location: Location,
}

impl Breakdown {
    /// The first ages that either sex has no row for.
    pub fn first_gap(&self) -> Option<(Sex, AgeRange)> {
        Sex::BOTH.into_iter().find_map(|sex| Some((sex, *self.gaps(sex, AgeRange::ALL).first()?)))
    }

    /// From the sorted rows of one area, period and flow.
    pub(super) fn from_rows(rows: &[&Row], kind: TableKind, area: &Area, warnings: &mut Vec<Warning>) -> Result<Self> {
        reconcile::Reconciler { kind, area, warnings }.breakdown(rows)
    }

    pub fn from_counts(counts: &BySexAge, location: Location) -> Self {
        let cells = Sex::BOTH.into_iter().flat_map(|sex| {
            counts.grid().ranges().zip(&counts[sex]).map(move |(ages, &value)| Cell { sex: Some(sex), ages, value })
        });
        Self { cells: cells.collect(), sex_totals: None, confirmed: true, location }
    }

    pub fn from_totals(total: f64, by_sex: Option<[f64; 2]>, location: Location) -> Self {
        let cell = |sex, value| Cell { sex, ages: AgeRange::ALL, value };
        let cells = match by_sex {
            Some([male, female]) => vec![cell(Some(Sex::Male), male), cell(Some(Sex::Female), female)],
            None => vec![cell(None, total)],
        };
        Self { cells, sex_totals: None, confirmed: true, location }
    }

    pub fn total(&self) -> f64 {
        self.cells.iter().map(|cell| cell.value).sum()
    }

    pub fn totals_by_sex(&self) -> Option<[f64; 2]> {
        let of = |sex| self.cells.iter().filter(|cell| cell.sex == Some(sex)).map(|cell| cell.value).sum();
        if self.by_sex() { Some(Sex::BOTH.map(of)) } else { self.sex_totals }
    }

    pub fn by_sex(&self) -> bool {
        self.cells.iter().all(|cell| cell.sex.is_some())
    }

    pub fn has_ages(&self) -> bool {
        self.cells.iter().any(|cell| cell.ages != AgeRange::ALL)
    }

    /// The age from which there is no more detail, for at least one sex.
    pub fn open_age(&self) -> u16 {
        let open = self.cells.iter().filter(|cell| cell.ages.is_open());
        open.map(|cell| cell.ages.from).min().unwrap_or(u16::MAX).min(AgeGrid::HIGHEST_OPEN_AGE)
    }

    /// The open age, if this is a full structure: by sex, and in five-year groups or finer up to at least 75.
    pub fn structure_to(&self) -> Option<u16> {
        let open_age = self.open_age() / 5 * 5;
        let in_one_group = |cell: &Cell| cell.ages.from >= open_age || cell.ages.from / 5 == (cell.ages.to - 1) / 5;
        (self.by_sex() && open_age >= AgeGrid::LOWEST_OPEN_AGE && self.cells.iter().all(in_one_group))
            .then_some(open_age)
    }

    /// The ages within `ages` that have no row for `sex`.
    pub fn gaps(&self, sex: Sex, ages: AgeRange) -> Vec<AgeRange> {
        let mut gaps = Vec::new();
        let mut reached = ages.from;
        for cell in self.cells.iter().filter(|cell| cell.sex != Some(sex.other())) {
            if cell.ages.from.min(ages.to) > reached {
                gaps.push(AgeRange::new(reached, cell.ages.from.min(ages.to)));
            }
            reached = reached.max(cell.ages.to);
        }
        // Rows that reach into the last group of a life table leave nothing out.
        if reached < ages.to && reached <= AgeGrid::HIGHEST_OPEN_AGE {
            gaps.push(AgeRange::new(reached, ages.to));
        }
        gaps
    }
}
