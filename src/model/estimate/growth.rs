//! Growth in each past year, from the populations at known dates.

use std::collections::BTreeMap;

use super::history::Snapshot;
use super::inputs::EstimateInputs;
use crate::model::area::{AreaId, PerArea};
use crate::model::evidence::{Recount, recounts};
use crate::model::grid::{Period, Year};
use crate::model::numeric::{left_after, ratio};

/// An empty area counts as this many people, so that its growth has a logarithm.
const FEWEST_PEOPLE: f64 = 0.5;
/// No area is expected to keep growing, or outgrowing the nation, by more than this a year.
pub const MOST_GROWTH: f64 = 0.06;

/// A census finds what went unrecorded over about this many years. More than this share of the people is a new boundary.
const YEARS_BETWEEN_COUNTS: Year = 10;
const MOST_UNRECORDED: f64 = 0.15;

/// Between two known dates with no break between them.
pub struct Stretch {
    pub period: Period,
    /// Of the logarithm.
    pub yearly: f64,
}

/// Where an area's events show a recount that was not declared, the jump is spread over the years before, as offices do after a census.
pub fn stretches(inputs: &EstimateInputs) -> PerArea<Vec<Stretch>> {
    let areas = inputs.areas;
    let mut own = PerArea::in_parallel(areas, |id| {
        let mut found = recounts(inputs.tables, id, inputs.timeline.base_year);
        found.retain(|it| !inputs.breaks.between(id, it.year - 1, it.year));
        found
    });
    let recounts = PerArea::bottom_up(areas, |id, parts: Vec<&Vec<Recount>>| {
        let of_parts: Vec<Recount> = parts.into_iter().flatten().copied().collect();
        if of_parts.is_empty() { std::mem::take(&mut own[id]) } else { of_parts }
    });
    PerArea::in_parallel(areas, |id| stretches_of(inputs, id, &recounts[id]))
}

fn stretches_of(inputs: &EstimateInputs, id: AreaId, recounts: &[Recount]) -> Vec<Stretch> {
    let stretch = |[start, end]: &[Snapshot; 2]| {
        let period = Period::between(start.year, end.year);
        let jump: f64 = recounts.iter().map(|recount| misplaced(recount, period)).sum();
        let change = ((end.counts.total() - jump).max(FEWEST_PEOPLE) / start.counts.total().max(FEWEST_PEOPLE)).ln();
        (!inputs.breaks.between(id, start.year, end.year)).then(|| Stretch { period, yearly: change / period.length() })
    };
    inputs.stocks.histories[id].snapshots().array_windows().filter_map(stretch).collect()
}

/// The people that a recount put into this period, less those who came in it unrecorded.
fn misplaced(recount: &Recount, period: Period) -> f64 {
    let since_last_count = Period::between(recount.year - YEARS_BETWEEN_COUNTS, recount.year);
    let is_unrecorded_change = recount.people.abs() < MOST_UNRECORDED * recount.counted;
    let unrecorded =
        f64::from(is_unrecorded_change) * f64::from(period.shared_years(since_last_count)) / since_last_count.length();
    recount.people * (f64::from(period.contains(recount.year - 1)) - unrecorded)
}

pub fn by_year(stretches: &[Stretch]) -> BTreeMap<Year, f64> {
    stretches.iter().flat_map(|it| it.period.years().map(|year| (year, it.yearly))).collect()
}

/// Recent years count most; `memory` is a half-life. None without any year.
pub fn remembered(by_year: &BTreeMap<Year, f64>, base_year: Year, memory: f64) -> Option<f64> {
    let weight = |year: Year| left_after(f64::from(base_year - year - 1), memory);
    ratio(
        by_year.iter().map(|(&year, value)| weight(year) * value).sum(),
        by_year.keys().map(|&year| weight(year)).sum(),
    )
}
