//! All figures of a project, grouped by table, area and period.

use std::collections::{BTreeMap, BTreeSet};

use super::breakdown::Breakdown;
use super::table_kind::{Flow, TableKind};
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::grid::{Period, Year};

#[derive(Debug, Clone)]
pub struct Observation {
    pub period: Period,
    pub flow: Flow,
    pub breakdown: Breakdown,
}

/// The population of `year` is not comparable with that of the year before.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct SeriesBreak {
    /// None for all areas.
    pub area: Option<AreaId>,
    pub year: Year,
}

/// One kind of table, from all its files.
#[derive(Debug, Clone)]
pub struct Observations {
    pub kind: TableKind,
    by_area: PerArea<Vec<Observation>>,
}

impl Observations {
    /// Each area's observations are in order of time.
    pub fn new(kind: TableKind, by_area: PerArea<Vec<Observation>>) -> Self {
        Self { kind, by_area }
    }

    /// In order of time. A catchment has none.
    pub fn of(&self, area: AreaId) -> &[Observation] {
        self.by_area.get(area).map_or(&[], Vec::as_slice)
    }

    pub fn find(&self, area: AreaId, period: Period, flow: Flow) -> Option<&Breakdown> {
        self.of(area).iter().find(|it| (it.period, it.flow) == (period, flow)).map(|it| &it.breakdown)
    }

    /// In place of any of its period and flow.
    pub fn set(&mut self, area: AreaId, observation: Observation) {
        let rows = &mut self.by_area[area];
        match rows.binary_search_by_key(&(observation.period, observation.flow), |it| (it.period, it.flow)) {
            Ok(position) => rows[position] = observation,
            Err(position) => rows.insert(position, observation),
        }
    }

    pub fn all(&self) -> impl Iterator<Item = &Observation> {
        self.by_area.values().flatten()
    }

    pub fn has_year(&self, year: Year) -> bool {
        self.all().any(|observation| observation.period.contains(year))
    }

    pub fn span(&self) -> Option<Period> {
        let first = self.all().map(|observation| observation.period.first).min()?;
        Some(Period { first, last: self.all().map(|observation| observation.period.last).max()? })
    }

    pub fn years_covered(&self) -> String {
        self.span().map_or_else(|| "no year".into(), |span| span.to_string())
    }

    /// The years in which every projected area has a figure.
    pub fn common_years(&self, areas: &Hierarchy) -> BTreeSet<Year> {
        let years = |id| self.of(id).iter().map(|observation| observation.period.first).collect::<BTreeSet<_>>();
        areas.counted_leaves().map(years).reduce(|a, b| &a & &b).unwrap_or_default()
    }
}

#[derive(Debug, Clone)]
pub struct Tables {
    /// In the order of [`TableKind::ALL`].
    by_kind: Vec<Observations>,
    pub breaks: BTreeSet<SeriesBreak>,
}

impl Tables {
    pub fn new(table: impl FnMut(TableKind) -> Observations, breaks: BTreeSet<SeriesBreak>) -> Self {
        Self { by_kind: TableKind::ALL.map(table).into(), breaks }
    }

    /// All but the population.
    pub fn events(&self) -> &[Observations] {
        &self.by_kind[1..]
    }
}

impl std::ops::Index<TableKind> for Tables {
    type Output = Observations;

    fn index(&self, kind: TableKind) -> &Observations {
        &self.by_kind[kind as usize]
    }
}

impl std::ops::IndexMut<TableKind> for Tables {
    fn index_mut(&mut self, kind: TableKind) -> &mut Observations {
        &mut self.by_kind[kind as usize]
    }
}

/// By origin and destination, which are both projected areas that count.
pub type Moves = BTreeMap<(AreaId, AreaId), Vec<Observation>>;
