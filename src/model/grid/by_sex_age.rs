use std::ops::{Index, IndexMut};

use super::age::{AgeGrid, AgeRange};
use super::cells::Cells;
use super::sex::Sex;
use crate::model::numeric;

/// A number for each sex and age group.
///
/// ```
/// use kohorta::{AgeGrid, BySexAge, Sex};
///
/// let people = BySexAge::from_fn(AgeGrid::new(5, 85)?, |_sex, _group| 100.0);
/// assert_eq!(people[Sex::Female][0], 100.0);
/// assert_eq!(people.total(), 3600.0);
/// # Ok::<(), kohorta::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct BySexAge {
    grid: AgeGrid,
    values: Cells<f64>,
}

impl BySexAge {
    /// Fills every cell from its sex and the index of its age group.
    pub fn from_fn(grid: AgeGrid, mut value: impl FnMut(Sex, usize) -> f64) -> Self {
        let mut table = Self::zeros(grid);
        for sex in Sex::BOTH {
            for (group, cell) in table[sex].iter_mut().enumerate() {
                *cell = value(sex, group);
            }
        }
        table
    }

    /// Zero in every cell.
    #[inline]
    pub fn zeros(grid: AgeGrid) -> Self {
        Self { grid, values: Cells::zeros(2 * grid.groups()) }
    }

    /// The age groups.
    pub fn grid(&self) -> AgeGrid {
        self.grid
    }

    /// The sum over both sexes and all ages.
    pub fn total(&self) -> f64 {
        numeric::sum(&self.values)
    }

    pub(crate) fn values(&self) -> &[f64] {
        &self.values
    }

    /// See [`Cells::fetch`].
    #[inline]
    pub(crate) fn fetch(&self) {
        self.values.fetch();
    }

    pub(crate) fn total_of(&self, sex: Sex) -> f64 {
        numeric::sum(&self[sex])
    }

    /// Both sexes, in the groups that start within `ages`.
    #[inline]
    pub(crate) fn total_aged(&self, ages: AgeRange) -> f64 {
        let started_before = |age: u16| age.checked_sub(1).map_or(0, |age| self.grid.group_of(age) + 1);
        let groups = started_before(ages.from)..started_before(ages.to);
        self[Sex::Male][groups.clone()]
            .iter()
            .zip(&self[Sex::Female][groups])
            .fold(0.0, |sum, (men, women)| sum + (men + women))
    }

    pub(crate) fn map(&self, function: impl Fn(f64) -> f64) -> Self {
        Self { grid: self.grid, values: self.values.map(function) }
    }

    pub(crate) fn zip_with(&self, other: &Self, function: impl Fn(f64, f64) -> f64) -> Self {
        debug_assert_eq!(self.grid, other.grid);
        Self { grid: self.grid, values: self.values.zip_with(&other.values, function) }
    }

    /// In the memory that it has, if the groups are the same.
    pub(crate) fn set_to(&mut self, other: &Self) {
        if self.grid == other.grid {
            self.values.copy_from_slice(&other.values);
        } else {
            *self = other.clone();
        }
    }

    /// As [`map`](Self::map), in place.
    pub(crate) fn change(&mut self, function: impl Fn(f64) -> f64) {
        self.values.iter_mut().for_each(|value| *value = function(*value));
    }

    /// As [`zip_with`](Self::zip_with), in place.
    pub(crate) fn change_with(&mut self, other: &Self, function: impl Fn(f64, f64) -> f64) {
        debug_assert_eq!(self.grid, other.grid);
        self.values.change_with(&other.values, function);
    }

    pub(crate) fn scaled(&self, factor: f64) -> Self {
        self.map(|value| value * factor)
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        self.zip_with(other, |a, b| a * b)
    }

    /// The sum of the cell-by-cell products: events, from rates and exposure.
    pub(crate) fn dot(&self, other: &Self) -> f64 {
        debug_assert_eq!(self.grid, other.grid);
        numeric::dot(&self.values, &other.values)
    }

    /// The straight line from `self`, at 0, to `other`, at 1.
    pub(crate) fn towards(&self, other: &Self, progress: f64) -> Self {
        self.zip_with(other, |from, to| from + (to - from) * progress)
    }

