//! The rows of all tables, grouped by area and period.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::completion;
use super::diagnostics::Diagnostics;
use super::files::Files;
use super::reader::Reader;
use super::reconcile::reconciled;
use super::row::{Place, Row};
use super::source::TableSource;
use crate::model::area::PerArea;
use crate::model::evidence::{Observation, Observations, TableKind, Tables};
use crate::model::grid::Day;
use crate::notice::Notice;

/// Files are read side by side, and their findings kept in the order of the project file.
pub fn read_tables(
    sources: &[(TableKind, TableSource)],
    reader: Reader,
    files: &mut Files,
    diagnostics: &mut Diagnostics,
) -> Tables {
    let read = |(kind, source): &(TableKind, TableSource)| {
        let mut files = files.fresh();
        let reading = reader.file(*kind, source, &mut files);
        (reading.kind, reading.rows, reading.breaks, reading.diagnostics, files)
    };
    // The largest first, so that no thread is left alone with it at the end.
    let mut order: Vec<usize> = (0..sources.len()).collect();
    let size = |index: usize| files.path(&sources[index].1.path).metadata().map_or(0, |file| file.len());
    order.sort_by_cached_key(|&index| Reverse(size(index)));
    let readings: BTreeMap<usize, _> =
        order.into_iter().par_bridge().map(|index| (index, read(&sources[index]))).collect();
    let (mut rows, mut breaks) = (TableKind::ALL.map(|_| Vec::new()), BTreeSet::new());
    for (kind, mut more_rows, more_breaks, findings, opened) in readings.into_values() {
        if rows[kind as usize].is_empty() {
            rows[kind as usize] = more_rows
        } else {
            rows[kind as usize].append(&mut more_rows)
        }
        breaks.extend(more_breaks);
        diagnostics.add(findings);
        files.absorb(opened);
    }
    completion::add_other_direction(&mut rows[TableKind::Migration as usize], diagnostics);
    let tables =
        Tables::new(|kind| grouped(kind, std::mem::take(&mut rows[kind as usize]), reader, diagnostics), breaks);
    completion::with_sole_children(tables, reader.areas, diagnostics)
}

/// A table of a scenario's own, outside `[data]`.
pub fn read_table(
    kind: TableKind,
    sources: &[TableSource],
    reader: Reader,
    files: &mut Files,
    diagnostics: &mut Diagnostics,
) -> Observations {
    let mut rows = Vec::new();
    for source in sources {
        let mut reading = reader.file(kind, source, files);
        rows.append(&mut reading.rows);
        for dating in std::mem::take(&mut reading.diagnostics.datings).into_iter().filter(|it| it.days != [Day::FIRST])
        {
            reading.warn(Notice::Dated(dating));
        }
        diagnostics.add(reading.diagnostics);
    }
    grouped(kind, rows, reader, diagnostics)
}

fn grouped(kind: TableKind, mut rows: Vec<Row>, reader: Reader, diagnostics: &mut Diagnostics) -> Observations {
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
        let breakdown = reconciled(&rows, kind, &areas[id], &mut warnings);
        Some((id, breakdown.map(|breakdown| Observation { period, flow, breakdown }), warnings))
    };
    let mut by_area = PerArea::new(areas, |_| Vec::new());
    for (id, observation, warnings) in
        runs.par_chunk_by(|a, b| a[0].observation() == b[0].observation()).filter_map(observe).collect::<Vec<_>>()
    {
        diagnostics.warnings.extend(warnings);
        by_area[id].extend(diagnostics.keep(observation));
    }
    Observations::new(kind, by_area)
}
