//! From one file to rows, by whichever reader its content calls for.

use super::changes::Changes;
use super::layout::Layout;
use super::observations::SeriesBreak;
use super::places::Places;
use super::row::{Row, TableKind};
use super::sheet::Sheet;
use super::source::{Role, TableSource};
use super::{Diagnostics, Files, bare_ages, format, labels, mapped, publisher};
use crate::area::Hierarchy;
use crate::error::{Location, Result};
use crate::text::{fold, suggest};
use crate::warning::Warning;

/// Past this, the errors of one file have a common cause.
const MOST_ERRORS_PER_FILE: usize = 100;

/// What all files of a project are read against.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub areas: &'a Hierarchy,
    pub changes: &'a Changes,
}

/// One file being read.
pub(super) struct Reading<'a> {
    pub areas: &'a Hierarchy,
    changes: &'a Changes,
    pub source: &'a TableSource,
    /// A publisher's reader may find that the file is of a related kind.
    pub kind: TableKind,
    pub rows: Vec<Row>,
    pub breaks: Vec<SeriesBreak>,
    pub diagnostics: Diagnostics,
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
            diagnostics: Diagnostics::default(),
        };
        let outcome = format::open(source, files, &mut reading.diagnostics).and_then(|sheets| reading.sheets(&sheets));
        reading.go_on(outcome);
        let mut rows = std::mem::take(&mut reading.rows);
        rows.retain(|row| row.check(reading.kind).map_err(|error| reading.go_on(Err(error))).is_ok());
        bare_ages::resolve(&mut rows, reading.kind);
        if reading.kind.holds_counts() {
            bare_ages::spread_unknown(&mut rows, &mut reading);
        }
        rows.retain(|row| row.age != labels::AgeLabel::Unknown);
        Reading { rows, ..reading }
    }
}

impl<'a> Reading<'a> {
    pub fn places(&self) -> Places<'a> {
        Places::new(self.areas, self.changes, self.source.mapping.level.as_deref())
    }

    /// Records an error, and says whether to go on reading.
    pub fn go_on(&mut self, outcome: Result<()>) -> bool {
        let has_room = self.diagnostics.errors.len() < MOST_ERRORS_PER_FILE;
        if has_room {
            self.diagnostics.keep(outcome);
        }
        has_room
    }

    pub fn warn(&mut self, kind: &'static str, message: String) {
        let warning = Warning::new(kind, message);
        if !self.diagnostics.warnings.contains(&warning) {
            self.diagnostics.warnings.push(warning);
        }
    }

    fn sheets(&mut self, sheets: &[Sheet]) -> Result<()> {
        let (mapping, kind) = (&self.source.mapping, self.kind);
        let by_name = Role::ALL.into_iter().find(|&role| mapping.fixed(role) == Some("sheet"));
        let chosen = match by_name.filter(|_| mapping.sheets.is_empty()) {
            Some(Role::Year) => sheets
                .iter()
                .filter(|sheet| sheet.name.as_ref().is_some_and(|name| labels::period(name, kind).is_ok()))
                .collect(),
            Some(_) => sheets.iter().filter(|sheet| sheet.len() > 0).collect(),
            None => choose_sheets(sheets, self.source, kind.key(), |sheet| {
                Layout::find(sheet, mapping, kind, &mut self.places()).is_ok()
            })?,
        };
        for sheet in chosen {
            if !publisher::read(sheet, self)? {
                mapped::read(sheet, self)?;
            }
        }
        if self.rows.is_empty() && self.diagnostics.errors.is_empty() {
            self.warn("empty_table", format!("{} has no figure for any of the areas", self.source.path));
        }
        Ok(())
    }
}

/// The sheets that the mapping names; else the only one, the one called `title`, or the only one that `fits`.
pub(super) fn choose_sheets<'s>(
    sheets: &'s [Sheet],
    source: &TableSource,
    title: &str,
    fits: impl Fn(&Sheet) -> bool,
) -> Result<Vec<&'s Sheet>> {
    let names: Vec<&str> = sheets.iter().filter_map(|sheet| sheet.name.as_deref()).collect();
    let called =
        |name: &str| sheets.iter().find(|sheet| sheet.name.as_deref().is_some_and(|own| fold(own) == fold(name)));
    if !source.mapping.sheets.is_empty() {
        let missing = |name: &str| {
            source.named_at.error(format!("{} has no sheet \"{name}\"", source.path)).with_help(suggest(name, &names))
        };
        return source.mapping.sheets.iter().map(|name| called(name).ok_or_else(|| missing(name))).collect();
    }
    let mut filled: Vec<&Sheet> = sheets.iter().filter(|sheet| sheet.len() > 0).collect();
    if filled.len() > 1 {
        filled =
            called(title).map_or_else(|| filled.into_iter().filter(|sheet| fits(sheet)).collect(), |sheet| vec![sheet]);
        if filled.len() != 1 {
            let help = format!(
                "name it with `sheet`, as in {{ path = \"…\", sheet = \"{}\" }}.",
                names.first().unwrap_or(&"")
            );
            return Err(Location::file(&source.path)
                .error(format!("it is not clear which of the {} sheets to read", names.len()))
                .with_help(help));
        }
    }
    if filled.is_empty() { Err(Location::file(&source.path).error("the file is empty")) } else { Ok(filled) }
}
