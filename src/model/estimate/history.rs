//! An area's population at its known dates, and between them.

use crate::model::grid::{BySexAge, Period, Year};
use crate::model::numeric::ratio;

#[derive(Debug, Clone)]
pub struct Snapshot {
    pub year: Year,
    pub counts: BySexAge,
    /// The age up to which the structure is the area's own, if it is.
    pub structure_to: Option<u16>,
    /// Whether the numbers of men and women are the area's own.
    pub by_sex: bool,
    pub single_ages: bool,
}

/// The known dates on either side of a year.
pub struct Around<'a> {
    pub before: &'a Snapshot,
    pub after: &'a Snapshot,
    /// How far the year lies from the first to the second.
    pub progress: f64,
}

/// In order of time, and always ending with the base date.
#[derive(Debug, Clone)]
pub struct History(Vec<Snapshot>);

impl History {
    pub fn new(mut snapshots: Vec<Snapshot>) -> Self {
        snapshots.sort_by_key(|snapshot| snapshot.year);
        Self(snapshots)
    }

    pub fn with(mut self, more: Vec<Snapshot>) -> Self {
        self.0.extend(more);
        Self::new(self.0)
    }

    /// Adds people to every date before `year`, like those who are there. No date loses more than half of its people.
    pub fn add_before(&mut self, year: Year, people: f64) {
        for snapshot in self.0.iter_mut().filter(|snapshot| snapshot.year < year) {
            let share = ratio(people, snapshot.counts.total()).unwrap_or(0.0);
            snapshot.counts = snapshot.counts.scaled(1.0 + share.max(-0.5));
        }
    }

    pub fn snapshots(&self) -> &[Snapshot] {
        &self.0
    }

    /// The dates at which the area's own ages are known.
    pub fn structures(&self) -> impl Iterator<Item = &Snapshot> {
        self.0.iter().filter(|snapshot| snapshot.structure_to.is_some())
    }

    /// The last own structure in the window or at its end, or else the base.
    pub fn structure_for(&self, window: Period) -> &Snapshot {
        self.structures().filter(|it| window.contains(it.year - 1)).last().unwrap_or(self.base())
    }

    pub fn base(&self) -> &Snapshot {
        &self.0[self.0.len() - 1]
    }

    pub fn around(&self, year: Year) -> Around<'_> {
        let next = self.0.partition_point(|snapshot| snapshot.year <= year);
        let before = &self.0[next.saturating_sub(1)];
        let after = &self.0[next.min(self.0.len() - 1)];
        let span = f64::from(after.year - before.year);
        Around { before, after, progress: ratio(f64::from(year - before.year), span).unwrap_or(0.0) }
    }

    /// Interpolated between known dates, and held at the nearest outside them.
    pub fn at(&self, year: Year) -> BySexAge {
        let Around { before, after, progress } = self.around(year);
        before.counts.towards(&after.counts, progress)
    }

    /// Person-years in a calendar year.
    pub fn exposure(&self, year: Year) -> BySexAge {
        self.at(year).towards(&self.at(year + 1), 0.5)
    }
}
