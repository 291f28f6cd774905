//! One area's figures for one period, with totals and subtotals checked and set aside.

use super::cell_list::{Cell, CellList};
use crate::error::Location;
use crate::model::grid::{AgeGrid, AgeRange, BySex, BySexAge, Sex};
use crate::model::numeric::mean;

/// Few people move beyond this age.
const LEAST_DETAIL: u16 = 60;

/// People for whom a table has no row.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Gap {
    pub sex: Sex,
    pub ages: AgeRange,
}

#[derive(Debug, Clone)]
pub struct Breakdown {
    /// In order of sex and age. In a table of counts, nobody is in two of them.
    pub cells: CellList,
    /// Where the ages are given only for both sexes together.
    pub sex_totals: Option<BySex<f64>>,
    /// Whether a total row vouches that what has no row is zero.
    pub confirmed: bool,
    /// Whether its file marks some figure as missing, and so not as zero.
    pub has_missing: bool,
    pub location: Location,
}

impl Breakdown {
    /// Of cells that leave nobody out.
    pub fn complete(cells: Vec<Cell>, location: Location) -> Self {
        Self { cells: CellList::new(&cells), sex_totals: None, confirmed: true, has_missing: false, location }
    }

    /// The first ages that either sex has no row for.
    pub fn first_gap(&self) -> Option<Gap> {
        Sex::BOTH.into_iter().find_map(|sex| Some(Gap { sex, ages: *self.gaps(sex, AgeRange::ALL).first()? }))
    }

    pub fn from_counts(counts: &BySexAge, location: Location) -> Self {
        let cells = Sex::BOTH.into_iter().flat_map(|sex| {
            counts.grid().ranges().zip(&counts[sex]).map(move |(ages, &value)| Cell { sex: Some(sex), ages, value })
        });
        Self::complete(cells.collect(), location)
    }

    pub fn from_totals(total: f64, by_sex: Option<BySex<f64>>, location: Location) -> Self {
        let cell = |sex, value| Cell { sex, ages: AgeRange::ALL, value };
        let cells = match by_sex {
            Some(BySex { male, female }) => vec![cell(Some(Sex::Male), male), cell(Some(Sex::Female), female)],
            None => vec![cell(None, total)],
        };
        Self::complete(cells, location)
    }

    pub fn scaled(&self, factor: f64) -> Self {
        let mut cells = self.cells.clone();
        cells.values_mut().iter_mut().for_each(|value| *value *= factor);
        let sex_totals = self.sex_totals.map(|totals| totals.map(|total| total * factor));
        Self { cells, sex_totals, location: self.location.clone(), ..*self }
    }

    pub fn total(&self) -> f64 {
        self.cells.values().iter().sum()
    }

    pub fn totals_by_sex(&self) -> Option<BySex<f64>> {
        let mut totals = BySex { male: 0.0, female: 0.0 };
        for cell in self.cells.iter() {
            match cell.sex {
                Some(Sex::Male) => totals.male += cell.value,
                Some(Sex::Female) => totals.female += cell.value,
                None => return self.sex_totals,
            }
        }
        Some(totals)
    }

    pub fn by_sex(&self) -> bool {
        self.cells.iter().all(|cell| cell.sex.is_some())
    }

    pub fn has_ages(&self) -> bool {
        self.cells.iter().any(|cell| cell.ages != AgeRange::ALL)
    }

    /// Up to the lowest open age that a projection can have, at least.
    pub fn has_single_ages(&self) -> bool {
        let is_single = |cell: Cell| cell.ages.width() == 1 || cell.ages.from >= AgeGrid::LOWEST_OPEN_AGE;
        self.cells.iter().all(is_single)
    }

    /// The age from which there is no more detail, for at least one sex.
    pub fn open_age(&self) -> u16 {
        let open = self.cells.iter().filter(|cell| cell.ages.is_open());
        open.map(|cell| cell.ages.from).min().unwrap_or(u16::MAX).min(AgeGrid::HIGHEST_OPEN_AGE)
    }

    /// The open age, if this is a full structure: by sex, and in five-year groups or finer up to at least 75.
    pub fn structure_to(&self) -> Option<u16> {
        (self.by_sex() && self.has_regular_ages()).then(|| self.open_age() / 5 * 5)
    }

    /// Five-year groups or finer, up to at least 75.
    pub fn has_regular_ages(&self) -> bool {
        self.open_age() >= AgeGrid::LOWEST_OPEN_AGE && !self.has_straddling_ages()
    }

    /// Whether a closed group, such as 3-5 or 65-74, lies in several five-year groups.
    pub fn has_straddling_ages(&self) -> bool {
        let open_age = self.open_age() / 5 * 5;
        self.cells.iter().any(|cell| cell.ages.from < open_age && cell.ages.from / 5 != (cell.ages.to - 1) / 5)
    }

    /// The age up to which no group is wider than five years, if that is enough to follow cohorts, with or without sexes.
    pub fn detail_to(&self) -> Option<u16> {
        let wide = self.cells.iter().filter(|cell| cell.ages.is_open() || cell.ages.width() > 5);
        let limit = wide.map(|cell| cell.ages.from).min().unwrap_or(u16::MAX).min(AgeGrid::HIGHEST_OPEN_AGE) / 5 * 5;
        (limit >= LEAST_DETAIL).then_some(limit)
    }

    /// Cell by cell, if all have the same groups.
    pub fn sum_of_alike(all: &[&Self], location: Location) -> Option<Self> {
        let (first, others) = all.split_first()?;
        let mut sum = Self { location, ..(*first).clone() };
        for other in others {
            other.cells.is_labelled_like(&first.cells).then_some(())?;
            sum.cells.values_mut().iter_mut().zip(other.cells.values()).for_each(|(sum, value)| *sum += value);
            sum.sex_totals = sum.sex_totals.zip(other.sex_totals).map(|(a, b)| BySex::from_fn(|sex| a[sex] + b[sex]));
        }
        Some(sum)
    }

    /// Of a table of rates. Ages without a row have the rate zero. At each age, a row for one sex comes before one for both.
    pub fn rates_on(&self, grid: AgeGrid) -> BySexAge {
        let at = |sex: Sex, age: u16| {
            let covering = self
                .cells
                .iter()
                .filter(|cell| cell.sex != Some(sex.other()) && cell.ages.contains(AgeRange::new(age, age + 1)));
            covering
                .min_by_key(|cell| (cell.sex.is_none(), cell.ages.to - cell.ages.from))
                .map_or(0.0, |cell| cell.value)
        };
        BySexAge::from_fn(grid, |sex, group| {
            let ages = grid.range(group);
            mean((ages.from..ages.from + ages.width()).map(|age| at(sex, age))).unwrap_or(0.0)
        })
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
