use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::changes::Changes;
use super::diagnostics::Diagnostics;
use super::places::Places;
use super::row::Row;
use super::sheet::Sheet;
use super::source::{Key, OtherAreas, TableSource};
use super::translation::Translator;
use crate::error::{Error, Location, Result};
use crate::model::area::{AreaId, Hierarchy};
use crate::model::evidence::{SeriesBreak, TableKind};
use crate::model::grid::Year;
use crate::notice::{DateBasis, Notice};
use crate::warning::Warning;

/// One file being read.
pub struct Reading<'a> {
    pub areas: &'a Hierarchy,
    pub changes: &'a Changes,
    pub source: &'a TableSource,
    /// A publisher's reader may find that the file is of a related kind.
    pub kind: TableKind,
    pub rows: Vec<Row>,
    pub breaks: Vec<SeriesBreak>,
    /// Where a reader has found the day of the stocks in the file's words.
    pub date_basis: Option<DateBasis>,
    /// For each role, whether the key `labels` has translated anything.
    pub translated: [bool; 5],
    /// Of the breaks that a file implies without flagging them.
    pub implied_breaks: BTreeSet<Year>,
    /// The codes in a publisher's file that are not among the areas.
    pub other_areas: IndexSet<String>,
    /// Whether it is in a publisher's own format.
    pub is_publishers: bool,
    pub diagnostics: Diagnostics,
}

impl<'a> Reading<'a> {
    /// Past this, the errors of one file have a common cause.
    pub const MOST_ERRORS: usize = 100;

    pub fn places(&self) -> Places<'a> {
        Places::new(self.areas, self.changes, self.source.mapping.level.as_deref())
    }

    /// Records an error, and says whether to go on reading.
    pub fn go_on(&mut self, outcome: Result<()>) -> bool {
        let has_room = self.diagnostics.errors.len() < Self::MOST_ERRORS;
        if has_room {
            self.diagnostics.keep(outcome);
        }
        has_room
    }

    /// A publisher's file covers more areas than a project, so they are refused only if the mapping says so.
    pub fn pass_over_area(&mut self, label: &str, location: Location) -> Result<()> {
        if !self.other_areas.contains(label) {
            self.other_areas.insert(label.into());
        }
        match self.source.mapping.other_areas {
            Some(OtherAreas::Refuse) => Err(self.places().unknown(label).at(&location)),
            _ => Ok(()),
        }
    }

    pub fn wrong_kind(&self, sheet: &Sheet, holds: &str) -> Error {
        self.source.named_at.error(format!("{} holds {holds}, so it cannot be `{}`", sheet.location, self.kind.key()))
    }

    pub fn warn(&mut self, notice: Notice) {
        self.diagnostics.warn_once([Warning::new(notice)]);
    }

    pub fn imply_break(&mut self, area: AreaId, year: Year) {
        self.breaks.push(SeriesBreak { area: Some(area), year });
        self.implied_breaks.insert(year);
    }

    pub fn note_translations(&mut self, translator: &Translator) {
        self.translated = std::array::from_fn(|role| self.translated[role] || translator.is_used[role]);
    }

    pub fn warn_of_idle_keys(&mut self, is_used: impl Fn(Key) -> bool) {
        self.diagnostics.warn_once(self.source.idle_keys(is_used));
    }
}
