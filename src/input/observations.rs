//! The rows of all tables, grouped by area and period.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::breakdown::Breakdown;
use super::row::{Flow, Place, Row, TableKind};
use super::{Diagnostics, Files, Reader, TableSource};
use crate::area::{AreaId, Hierarchy, PerArea};
use crate::grid::{Period, Year};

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
    fn new(kind: TableKind, mut rows: Vec<Row>, reader: Reader, diagnostics: &mut Diagnostics) -> Self {
        let areas = reader.areas;
        let outcome = reader.changes.apply(&mut rows, kind, areas, diagnostics);
        diagnostics.keep(outcome);
        // Rows mostly come a series at a time, so it is the runs that are sorted.
        let mut runs: Vec<&[Row]> = rows.chunk_by(|a, b| a.observation() == b.observation()).collect();
        runs.sort_by_key(|run| run[0].observation());
        let observe = |runs: &[&[Row]]| {
            let (Place::Area(id), period, flow) = runs[0][0].observation() else { return None };
            let (mut rows, mut warnings) = (runs.iter().copied().flatten().collect::<Vec<_>>(), Vec::new());
            rows.sort_by_key(|row| (row.sex, row.age));
            let breakdown = Breakdown::from_rows(&rows, kind, &areas[id], &mut warnings);
            Some((id, breakdown.map(|breakdown| Observation { period, flow, breakdown }), warnings))
        };
        let mut by_area = PerArea::new(areas, |_| Vec::new());
        for (id, observation, warnings) in
            runs.par_chunk_by(|a, b| a[0].observation() == b[0].observation()).filter_map(observe).collect::<Vec<_>>()
        {
            diagnostics.warnings.extend(warnings);
            by_area[id].extend(diagnostics.keep(observation));
        }
        Self { kind, by_area }
    }

    /// A table of a scenario's own, outside `[data]`.
    pub fn read(
        kind: TableKind,
        sources: &[TableSource],
        reader: Reader,
        files: &mut Files,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut rows = Vec::new();
        for source in sources {
            let mut reading = reader.file(kind, source, files);
            rows.append(&mut reading.rows);
            diagnostics.add(reading.diagnostics);
        }
        Self::new(kind, rows, reader, diagnostics)
    }

    /// In order of time.
    pub fn of(&self, area: AreaId) -> &[Observation] {
        &self.by_area[area]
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
    /// Files are read side by side, and their findings kept in the order of the project file.
    pub fn read(
        sources: &[(TableKind, TableSource)],
        reader: Reader,
        files: &mut Files,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let read = |(kind, source): &(TableKind, TableSource)| {
            let mut files = files.fresh();
            let reading = reader.file(*kind, source, &mut files);
            (reading.kind, reading.rows, reading.breaks, reading.diagnostics, files)
        };
        let (mut rows, mut breaks) = (TableKind::ALL.map(|_| Vec::new()), BTreeSet::new());
        for (kind, mut more_rows, more_breaks, findings, opened) in sources.par_iter().map(read).collect::<Vec<_>>() {
            if rows[kind as usize].is_empty() {
                rows[kind as usize] = more_rows
            } else {
                rows[kind as usize].append(&mut more_rows)
            }
            breaks.extend(more_breaks);
            diagnostics.add(findings);
            files.absorb(opened);
        }
        let by_kind = TableKind::ALL
            .into_iter()
            .zip(rows)
            .map(|(kind, rows)| Observations::new(kind, rows, reader, diagnostics))
            .collect();
        Self { by_kind, breaks }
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
