//! Numbers and phrases in the languages of maps and reports.

use serde::Serialize;

use crate::error::Location;
use crate::project::file::Language;
use crate::text::{decimals_needed, first_few, grouped};

impl Language {
    pub(crate) fn pick<T>(self, english: T, czech: T) -> T {
        match self {
            Self::English => english,
            Self::Czech => czech,
        }
    }

    /// As it is typeset: with a real minus sign, and the language's separators.
    pub(crate) fn number(self, value: f64, decimals: usize) -> String {
        let text = grouped(value, decimals).replace('-', "−");
        match self {
            Self::English => text,
            Self::Czech => text.replace(',', "\u{a0}").replace('.', ","),
        }
    }

    /// The first few.
    pub(crate) fn some_of<T: std::fmt::Display>(self, items: impl IntoIterator<Item = T>) -> String {
        first_few(items, |more| self.pick(format!("and {more} more"), format!("a další ({more})")))
    }

    pub(crate) fn place(self, location: &Location) -> String {
        self.places(std::slice::from_ref(location))
    }

    /// Each file with its first few lines.
    pub(crate) fn places(self, locations: &[Location]) -> String {
        let in_file = |same: &[Location]| match self.some_of(same.iter().filter_map(Location::line)) {
            lines if lines.is_empty() => same[0].file().into(),
            lines => format!("{}, {} {lines}", same[0].file(), self.pick("line", "řádek")),
        };
        locations.chunk_by(|a, b| a.file() == b.file()).map(in_file).collect::<Vec<String>>().join("; ")
    }

    /// With as few decimals as it needs, up to six.
    pub(crate) fn short(self, value: f64) -> String {
        self.number(value, decimals_needed(value))
    }
}

/// A phrase in every language.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Phrase {
    pub en: String,
    pub cs: String,
}

impl Phrase {
    pub fn new(en: impl Into<String>, cs: impl Into<String>) -> Self {
        Self { en: en.into(), cs: cs.into() }
    }

    pub fn in_each(words: impl Fn(Language) -> String) -> Self {
        Self::new(words(Language::English), words(Language::Czech))
    }

    pub fn of(&self, language: Language) -> &str {
        language.pick(&self.en, &self.cs)
    }
}
