//! Which area a table's label means.

use super::changes::Changes;
use super::labels;
use super::row::Place;
use crate::error::{Error, Result};
use crate::model::area::{AreaIndex, Hierarchy, loose_code};
use crate::text::{fold, some_of};

/// Suggestions compare with every area, so only the first few unknown labels of a file get one.
const SUGGESTIONS: usize = 10;

pub struct Places<'a> {
    pub areas: &'a Hierarchy,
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

    pub fn leaves(&self) -> usize {
        self.areas.leaves().count()
    }

    pub fn is_code(&mut self, label: &str) -> bool {
        let index = self.index.get_or_insert_with(|| self.areas.index(self.level));
        index.by_loose_code.contains_key(&loose_code(label)) || self.exact(label).is_some()
    }

    /// Also in another letter case, without leading zeros, by name, or by code and name together. None if nothing fits.
    pub fn find(&mut self, label: &str) -> Result<Option<Place>> {
        if let Some(place) = self.by_code_or_name(label)? {
            return Ok(Some(place));
        }
        // PxWeb marks the level of an area with leading dots.
        let bare = label.trim_start_matches(['.', '-', '>', ' ']);
        if bare.len() < label.len() && bare.starts_with(char::is_alphabetic) {
            return self.find(bare);
        }
        for (code, name) in code_and_name(label) {
            if let Some(place) = self.by_code_and_name(code, name, label)? {
                return Ok(Some(place));
            }
        }
        Ok(None)
    }

    fn by_code_and_name(&mut self, code: &str, name: &str, label: &str) -> Result<Option<Place>> {
        let is_numbered = code.contains(|character: char| character.is_ascii_digit());
        let by_code = if self.is_code(code) { self.by_code_or_name(code)? } else { None };
        let Some(Place::Area(id)) = by_code else {
            // The areas may have codes of another system.
            let by_name = is_numbered && !self.is_code(name) && by_code.is_none();
            let found = if by_name { self.by_code_or_name(name)? } else { by_code };
            // Another code of the same system is a namesake's.
            let is_namesake =
                |place: &Place| matches!(*place, Place::Area(id) if are_alike(&self.areas[id].code, code));
            return Ok(found.filter(|place| !(by_name && is_namesake(place))));
        };
        let (own, given) = (fold(&self.areas[id].name), fold(name));
        if own.contains(&given) || given.contains(&own) {
            return Ok(by_code);
        }
        match self.by_code_or_name(name) {
            Ok(Some(Place::Area(other))) if is_numbered && other != id => {
                let message =
                    format!("\"{label}\" has the code of {} but the name of {}", self.areas[id], self.areas[other]);
                Err(Error::new(message).with_help("say which it is with `labels`, or in the `aliases` column."))
            }
            // The name may be in another language, if the code is no accident.
            _ => Ok(self.exact(code).filter(|_| is_numbered || own == fold(code))),
        }
    }

    fn by_code_or_name(&mut self, label: &str) -> Result<Option<Place>> {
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
        let advice = "A retired code goes in the `aliases` column or the table of `changes`; other_areas = \"skip\" leaves out such rows.";
        match label {
            "" => Error::new("the row has no area").with_help("fill it in on every row."),
            _ if self.suggested <= SUGGESTIONS => self.areas.unknown(label, advice),
            _ => Error::new(format!("area \"{label}\" is not in the areas")),
        }
    }
}

/// With digits and letters in the same places.
fn are_alike(code: &str, other: &str) -> bool {
    let is_digit = |byte: u8| byte.is_ascii_digit();
    code.bytes().map(is_digit).eq(other.bytes().map(is_digit))
}

/// The ways to split "30 Viken", "42001-Abejar", "CZ010: Praha" or "Viken (30)".
fn code_and_name(label: &str) -> impl Iterator<Item = (&str, &str)> {
    let in_brackets = label.strip_suffix([')', ']']).and_then(|rest| rest.rsplit_once(['(', '[']));
    let splits = [label.split_once(' '), label.split_once(['-', ':']), in_brackets.map(|(name, code)| (code, name))];
    let trimmed = splits
        .into_iter()
        .flatten()
        .map(|(code, name)| (code.trim_matches([' ', ':', '[', ']']), name.trim_matches([' ', '-', '–', ':'])));
    // "5 years" and "5 to 9" are no areas.
    trimmed.filter(move |(code, name)| {
        !code.is_empty() && name.contains(char::is_alphabetic) && labels::age(label).is_err()
    })
}
