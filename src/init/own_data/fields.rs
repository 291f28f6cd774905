//! Which of a list's columns are codes, names and larger areas.

use std::collections::{BTreeMap, BTreeSet};

use geo::Coord;

use crate::input::{Attributes, is_about_areas};

/// Of so many areas, the nearest neighbour is looked for.
const SAMPLED_AREAS: usize = 300;
/// Nearly all areas lie in the same larger area as their nearest neighbour.
const LEAST_COHESION: f64 = 0.7;

#[derive(Clone, Copy)]
pub struct Column<'a> {
    list: &'a Attributes,
    position: usize,
}

impl<'a> Column<'a> {
    pub fn all(list: &'a Attributes) -> impl Iterator<Item = Self> {
        (0..list.titles.len()).map(move |position| Self { list, position })
    }

    pub fn title(self) -> &'a str {
        &self.list.titles[self.position]
    }

    pub fn cell(self, row: usize) -> &'a str {
        &self.list.rows[row][self.position]
    }

    pub fn cells(self) -> impl Iterator<Item = &'a str> {
        self.list.rows.iter().map(move |row| row[self.position].as_str())
    }

    pub fn distinct(self) -> usize {
        self.cells().collect::<BTreeSet<_>>().len()
    }

    /// Short, without spaces, and with a digit or in capitals.
    pub fn has_codes(self) -> bool {
        self.cells().all(|cell| {
            (1..=16).contains(&cell.len())
                && cell.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
                && (cell.bytes().any(|byte| byte.is_ascii_digit()) || (cell.len() <= 3 && cell == cell.to_uppercase()))
        })
    }

    pub fn has_names(self) -> bool {
        let is_name =
            |cell: &&str| cell.chars().filter(|character| character.is_alphabetic()).count() * 2 > cell.chars().count();
        !self.has_codes() && 10 * self.cells().filter(is_name).count() >= 9 * self.list.rows.len()
    }

    /// Whether each of its labels has one label in the `other`.
    pub fn lies_within(self, other: Self) -> bool {
        let mut seen = BTreeMap::new();
        self.cells().zip(other.cells()).all(|(own, other)| *seen.entry(own).or_insert(other) == other)
    }

    /// The names that go with these codes, of which a few may be the same.
    pub fn names(self) -> Option<Self> {
        let fits =
            |other: &Self| other.has_names() && self.lies_within(*other) && 4 * other.distinct() >= 3 * self.distinct();
        Self::all(self.list)
            .filter(fits)
            .min_by_key(|it| (!is_about_areas(it.title()), std::cmp::Reverse(it.distinct())))
    }

    fn is_cohesive(self, places: &[Coord]) -> bool {
        let nearest = |row: usize| {
            let distance = |other: &usize| (places[*other] - places[row]).x.hypot((places[*other] - places[row]).y);
            (0..places.len()).filter(|&other| other != row).min_by(|a, b| distance(a).total_cmp(&distance(b)))
        };
        let sample: Vec<usize> = (0..places.len()).step_by(places.len() / SAMPLED_AREAS + 1).collect();
        let together =
            sample.iter().filter(|&&row| nearest(row).is_some_and(|other| self.cell(other) == self.cell(row))).count();
        let alike =
            |row: usize| self.cells().filter(|cell| *cell == self.cell(row)).count() as f64 / places.len() as f64;
        let by_chance = sample.iter().map(|&row| alike(row)).sum::<f64>();
        together as f64 - by_chance >= LEAST_COHESION * (sample.len() as f64 - by_chance)
    }
}

/// The columns of ever larger areas. Only their titles can tell them from kinds of area, unless the areas have `places`.
pub fn larger_areas<'a>(key: Column<'a>, places: &[Coord]) -> Vec<Column<'a>> {
    let is_level = |it: &Column| {
        (2..=key.distinct() / 2).contains(&it.distinct())
            && (it.has_codes() || it.has_names())
            && it.cells().all(|cell| !cell.is_empty())
            && key.lies_within(*it)
            && if places.is_empty() { is_about_areas(it.title()) } else { it.is_cohesive(places) }
    };
    let mut candidates: Vec<Column> = Column::all(key.list).filter(is_level).collect();
    candidates.sort_by_key(|it| (std::cmp::Reverse(it.distinct()), !it.has_codes()));
    let mut levels: Vec<Column> = Vec::new();
    for candidate in candidates {
        if levels.last().is_none_or(|below| below.distinct() > candidate.distinct() && below.lies_within(candidate)) {
            levels.push(candidate);
        }
    }
    levels
}