    /// Adds the cell-by-cell products: events, from rates and exposure.
    pub(crate) fn add_products(&mut self, rates: &Self, exposure: &Self) {
        for ((value, rate), exposure) in self.values.iter_mut().zip(rates.values()).zip(exposure.values()) {
            *value += rate * exposure;
        }
    }

    pub(crate) fn add(&mut self, other: &Self) {
        self.add_scaled(other, 1.0);
    }

    pub(crate) fn add_scaled(&mut self, other: &Self, factor: f64) {
        self.change_with(other, |value, addition| value + addition * factor);
    }

    /// Each cell in the proportions that the `parts` have in it. Where they have nobody, in those of their totals.
    pub(crate) fn divided_like(&self, parts: &[Self]) -> Vec<Self> {
        let sum = Self::sum(self.grid, parts);
        let divided = |part: &Self| {
            let overall = if sum.total() > 0.0 { part.total() / sum.total() } else { 1.0 / parts.len() as f64 };
            self.times(&part.zip_with(&sum, |own, sum| if sum > 0.0 { own / sum } else { overall }))
        };
        parts.iter().map(divided).collect()
    }

    /// Of at least one table.
    pub(crate) fn mean(tables: &[Self]) -> Self {
        Self::sum(tables[0].grid, tables).scaled(1.0 / tables.len() as f64)
    }

    pub(crate) fn sum<'a>(grid: AgeGrid, tables: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut sum = Self::zeros(grid);
        for table in tables {
            sum.add(table);
        }
        sum
    }

    /// Counts added up into the wider groups of `grid`.
    pub(crate) fn merged(&self, grid: AgeGrid) -> Self {
        if grid == self.grid {
            return self.clone();
        }
        let mut merged = Self::zeros(grid);
        for sex in Sex::BOTH {
            let (values, sums) = (&self[sex], &mut merged[sex]);
            let Some(nesting) = self.grid.nesting_in(grid) else {
                for (group, value) in values.iter().enumerate() {
                    sums[grid.group_of(self.grid.lower_bound(group))] += value;
                }
                continue;
            };
            let last = sums.len() - 1;
            sums[0] = values[..nesting.start].iter().sum();
            sums[1..last].copy_from_slice(&values[nesting.clone()]);
            sums[last] = values[nesting.end..].iter().sum();
        }
        merged
    }

    /// Counts divided among the narrower groups of `weights`, in proportion to them.
    pub(crate) fn split_like(&self, weights: &Self) -> Self {
        let Some(nesting) = weights.grid.nesting_in(self.grid) else { return self.split_every_group_like(weights) };
        let mut split = Self::zeros(weights.grid);
        for sex in Sex::BOTH {
            let (counts, weights, parts) = (&self[sex], &weights[sex], &mut split[sex]);
            let last = counts.len() - 1;
            divide(counts[0], &weights[..nesting.start], &mut parts[..nesting.start]);
            parts[nesting.clone()].copy_from_slice(&counts[1..last]);
            divide(counts[last], &weights[nesting.end..], &mut parts[nesting.end..]);
        }
        split
    }

    fn split_every_group_like(&self, weights: &Self) -> Self {
        let sums = weights.merged(self.grid);
        Self::from_fn(weights.grid, |sex, group| {
            let age = weights.grid.lower_bound(group);
            let wide = self.grid.group_of(age);
            match sums[sex][wide] {
                sum if sum > 0.0 => self[sex][wide] * (weights[sex][group] / sum),
                _ if age == self.grid.lower_bound(wide) => self[sex][wide],
                _ => 0.0,
            }
        })
    }
}

/// Without any weight, all goes to the first part.
fn divide(count: f64, weights: &[f64], parts: &mut [f64]) {
    let sum: f64 = weights.iter().sum();
    if sum > 0.0 {
        for (part, weight) in parts.iter_mut().zip(weights) {
            *part = count * (weight / sum);
        }
    } else {
        parts[0] = count;
    }
}

impl Index<Sex> for BySexAge {
    type Output = [f64];

    #[inline]
    fn index(&self, sex: Sex) -> &[f64] {
        let groups = self.values.len() / 2;
        &self.values[sex as usize * groups..][..groups]
    }
}

impl IndexMut<Sex> for BySexAge {
    #[inline]
    fn index_mut(&mut self, sex: Sex) -> &mut [f64] {
        let groups = self.values.len() / 2;
        &mut self.values[sex as usize * groups..][..groups]
    }
}
