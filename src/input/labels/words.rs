//! Totals, parts, units, sexes, flows, and yes or no.

use super::phrase::{Phrase, Token};
use super::vocabulary::Word;
use crate::error::{Error, Result};
use crate::model::evidence::Flow;
use crate::model::grid::Sex;
use crate::text::fold;

/// Also in two languages, or with the name of its variable, as in "Age, total".
pub fn is_total(text: &str) -> bool {
    let mut phrase = Phrase::new(text);
    phrase.take(Word::Total) && {
        phrase.take_any(&[Word::Sex, Word::Age]);
        phrase.is_spent()
    }
}

pub fn has_word_for_total(text: &str) -> bool {
    Phrase::new(text).find(|words| words.len() > 2 && Word::Total.is_plain(words)).is_some()
}

/// Whether a label starts as that of a part of another row does.
pub fn is_of_which(text: &str) -> bool {
    let phrase = Phrase::new(text);
    let first = phrase.tokens().first().map(|token| token.span.start);
    // "Dar es Salaam" is not short for "darunter".
    let is_whole_word = |found: &Token| found.text.len() > 3 || phrase.marks_after(found).starts_with(['.', ':']);
    phrase
        .find(|words| Word::OfWhich.is_plain(words))
        .is_some_and(|it| Some(it.span.start) == first && is_whole_word(&it))
}

/// Whether a title has a percentage, or a number as in "per 1,000".
pub fn is_rate(text: &str) -> bool {
    Phrase::new(text)
        .tokens()
        .iter()
        .any(|token| ["percent", "rate", "100", "1000", "000"].contains(&token.text.as_str()))
}

/// "Population (thousands)" and "in 1 000" do; "per thousand" and "towns of 5 thousand" do not.
pub fn says_thousands(text: &str) -> bool {
    let mut phrase = Phrase::new(text);
    while let Some(found) = phrase.find(|words| Word::Thousands.is_plain(words)) {
        let before = phrase.tokens().into_iter().rfind(|token| token.span.end <= found.span.start);
        if found.text.contains(' ') || before.is_none_or(|token| !phrase.marks_after(&token).is_empty()) {
            // "Thousand Oaks" is a place.
            let mut after = phrase.clone();
            after.remove(0..found.span.end);
            after.take_any(&[Word::Value, Word::Population, Word::Filler]);
            if found.text.contains(' ') || after.is_spent() || !phrase.marks_after(&found).is_empty() {
                return true;
            }
        }
        phrase.remove(found.span);
    }
    false
}

pub fn says_forecast(text: &str) -> bool {
    Phrase::new(text).has(Word::Forecast)
}

pub fn sex(text: &str) -> Result<Option<Sex>> {
    // A label may be in two languages, as in "muži / Males".
    let is = |word: Word| {
        let mut phrase = Phrase::new(text);
        phrase.take(word) && phrase.is_spent()
    };
    match text {
        _ if text.is_empty() || is_total(text) || fold(text) == "persons" => Ok(None),
        _ if is(Word::Male) => Ok(Some(Sex::Male)),
        _ if is(Word::Female) => Ok(Some(Sex::Female)),
        _ => Err(Error::new(format!("\"{text}\" is not a sex")).with_help(format!(
            "write m or f, or nothing for both together, or translate it with labels = {{ sex = {{ \"{text}\" = \"m\" }} }}."
        ))),
    }
}

pub fn flow(text: &str) -> Result<Flow> {
    match text {
        _ if text.is_empty() || Word::Net.is(text) => Ok(Flow::Net),
        _ if Word::Arrivals.is(text) => Ok(Flow::In),
        _ if Word::Departures.is(text) => Ok(Flow::Out),
        _ => Err(Error::new(format!("\"{text}\" is not a flow")).with_help(format!(
            "write in, out or net, or translate it with labels = {{ flow = {{ \"{text}\" = \"in\" }} }}."
        ))),
    }
}

pub fn yes_or_no(text: &str) -> Result<bool> {
    match fold(text).as_str() {
        "yes" | "y" | "true" | "1" | "1.0" | "ano" | "pravda" => Ok(true),
        "no" | "n" | "false" | "0" | "0.0" | "ne" | "nepravda" | "" => Ok(false),
        _ => Err(Error::new(format!("\"{text}\" is neither yes nor no"))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thousands_as_a_unit_and_as_a_word() {
        for text in
            ["Thousand", "Population (thousands)", "Bevölkerung in 1 000", "obyvatel, tis. osob", "Thousand persons"]
        {
            assert!(says_thousands(text), "{text}");
        }
        for text in
            ["Births per thousand", "Towns of 5 thousand people", "Thousand Oaks", "na 1000 obyvatel", "Miles City"]
        {
            assert!(!says_thousands(text), "{text}");
        }
    }
}
