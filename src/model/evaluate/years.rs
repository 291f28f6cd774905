//! Which base years and horizons a project's history can test.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::evidence::{Inputs, TableKind};
use crate::model::grid::Year;

/// The usual gap between base years, and between horizons.
pub const SPAN: Year = 5;

/// Which of the years after a base are scored.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Horizons {
    /// Every fifth, or the last before it that the data have.
    #[default]
    OneInEachSpan,
    EveryYear,
}

/// 5, 10, … years, up to `longest`.
pub fn whole_spans(longest: Year) -> impl Iterator<Item = Year> {
    (SPAN..=longest).step_by(SPAN as usize)
}

/// Every fifth year back from `latest` that has a population for all areas, and some population five years before it.
pub fn past_bases(inputs: Inputs, latest: Year, most: usize) -> Vec<Year> {
    let complete = inputs.tables[TableKind::Population].common_years(inputs.areas);
    let mut years: Vec<Year> = (1..)
        .map(|back| latest - SPAN * back)
        .take_while(|&year| has_past(inputs, year))
        .filter(|year| complete.contains(year))
        .take(most)
        .collect();
    years.reverse();
    years
}

/// For censuses at odd intervals: all years before `latest` that could be a base.
pub fn irregular_bases(inputs: Inputs, latest: Year) -> Vec<Year> {
    let complete = inputs.tables[TableKind::Population].common_years(inputs.areas);
    complete.into_iter().filter(|&year| year < latest && has_past(inputs, year)).collect()
}

fn has_past(inputs: Inputs, year: Year) -> bool {
    inputs.tables[TableKind::Population].span().is_some_and(|span| year - SPAN >= span.first)
}

/// The years in which most of the lowest areas have a population.
pub fn observed_years(inputs: Inputs) -> BTreeSet<Year> {
    let leaves: Vec<_> = inputs.areas.counted_leaves().collect();
    let mut counts: BTreeMap<Year, usize> = BTreeMap::new();
    for observation in leaves.iter().flat_map(|&id| inputs.tables[TableKind::Population].of(id)) {
        *counts.entry(observation.period.first).or_default() += 1;
    }
    counts.into_iter().filter(|&(_, count)| 2 * count >= leaves.len()).map(|(year, _)| year).collect()
}

impl Horizons {
    /// In ascending order.
    pub fn among(self, observed: &BTreeSet<Year>, base_year: Year, longest: Year) -> Vec<Year> {
        let all: Vec<Year> = (1..=longest).filter(|horizon| observed.contains(&(base_year + horizon))).collect();
        match self {
            Self::EveryYear => all,
            Self::OneInEachSpan => {
                all.chunk_by(|a, b| (a - 1) / SPAN == (b - 1) / SPAN).filter_map(<[Year]>::last).copied().collect()
            }
        }
    }
}
