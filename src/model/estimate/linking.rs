//! A parent's own rows beside the sum of its parts. They may cover other people, and the difference is no change in time.

use std::collections::BTreeMap;

use crate::error::Location;
use crate::model::area::{Area, AreaId, Hierarchy, PerArea};
use crate::model::evidence::{Breakdown, Observation, Observations, TableKind, Tables};
use crate::model::finding::Finding;
use crate::model::grid::Year;
use crate::model::numeric::ratio;

/// In a year, of an area that has parts.
const FASTEST_GROWTH: f64 = 0.02;

#[derive(Default)]
pub struct Link {
    /// At each date that has both.
    comparisons: BTreeMap<Year, Comparison>,
    /// Where no date has both: the dates at which the series passes from one to the other.
    pub seams: Vec<Year>,
}

struct Comparison {
    own: f64,
    sum: f64,
    location: Location,
}

impl Comparison {
    fn differs(&self) -> bool {
        (self.own - self.sum).abs() >= 1.0
    }
}

impl Link {
    pub fn new(own: &BTreeMap<Year, &Breakdown>, sums: &BTreeMap<Year, f64>) -> Self {
        let compare = |(year, rows): (&Year, &&Breakdown)| {
            Some((*year, Comparison { sum: *sums.get(year)?, own: rows.total(), location: rows.location.clone() }))
        };
        let mut comparisons: BTreeMap<Year, Comparison> = own.iter().filter_map(compare).collect();
        let mut seams = Vec::new();
        if comparisons.is_empty() {
            let mut years: Vec<Year> = own.keys().chain(sums.keys()).copied().collect();
            years.sort();
            let changes =
                years.array_windows().filter(|[before, after]| own.contains_key(before) != own.contains_key(after));
            for &[before, after] in changes {
                seams.push(after);
                let (own_year, sum_year) = if own.contains_key(&before) { (before, after) } else { (after, before) };
                let rows = own[&own_year];
                // Beyond any growth, the two cover different people, and the nearest dates must do for their ratio.
                let most_growth = FASTEST_GROWTH * f64::from(after - before);
                if (sums[&sum_year] / rows.total()).ln().abs() > most_growth {
                    let location = rows.location.clone();
                    comparisons.insert(own_year, Comparison { own: rows.total(), sum: sums[&sum_year], location });
                }
            }
        }
        Self { comparisons, seams }
    }

    /// What brings the own rows of a year to the level of the parts, by the nearest date that has both. None if they agree.
    pub fn factor_in(&self, year: Year) -> Option<f64> {
        let (_, nearest) = self.comparisons.iter().min_by_key(|(date, _)| (*date - year).abs())?;
        ratio(nearest.sum, nearest.own).filter(|_| nearest.differs())
    }

    pub fn finding(&self, area: &Area, base_year: Year) -> Option<Finding> {
        if let Some(&year) = self.seams.last() {
            return Some(Finding::Unlinked { area: area.label(), year });
        }
        let Comparison { own, sum, location } = self.comparisons.get(&base_year).filter(|it| it.differs())?;
        Some(Finding::BaseDiffersFromParts { area: area.label(), location: location.clone(), own: *own, sum: *sum })
    }
}

/// The tables with each parent's own events brought to the level of its parts, so that its rates stay its own. None if all agree.
pub fn linked_events(areas: &Hierarchy, tables: &Tables, links: &PerArea<Link>) -> Option<Tables> {
    links.values().flat_map(|link| link.comparisons.values()).find(|it| it.differs())?;
    let linked = |kind: TableKind| {
        let is_event = kind.holds_counts() && kind != TableKind::Population;
        let of_area = |id: AreaId| {
            let scaled = |it: &Observation| match links[id].factor_in(it.period.last).filter(|_| is_event) {
                Some(factor) => Observation { breakdown: it.breakdown.scaled(factor), ..*it },
                None => it.clone(),
            };
            tables[kind].of(id).iter().map(scaled).collect()
        };
        Observations::new(kind, PerArea::new(areas, of_area))
    };
    Some(Tables::new(linked, tables.breaks.clone()))
}
