use std::fmt;

use crate::error::{Error, Result};

/// Completed ages from `from` up to, but without, `to`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct AgeRange {
    pub from: u16,
    pub to: u16,
}

impl AgeRange {
    const ENDLESS: u16 = u16::MAX;
    pub const ALL: Self = Self::open(0);

    pub const fn new(from: u16, to: u16) -> Self {
        Self { from, to }
    }

    pub const fn open(from: u16) -> Self {
        Self { from, to: Self::ENDLESS }
    }

    pub fn is_open(self) -> bool {
        self.to == Self::ENDLESS
    }

    pub fn contains(self, other: Self) -> bool {
        self.from <= other.from && other.to <= self.to
    }

    /// The part of `group` that lies in this range, from 0 to 1.
    pub fn share_of(self, group: Self) -> f64 {
        if self.contains(group) {
            return 1.0;
        }
        let end = group.from + group.width();
        let years = self.to.min(end).saturating_sub(self.from.max(group.from));
        f64::from(years) / f64::from(group.width())
    }

    /// In years; an open group counts as five, since life tables end at 105.
    pub fn width(self) -> u16 {
        if self.is_open() { 5 } else { self.to - self.from }
    }

    pub fn middle(self) -> f64 {
        f64::from(self.from) + f64::from(self.width()) / 2.0
    }
}

impl fmt::Display for AgeRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.width() {
            _ if self.is_open() => write!(f, "{}+", self.from),
            1 => write!(f, "{}", self.from),
            _ => write!(f, "{}-{}", self.from, self.to - 1),
        }
    }
}

/// Age groups of one width, the last of them open.
///
/// ```
/// let grid = kohorta::AgeGrid::new(5, 85)?;
/// assert_eq!(grid.groups(), 18);
/// assert_eq!(grid.lower_bound(17), 85);
/// # Ok::<(), kohorta::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct AgeGrid {
    width: u16,
    open_age: u16,
    /// Life tables keep age 0 apart from the rest of the first group.
    infants_apart: bool,
}

impl AgeGrid {
    pub(crate) const LOWEST_OPEN_AGE: u16 = 75;
    pub(crate) const HIGHEST_OPEN_AGE: u16 = 100;

    /// Groups `width` years wide, with everybody from `open_age` on in the last.
    ///
    /// # Errors
    /// If the width is not 1 or 5, or the open age is not a multiple of it from 75 to 100.
    pub fn new(width: u16, open_age: u16) -> Result<Self> {
        if !matches!(width, 1 | 5) {
            return Err(Error::new(format!("age groups are 1 or 5 years wide, not {width}")));
        }
        let allowed = Self::LOWEST_OPEN_AGE..=Self::HIGHEST_OPEN_AGE;
        if !allowed.contains(&open_age) || !open_age.is_multiple_of(width) {
            return Err(Error::new(format!(
                "the open age must be a multiple of {width} from 75 to 100, not {open_age}"
            )));
        }
        Ok(Self { width, open_age, infants_apart: false })
    }

    /// The grid on which rates are estimated, whatever the open age of the projection.
    pub(crate) const fn full(width: u16) -> Self {
        Self { width, open_age: Self::HIGHEST_OPEN_AGE, infants_apart: false }
    }

    pub(crate) const fn life_table(width: u16) -> Self {
        Self { infants_apart: width > 1, ..Self::full(width) }
    }

    /// The width of a group in years, which is also the length of a step.
    pub fn width(self) -> u16 {
        self.width
    }

    /// The age at which the open group starts.
    pub fn open_age(self) -> u16 {
        self.open_age
    }

    /// The number of groups, the open one included.
    pub fn groups(self) -> usize {
        self.group_of(self.open_age) + 1
    }

    /// The youngest age in a group.
    pub fn lower_bound(self, group: usize) -> u16 {
        match (self.infants_apart, group as u16) {
            (true, group @ (0 | 1)) => group,
            (true, group) => (group - 1) * self.width,
            (false, group) => group * self.width,
        }
    }

    pub(crate) fn group_of(self, age: u16) -> usize {
        // Dividing by a constant is several times faster.
        let age = age.min(self.open_age);
        usize::from(if self.width == 5 { age / 5 } else { age }) + usize::from(self.infants_apart && age > 0)
    }

    pub(crate) fn range(self, group: usize) -> AgeRange {
        match self.lower_bound(group) {
            from if from == self.open_age => AgeRange::open(from),
            from => AgeRange::new(from, self.lower_bound(group + 1)),
        }
    }

    pub(crate) fn ranges(self) -> impl Iterator<Item = AgeRange> {
        (0..self.groups()).map(move |group| self.range(group))
    }

    /// The groups that are also groups of `coarser`, if those are all but its first and last.
    pub(crate) fn nesting_in(self, coarser: Self) -> Option<std::ops::Range<usize>> {
        let nests = self.width == coarser.width && self.open_age >= coarser.open_age && !coarser.infants_apart;
        nests.then(|| self.group_of(self.width)..self.group_of(coarser.open_age))
    }

    /// The groups that hold any of `ages`.
    pub(crate) fn groups_in(self, ages: AgeRange) -> std::ops::RangeInclusive<usize> {
        self.group_of(ages.from)..=self.group_of(ages.to - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_life_table_grid_keeps_infants_apart() {
        let labels: Vec<_> = AgeGrid::life_table(5).ranges().map(|ages| ages.to_string()).collect();
        assert_eq!(labels[..3], ["0", "1-4", "5-9"]);
        assert_eq!(labels[20..], ["95-99", "100+"]);
        assert_eq!(AgeGrid::life_table(1).groups(), 101);
    }

    #[test]
    fn a_range_takes_its_share_of_a_group() {
        assert_eq!(AgeRange::new(0, 18).share_of(AgeRange::new(15, 20)), 0.6);
        assert_eq!(AgeRange::open(65).share_of(AgeRange::open(100)), 1.0);
        assert_eq!(AgeRange::new(0, 15).share_of(AgeRange::new(15, 20)), 0.0);
    }
}
