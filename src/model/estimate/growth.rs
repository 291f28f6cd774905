//! Growth in each past year, from the populations at known dates.

use std::collections::BTreeMap;

use super::history::Snapshot;
use super::inputs::EstimateInputs;
use crate::model::area::AreaId;
use crate::model::grid::{Period, Year};
use crate::model::numeric::{left_after, ratio};

/// An empty area counts as this many people, so that its growth has a logarithm.
const FEWEST_PEOPLE: f64 = 0.5;
/// No area is expected to keep growing, or outgrowing the nation, by more than this a year.
pub const MOST_GROWTH: f64 = 0.06;

/// Between two known dates with no break between them.
pub struct Stretch {
    pub period: Period,
    /// Of the logarithm.
    pub yearly: f64,
}

pub fn stretches(inputs: &EstimateInputs, id: AreaId) -> Vec<Stretch> {
    let stretch = |[start, end]: &[Snapshot; 2]| {
        let period = Period::between(start.year, end.year);
        let change = (end.counts.total().max(FEWEST_PEOPLE) / start.counts.total().max(FEWEST_PEOPLE)).ln();
        (!inputs.breaks.between(id, start.year, end.year)).then(|| Stretch { period, yearly: change / period.length() })
    };
    inputs.stocks.histories[id].snapshots().array_windows().filter_map(stretch).collect()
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
