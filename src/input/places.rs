//! Which area a table's label means.

use super::changes::Changes;
use super::row::Place;
use crate::error::{Error, Result};
use crate::model::area::{AreaIndex, Hierarchy, loose_code};
use crate::text::{fold, some_of};

/// Suggestions compare with every area, so only the first few unknown labels of a file get one.
const SUGGESTIONS: usize = 10;

pub struct Places<'a> {
    areas: &'a Hierarchy,
    changes: &'a Changes,
    level: Option<&'a str>,
    /// Built only if a label is no plain code.
    index: Option<AreaIndex>,
    suggested: usize,
}

impl<'a> Places<'a> {
    pub fn new(areas: &'a Hierarchy, changes: &'a Changes, level: Option<&'a str>) -> Self {
        Self { areas, changes, level, index: None, suggested: 0 }
    }

    /// By code or alias, to the letter.
    pub fn exact(&self, code: &str) -> Option<Place> {
        self.areas.get(code).map(Place::Area).or_else(|| self.changes.former(code))
    }

    /// Also in another letter case, without leading zeros, or by name. None if nothing fits.
    pub fn find(&mut self, label: &str) -> Result<Option<Place>> {
        if let Some(place) = self.exact(label) {
            return Ok(Some(place));
        }
        let (areas, level) = (self.areas, self.level);
        let index = self.index.get_or_insert_with(|| areas.index(level));
        let Some(matches) =
            index.by_loose_code.get(&loose_code(label)).or_else(|| index.by_folded_name.get(&fold(label)))
        else {
            return Ok(None);
        };
        // Namesakes of which each is the only part of the one before are the same territory.
        if matches.windows(2).all(|pair| {
            areas
                .ancestors(pair[1])
                .take_while(|&id| areas[id].parts.len() == 1 && !areas[pair[1]].partial)
                .any(|id| id == pair[0])
        }) {
            return Ok(matches.last().copied().map(Place::Area));
        }
        let choices = some_of(matches.iter().map(|&id| format!("{} ({})", areas[id].code, areas[id].level)));
        Err(Error::new(format!("\"{label}\" may be {choices}"))
            .with_help("use codes, or name the `level` in the table's mapping."))
    }

    pub fn unknown(&mut self, label: &str) -> Error {
        self.suggested += 1;
        let advice = "A retired code goes in the `aliases` column or the table of `changes`.";
        match label {
            "" => Error::new("the row has no area").with_help("fill it in on every row."),
            _ if self.suggested <= SUGGESTIONS => self.areas.unknown(label, advice),
            _ => Error::new(format!("area \"{label}\" is not in the areas")),
        }
    }
}
