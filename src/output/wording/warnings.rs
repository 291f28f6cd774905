//! Warnings as text and as records.

use std::fmt;

use serde::Serialize;
use serde::ser::SerializeStruct;

use super::{findings, notices};
use crate::output::language::Phrase;
use crate::warning::{Content, Rank, Warning};

impl Warning {
    pub(crate) fn phrase(&self) -> Phrase {
        match &self.content {
            Content::Notice(notice) => notices::in_words(notice),
            Content::Finding(finding) => findings::in_words(finding),
        }
    }
}

impl Rank {
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Serious => "serious",
            Self::Notable => "notable",
            Self::Trifle => "trifle",
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.phrase().en)
    }
}

impl Serialize for Warning {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let mut keys = serializer.serialize_struct("Warning", 3 + usize::from(self.area().is_some()))?;
        keys.serialize_field("kind", self.kind())?;
        match self.area() {
            Some(area) => keys.serialize_field("area", area)?,
            None => keys.skip_field("area")?,
        }
        keys.serialize_field("message", &self.to_string())?;
        keys.serialize_field("rank", self.rank().key())?;
        keys.end()
    }
}
