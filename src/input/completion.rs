//! Rows that a table implies without having them, and rows that say too little without others.

use std::collections::{BTreeMap, BTreeSet};

use super::diagnostics::Diagnostics;
use super::labels::AgeLabel;
use super::row::{Place, Row};
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::evidence::{Flow, Observations, SeriesBreak, TableKind, Tables};
use crate::model::grid::{AgeGrid, AgeRange, Period};
use crate::notice::Notice;
use crate::warning::Warning;

/// A table of migration that has only departures, or only arrivals, is taken at its word.
pub fn add_other_direction(rows: &mut Vec<Row>, diagnostics: &mut Diagnostics) {
    let Some(first) = rows.first().filter(|first| first.flow != Flow::Net).cloned() else { return };
    if rows.iter().any(|row| row.flow != first.flow) {
        return;
    }
    let has_arrivals = first.flow == Flow::In;
    let flow = if has_arrivals { Flow::Out } else { Flow::In };
    let observations = rows.chunk_by(|a, b| a.observation() == b.observation());
    let nobody: Vec<Row> =
        observations.map(|same| Row { flow, sex: None, age: AgeLabel::ALL, value: 0.0, ..same[0].clone() }).collect();
    rows.extend(nobody);
    diagnostics.warnings.push(Warning::new(Notice::OneDirection { file: first.location.file().into(), has_arrivals }));
}

/// An area that is all of its parent, and has no population of its own, takes the parent's figures.
pub fn with_sole_children(tables: Tables, areas: &Hierarchy, diagnostics: &mut Diagnostics) -> Tables {
    let population = &tables[TableKind::Population];
    let heirs_of: PerArea<Option<AreaId>> = PerArea::top_down(areas, |id, done: &PerArea<Option<AreaId>>| {
        let parent = areas[id].parent.filter(|&parent| areas[parent].parts == [id] && population.of(id).is_empty())?;
        if population.of(parent).is_empty() { done[parent] } else { Some(parent) }
    });
    let source_of = |id: AreaId| heirs_of[id].filter(|_| areas[id].is_leaf());
    let heirs: Vec<AreaId> = areas.ids().filter(|&id| source_of(id).is_some()).collect();
    if heirs.is_empty() {
        return tables;
    }
    let notice = Notice::SoleChildren { areas: heirs.iter().map(|&id| areas[id].label()).collect() };
    diagnostics.warnings.push(Warning::new(notice));
    let completed = |kind: TableKind| {
        let table = &tables[kind];
        let rows = |id: AreaId| table.of(source_of(id).filter(|_| table.of(id).is_empty()).unwrap_or(id)).to_vec();
        Observations::new(kind, PerArea::new(areas, rows))
    };
    let mut breaks = tables.breaks.clone();
    for &heir in &heirs {
        let of_source = tables.breaks.iter().filter(|it| it.area == source_of(heir));
        breaks.extend(of_source.map(|it| SeriesBreak { area: Some(heir), year: it.year }));
    }
    Tables::new(completed, breaks)
}

/// Leaves out the figures that are marked as missing, and notes it on the others of their observation.
pub fn drop_missing(rows: &mut Vec<Row>) {
    // Without the grand total or those of unknown age, the other figures are still whole.
    let is_part = |row: &Row| row.age != AgeLabel::Unknown && (row.sex.is_some() || row.age != AgeLabel::ALL);
    let missing = rows.extract_if(.., |row| row.value.is_nan());
    let incomplete: BTreeSet<_> = missing.filter(is_part).map(|row| row.observation()).collect();
    for row in rows {
        row.is_beside_missing = incomplete.contains(&row.observation());
    }
}

/// Leaves out the ages of an earlier population where the file marks some of them as missing. Returns how many it was.
pub fn drop_incomplete_history(rows: &mut Vec<Row>) -> usize {
    let latest = rows.iter().map(|row| row.period).max();
    let has_ages = |row: &Row| row.ages() != AgeRange::ALL;
    let missing = rows.iter().filter(|row| row.value.is_nan() && has_ages(row) && Some(row.period) < latest);
    let mut gaps: BTreeMap<_, Vec<AgeRange>> = BTreeMap::new();
    for row in missing.filter(|row| row.ages().from <= AgeGrid::HIGHEST_OPEN_AGE) {
        gaps.entry(row.series()).or_default().push(row.ages());
    }
    let mut begun = BTreeSet::new();
    for row in rows.iter().filter(|row| !row.value.is_nan() && has_ages(row)) {
        if let Some(gaps) = gaps.get_mut(&row.series()) {
            // Another grouping may have these ages.
            gaps.retain(|gap| gap.to <= row.ages().from || row.ages().to <= gap.from);
            begun.insert(row.series());
        }
    }
    let incomplete: BTreeSet<(Place, Period, Flow)> =
        begun.into_iter().filter(|series| !gaps[series].is_empty()).map(|series| series.0).collect();
    rows.retain(|row| !(has_ages(row) && incomplete.contains(&row.observation())));
    incomplete.len()
}
