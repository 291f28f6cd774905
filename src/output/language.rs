//! Numbers and phrases in the languages of maps and reports.

use serde::Serialize;

use crate::project::file::Language;
use crate::text::{decimals_needed, grouped};

impl Language {
    pub fn pick<T>(self, english: T, czech: T) -> T {
        match self {
            Self::English => english,
            Self::Czech => czech,
        }
    }

    /// As it is typeset: with a real minus sign, and the language's separators.
    pub fn number(self, value: f64, decimals: usize) -> String {
        let text = grouped(value, decimals).replace('-', "−");
        self.pick(text.clone(), text.replace(',', "\u{a0}").replace('.', ","))
    }

    /// With as few decimals as it needs, up to six.
    pub fn short(self, value: f64) -> String {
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
