//! The rows of all tables, grouped by area and period.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::completion;
use super::diagnostics::Diagnostics;
use super::files::Files;
use super::reader::Reader;
use super::reading::Reading;
use super::reconcile::reconciled;
use super::row::{Place, ROWS_IN_BLOCK, Row};
use super::source::TableSource;
use crate::model::area::PerArea;
use crate::model::evidence::{CellList, Observation, Observations, SeriesBreak, TableKind, Tables};
use crate::model::grid::Day;
use crate::notice::Notice;
use crate::parallel;

/// Those of a block are made by one thread, and share their labels.
const OBSERVATIONS_IN_BLOCK: usize = 64;
/// A table that leaves out its zeros may have other labels in every observation.
const LABELS_TRIED: usize = 4;

/// Tables are read side by side, and their findings kept in the order of the project file.
pub fn read_tables(
    sources: &[(TableKind, TableSource)],
    reader: Reader,
    files: &mut Files,
    diagnostics: &mut Diagnostics,
) -> Tables {
    let mut families: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (index, (kind, _)) in sources.iter().enumerate() {
        // A file of births may turn out to hold fertility rates.
        let family = if *kind == TableKind::FertilityRates { TableKind::Births } else { *kind };
        families.entry(family as usize).or_default().push(index);
    }
    // The largest first, so that no thread is left alone with it at the end.
    let mut families: Vec<Vec<usize>> = families.into_values().collect();
    let size = |&index: &usize| files.path(&sources[index].1.path).metadata().map_or(0, |file| file.len());
    families.sort_by_cached_key(|family| Reverse(family.iter().map(size).sum::<u64>()));
    let read = |family: &Vec<usize>| read_family(family, sources, reader, files);
    let (mut traces, mut tables) = (BTreeMap::new(), BTreeMap::new());
    for family in parallel::map(&families, read) {
        traces.extend(family.traces);
        tables.extend(family.tables);
    }
    let mut breaks = BTreeSet::new();
    for trace in traces.into_values() {
        breaks.extend(trace.breaks);
        diagnostics.add(trace.diagnostics);
        files.absorb(trace.files);
    }
    let table = |kind: TableKind| match tables.remove(&(kind as usize)) {
        Some((table, findings)) => {
            diagnostics.add(findings);
            table
        }
        None => Observations::new(kind, PerArea::new(reader.areas, |_| Vec::new())),
    };
    completion::with_sole_children(Tables::new(table, breaks), reader.areas, diagnostics)
}

/// What reading a file leaves besides its rows.
struct Trace {
    breaks: Vec<SeriesBreak>,
    diagnostics: Diagnostics,
    files: Files,
}

/// The files whose rows may end up in the same tables.
struct Family {
    /// By the position of the source.
    traces: Vec<(usize, Trace)>,
    /// By the position of the kind.
    tables: Vec<(usize, (Observations, Diagnostics))>,
}

fn read_family(members: &[usize], sources: &[(TableKind, TableSource)], reader: Reader, files: &Files) -> Family {
    let read = |&index: &usize| {
        let ((kind, source), mut files) = (&sources[index], files.fresh());
        let Reading { kind, rows, breaks, diagnostics, .. } = reader.file(*kind, source, &mut files);
        (kind, rows, (index, Trace { breaks, diagnostics, files }))
    };
    let (mut traces, mut rows) = (Vec::new(), TableKind::ALL.map(|_| Vec::new()));
    for (kind, mut more_rows, trace) in parallel::map(members, read) {
        if rows[kind as usize].is_empty() {
            rows[kind as usize] = more_rows
        } else {
            rows[kind as usize].append(&mut more_rows)
        }
        traces.push(trace);
    }
    let table = |(kind, mut rows): (TableKind, Vec<Row>)| {
        let mut diagnostics = Diagnostics::default();
        if kind == TableKind::Migration {
            completion::add_other_direction(&mut rows, &mut diagnostics);
        }
        (kind as usize, (grouped(kind, rows, reader, &mut diagnostics), diagnostics))
    };
    let tables = TableKind::ALL.into_iter().zip(rows).filter(|(_, rows)| !rows.is_empty()).map(table).collect();
    Family { traces, tables }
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

pub(super) fn grouped(
    kind: TableKind,
    mut rows: Vec<Row>,
    reader: Reader,
    diagnostics: &mut Diagnostics,
) -> Observations {
    let areas = reader.areas;
    let outcome = reader.changes.apply(&mut rows, kind, areas, diagnostics);
    diagnostics.keep(outcome);
    // Rows mostly come a series at a time, so it is the runs that are sorted.
    let blocks: Vec<&[Row]> = rows.chunks(ROWS_IN_BLOCK).collect();
    let of_blocks = parallel::map(&blocks, |rows| rows.chunk_by(|a, b| a.observation() == b.observation()).collect());
    let mut runs: Vec<&[Row]> = <[Vec<_>]>::concat(&of_blocks);
    runs.sort_by_key(|run| run[0].observation());
    let observe = |runs: &[&[Row]]| {
        let (Place::Area(id), period, flow) = runs[0][0].observation() else { return None };
        let (mut rows, mut warnings) = (Vec::new(), Vec::new());
        runs.iter().for_each(|&run| rows.extend(run));
        rows.sort_by_key(|row: &&Row| (row.sex, row.age));
        let breakdown = reconciled(&rows, kind, &areas[id], &mut warnings);
        Some((id, breakdown.map(|breakdown| Observation { period, flow, breakdown }), warnings))
    };
    let same: Vec<&[&[Row]]> = runs.chunk_by(|a, b| a[0].observation() == b[0].observation()).collect();
    let observe_block = |block: &[&[&[Row]]]| {
        let mut observed: Vec<_> = block.iter().filter_map(|runs| observe(runs)).collect();
        share_labels(observed.iter_mut().filter_map(|(_, observation, _)| observation.as_mut().ok()));
        observed
    };
    let mut by_area = PerArea::new(areas, |_| Vec::new());
    for (id, observation, warnings) in
        parallel::map_blocks(&same, OBSERVATIONS_IN_BLOCK, observe_block).into_iter().flatten()
    {
        diagnostics.warnings.extend(warnings);
        by_area[id].extend(diagnostics.keep(observation));
    }
    Observations::new(kind, by_area)
}

fn share_labels<'a>(observations: impl Iterator<Item = &'a mut Observation>) {
    let mut distinct: Vec<&CellList> = Vec::new();
    for Observation { breakdown, .. } in observations {
        if !distinct.iter().rev().take(LABELS_TRIED).any(|known| breakdown.cells.share_labels_of(known)) {
            distinct.push(&breakdown.cells);
        }
    }
}
