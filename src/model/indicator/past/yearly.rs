//! Which rows speak for each past year.

use crate::model::area::AreaId;
use crate::model::estimate::may_be_none;
use crate::model::evidence::{Breakdown, Cell, Flow, Observation, TableKind, Tables};
use crate::model::grid::{AgeRange, Sex, Year};

/// One area's rows of one table and flow, in order of time. No events reach into the base year.
pub struct Yearly<'a>(Vec<&'a Observation>);

/// The rows of a period, and the part of their total that falls in one year of it.
pub struct InYear<'a> {
    pub rows: &'a Breakdown,
    pub total: f64,
}

impl<'a> Yearly<'a> {
    /// Counts of events that leave some out are passed over, since they would show a fall that never was.
    pub fn new(tables: &'a Tables, kind: TableKind, flow: Flow, id: AreaId, base_year: Year) -> Self {
        let is_past = |it: &&Observation| it.period.last < base_year || kind == TableKind::Population;
        let all: Vec<&Observation> = tables[kind].of(id).iter().filter(|it| it.flow == flow).filter(is_past).collect();
        if kind == TableKind::Population || !kind.holds_counts() {
            return Self(all);
        }
        let is_kept = |&nth: &usize| is_whole(all[nth], &all[nth.saturating_sub(1)..all.len().min(nth + 2)]);
        Self((0..all.len()).filter(is_kept).map(|nth| all[nth]).collect())
    }

    /// Of the shortest period that holds the year. What single years leave of it goes evenly to its other years.
    pub fn of(&self, year: Year) -> Option<InYear<'a>> {
        let Observation { period, breakdown: rows, .. } = self.shortest(year)?;
        let (mut left, mut open_years) = (rows.total(), period.length());
        let is_within = |it: &&&Observation| it.period.length() == 1.0 && period.contains(it.period.first);
        for single in self.0.iter().filter(|it| it.period != *period).filter(is_within) {
            left -= single.breakdown.total();
            open_years -= 1.0;
        }
        Some(InYear { rows, total: left / open_years })
    }

    pub fn shortest(&self, year: Year) -> Option<&'a Observation> {
        self.0.iter().copied().filter(|it| it.period.contains(year)).min_by_key(|it| it.period.last - it.period.first)
    }
}

/// Ages without a row are zero, unless the file marks one as missing or the periods `around` have many events there.
fn is_whole(observation: &Observation, around: &[&Observation]) -> bool {
    let rows = &observation.breakdown;
    if rows.confirmed || rows.first_gap().is_none() {
        return true;
    }
    let gaps = Sex::BOTH.map(|sex| rows.gaps(sex, AgeRange::ALL));
    let lies_in_gap =
        |cell: &Cell| cell.sexes().all(|sex| gaps[sex as usize].iter().any(|gap| gap.contains(cell.ages)));
    let is_believable = |other: &&Observation| {
        let (cells, scale) = (&other.breakdown.cells, observation.period.length() / other.period.length());
        let size = |cell: Cell| scale * cell.value.abs();
        may_be_none(cells.iter().filter(lies_in_gap).map(size).sum(), cells.iter().map(size).sum())
    };
    !rows.has_missing && around.iter().all(is_believable)
}
