//! A title or label of several words, from which the known ones are taken one after another.

use std::ops::Range;

use super::vocabulary::{LONGEST_ENTRY, Word, tokens};
use crate::text::fold;

/// Folded, and with spaces in place of what has been taken.
#[derive(Debug, Clone)]
pub struct Phrase(String);

#[derive(Debug, Clone)]
pub struct Token {
    pub text: String,
    pub span: Range<usize>,
}

impl Phrase {
    pub fn new(text: &str) -> Self {
        // A narrow cell breaks its words with hyphens.
        let mut folded = fold(&text.replace("-\n", "").replace("-\r\n", "").replace(['%', '‰'], " percent "));
        folded.retain(|character| character.is_ascii());
        Self(folded)
    }

    pub fn tokens(&self) -> Vec<Token> {
        tokens(&self.0).map(|(start, text)| Token { text: text.into(), span: start..start + text.len() }).collect()
    }

    /// What has not been taken.
    pub fn rest(&self) -> &str {
        self.0.trim()
    }

    pub fn is_spent(&self) -> bool {
        tokens(&self.0).next().is_none()
    }

    /// The punctuation between two tokens, or after the last.
    pub fn marks_after(&self, token: &Token) -> &str {
        let after = &self.0[token.span.end..];
        after[..after.find(|character: char| character.is_ascii_alphanumeric()).unwrap_or(after.len())].trim()
    }

    pub fn remove(&mut self, span: Range<usize>) {
        self.0.replace_range(span.clone(), &" ".repeat(span.len()));
    }

    /// The first run of words that passes the test, as long as it can be.
    pub fn find(&self, test: impl Fn(&str) -> bool) -> Option<Token> {
        // Each token's place in the phrase, and where it starts among the tokens with one space after each.
        let (mut joined, mut places) = (String::with_capacity(self.0.len()), Vec::new());
        for (start, text) in tokens(&self.0) {
            places.push((start..start + text.len(), joined.len()));
            joined += text;
            joined.push(' ');
        }
        places.iter().enumerate().find_map(|(position, (first, from))| {
            places[position..].iter().take(LONGEST_ENTRY).rev().find_map(|(last, last_from)| {
                let text = &joined[*from..last_from + last.len()];
                test(text).then(|| Token { text: text.into(), span: first.start..last.end })
            })
        })
    }

    /// Takes all that pass the test, and says whether there was any.
    pub fn take_if(&mut self, test: impl Fn(&str) -> bool) -> bool {
        let mut any = false;
        while let Some(found) = self.find(&test) {
            self.remove(found.span);
            any = true;
        }
        any
    }

    pub fn take(&mut self, word: Word) -> bool {
        self.take_if(|text| word.is_plain(text))
    }

    pub fn take_any(&mut self, words: &[Word]) -> bool {
        self.take_if(|text| words.iter().any(|word| word.is_plain(text)))
    }

    pub fn has(&self, word: Word) -> bool {
        self.find(|text| word.is_plain(text)).is_some()
    }
}
