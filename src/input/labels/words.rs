//! Totals, sexes, flows, and yes or no.

use super::phrase::Phrase;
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
