//! From one file to rows, by whichever reader its content calls for.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::changes::Changes;
use super::diagnostics::Diagnostics;
use super::files::Files;
use super::labels::AgeLabel;
use super::reading::Reading;
use super::row::{ROWS_IN_BLOCK, Row};
use super::sheet::Sheet;
use super::sheet_choice::choose_sheets;
use super::source::{Role, TableSource};
use super::{age_bounds, bare_ages, dates, format, labels, mapped, publisher};
use crate::error::Result;
use crate::model::area::Hierarchy;
use crate::model::evidence::TableKind;
use crate::model::grid::Day;
use crate::notice::{Idle, Notice};
use crate::parallel;

/// What all files of a project are read against.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub areas: &'a Hierarchy,
    pub changes: &'a Changes,
}

impl<'a> Reader<'a> {
    pub(super) fn file(self, kind: TableKind, source: &'a TableSource, files: &mut Files) -> Reading<'a> {
        let Self { areas, changes } = self;
        let mut reading = Reading {
            areas,
            changes,
            source,
            kind,
            rows: Vec::new(),
            breaks: Vec::new(),
            date_basis: None,
            implied_breaks: BTreeSet::new(),
            other_areas: IndexSet::new(),
            translated: [false; 5],
            is_publishers: false,
            diagnostics: Diagnostics::default(),
        };
        if source.mapping.level.as_ref().is_some_and(|level| areas.ids().all(|id| areas[id].level != *level)) {
            reading.warn(Notice::UnusedKey {
                location: source.named_at.clone(),
                key: "level".into(),
                why: Idle::NoSuchLevel,
            });
        }
        let outcome =
            format::open(source, files, &mut reading.diagnostics).and_then(|sheets| read_sheets(&sheets, &mut reading));
        reading.go_on(outcome);
        let mut rows = std::mem::take(&mut reading.rows);
        warn_of_idle_labels(&rows, &mut reading);
        dates::settle(&mut rows, &mut reading);
        if !reading.implied_breaks.is_empty() {
            let years = reading.implied_breaks.iter().copied().collect();
            reading.warn(Notice::BreaksInFile { file: source.path.clone(), years });
        }
        let ages =
            parallel::map_blocks(&rows, ROWS_IN_BLOCK, age_bounds::distinct_labels).into_iter().flatten().collect();
        if let Err(error) = age_bounds::settle(&mut rows, &ages, &mut reading) {
            reading.go_on(Err(error));
            rows.clear();
        }
        let kind = reading.kind;
        let has_fault = |rows: &[Row]| rows.iter().any(|row| row.fault(kind).is_some());
        if parallel::map_blocks(&rows, ROWS_IN_BLOCK, has_fault).contains(&true) {
            rows.retain(|row| row.check(kind).map_err(|error| reading.go_on(Err(error))).is_ok());
        }
        if reading.kind == TableKind::Shares {
            bare_ages::resolve_lone_age(&mut rows, &mut reading);
        }
        if ages.iter().any(|age| matches!(age, AgeLabel::Bare(_) | AgeLabel::Rest)) {
            bare_ages::resolve(&mut rows, reading.kind);
        }
        if ages.contains(&AgeLabel::Unknown) {
            if reading.kind.holds_counts() {
                bare_ages::spread_unknown(&mut rows, &mut reading);
            }
            rows.retain(|row| row.age != AgeLabel::Unknown);
        }
        Reading { rows, ..reading }
    }
}

fn warn_of_idle_labels(rows: &[Row], reading: &mut Reading) {
    for (role, _) in &reading.source.mapping.labels {
        if !reading.translated[*role as usize] && !rows.is_empty() {
            let (location, key) = (reading.source.named_at.clone(), format!("labels.{}", role.key()));
            reading.warn(Notice::UnusedKey { location, key, why: Idle::NoSuchLabel });
        }
    }
}

fn read_sheets(sheets: &[Sheet], reading: &mut Reading) -> Result<()> {
    let (mapping, kind) = (&reading.source.mapping, reading.kind);
    let by_name = Role::ALL.into_iter().find(|&role| mapping.fixed(role) == Some("sheet"));
    let chosen: Vec<&Sheet> = match by_name.filter(|_| mapping.sheets.is_empty()) {
        Some(Role::Year) => {
            sheets.iter().filter(|sheet| sheet.name.as_ref().is_some_and(|name| labels::time(name).is_ok())).collect()
        }
        Some(_) => sheets.iter().filter(|sheet| sheet.len() > 0).collect(),
        None => choose_sheets(sheets, reading.source, kind.key(), |sheet| mapped::fits(sheet, reading))?,
    };
    for &sheet in &chosen {
        let outcome = publisher::read(sheet, reading);
        reading.is_publishers = !matches!(outcome, Ok(false));
        if !outcome? {
            mapped::read(sheet, mapping, reading)?;
        }
    }
    warn_of_day_on_other_sheet(sheets, &chosen, reading);
    if reading.rows.is_empty() && reading.diagnostics.errors.is_empty() {
        reading.warn(Notice::EmptyTable { file: reading.source.path.clone() });
    }
    Ok(())
}

/// A workbook's page of notes may be all that says that its populations are of the year's end.
fn warn_of_day_on_other_sheet(sheets: &[Sheet], chosen: &[&Sheet], reading: &mut Reading) {
    const MOST_NOTES: usize = 100;
    let is_undated =
        || reading.source.mapping.date.is_none() && reading.rows.iter().all(|row| row.part == labels::Part::Whole);
    if reading.kind != TableKind::Population || sheets.len() == chosen.len() || !is_undated() {
        return;
    }
    let others =
        sheets.iter().filter(|sheet| sheet.len() <= MOST_NOTES && !chosen.iter().any(|it| std::ptr::eq(*it, *sheet)));
    let mut texts = others.flat_map(|sheet| sheet.records(0)).flat_map(|record| record.filled());
    if let Some(text) = texts.find(|text| labels::days_mentioned(text).iter().any(|mention| mention.day == Day::LAST)) {
        reading.warn(Notice::DoubtfulDate { file: reading.source.path.clone(), words: mapped::excerpt(text) });
    }
}
