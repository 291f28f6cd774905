//! The words of `vocabulary.toml`, in all its languages at once.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::LazyLock;

use serde::Deserialize;

use crate::text::fold;

/// What an entry means. The file's own comment explains each.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Word {
    Male,
    Female,
    Total,
    Unknown,
    Code,
    Name,
    Area,
    Year,
    Time,
    Sex,
    Age,
    Flow,
    Value,
    Population,
    Births,
    Deaths,
    Arrivals,
    Departures,
    Net,
    Thousands,
    OfWhich,
    Updated,
    Forecast,
    Filler,
    YearStart,
    MidYear,
    YearEnd,
    Quarter,
    Months,
    AgeFiller,
    Between,
    Until,
    Under,
    UpTo,
    From,
    Above,
    NthYear,
}

/// The most words that an entry has.
pub const LONGEST_ENTRY: usize = 5;

#[derive(Default)]
struct Vocabulary {
    /// By [`plain`] text.
    meanings: HashMap<String, Vec<Word>>,
    months: HashMap<String, u8>,
    age_fillers: HashSet<String>,
    /// By [`age_shape`].
    age_forms: HashMap<String, Word>,
}

static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    let (lists, mut vocabulary) = (lists(), Vocabulary::default());
    for (word, list) in &lists {
        for (entry, position) in list.split(',').zip(1..) {
            match word {
                Word::Months => vocabulary.months.extend(entry.split('/').map(|form| (plain(form), position))),
                Word::AgeFiller => drop(vocabulary.age_fillers.insert(plain(entry))),
                _ if entry.contains('#') => {}
                _ => vocabulary.meanings.entry(plain(entry)).or_default().push(*word),
            }
        }
    }
    for (word, list) in lists.iter().filter(|(_, list)| list.contains('#')) {
        for entry in list.split(',') {
            vocabulary.age_forms.insert(vocabulary.shape(&fold(entry)), *word);
        }
    }
    vocabulary
});

/// A test shows that the bundled file can be read.
fn lists() -> Vec<(Word, String)> {
    let languages: BTreeMap<String, BTreeMap<Word, String>> =
        toml::from_str(include_str!("../../../vocabulary.toml")).unwrap_or_default();
    languages.into_values().flatten().collect()
}

/// The runs of letters and of digits in folded text, each with where it starts.
pub fn tokens(folded: &str) -> impl Iterator<Item = (usize, &str)> {
    runs(folded).filter(|(_, run)| run.starts_with(|first: char| first.is_ascii_alphanumeric()))
}

/// As [`tokens`], with each other character as a run of its own.
fn runs(folded: &str) -> impl Iterator<Item = (usize, &str)> {
    let alike = |a: &u8, b: &u8| {
        (a.is_ascii_alphabetic() && b.is_ascii_alphabetic()) || (a.is_ascii_digit() && b.is_ascii_digit())
    };
    folded.as_bytes().chunk_by(alike).scan(0, |start, run| {
        *start += run.len();
        Some((*start - run.len(), std::str::from_utf8(run).unwrap_or("?")))
    })
}

/// Without case, accents or punctuation.
pub fn plain(text: &str) -> String {
    tokens(&fold(text)).map(|(_, token)| token).collect::<Vec<_>>().join(" ")
}

impl Vocabulary {
    fn shape(&self, folded: &str) -> String {
        let mut shape = String::new();
        for (_, run) in runs(folded) {
            match run {
                _ if run.starts_with(|first: char| first.is_ascii_digit()) => shape.push('#'),
                _ if self.age_fillers.contains(run) || run.trim().is_empty() => {}
                // An underscore may be all that joins two numbers.
                "_" | "'" if !shape.ends_with('#') => {}
                _ => shape += run,
            }
        }
        // Beside a word they only set it off.
        let has_word = shape.contains(|character: char| character.is_ascii_alphabetic() || "+<>".contains(character));
        shape.retain(|character| !(has_word && "_'.".contains(character)));
        shape.trim_end_matches(['_', '\'']).to_owned()
    }
}

impl Word {
    /// Whether the whole of a text is such a word.
    pub fn is(self, text: &str) -> bool {
        self.is_plain(&plain(text))
    }

    pub(super) fn is_plain(self, plain: &str) -> bool {
        VOCABULARY.meanings.get(plain).is_some_and(|meanings| meanings.contains(&self))
    }
}

/// From 1 to 12.
pub fn month(plain: &str) -> Option<u8> {
    VOCABULARY.months.get(plain).copied()
}

/// A folded age label with `#` for each number and without the words that add nothing, such as "#-#" or "ge#".
pub fn age_shape(folded: &str) -> String {
    VOCABULARY.shape(folded)
}

pub fn age_form(shape: &str) -> Option<Word> {
    VOCABULARY.age_forms.get(shape).copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_file_has_26_languages_and_the_codes() {
        let text = include_str!("../../../vocabulary.toml");
        let languages: BTreeMap<String, BTreeMap<Word, String>> = toml::from_str(text).unwrap();
        assert_eq!(languages.len(), 27);
    }

    #[test]
    fn no_word_means_two_things_of_a_kind() {
        use Word::*;
        let rivals: [&[Word]; 4] = [
            &[Male, Female, Total, Unknown],
            &[Area, Year, Sex, Age, Flow, Value],
            &[Population, Births, Deaths, Arrivals, Departures, Net],
            &[YearStart, MidYear, YearEnd],
        ];
        for (entry, meanings) in &VOCABULARY.meanings {
            assert!((1..=LONGEST_ENTRY).contains(&entry.split_whitespace().count()), "{entry}");
            for rivals in rivals {
                assert!(rivals.iter().filter(|word| meanings.contains(word)).count() <= 1, "{entry}: {meanings:?}");
            }
        }
    }

    #[test]
    fn no_month_or_form_of_age_is_overruled_by_another_language() {
        for (word, list) in lists() {
            assert!(word != Word::Months || list.split(',').count() == 12, "{list}");
            for (entry, position) in list.split(',').zip(1..).filter(|(entry, _)| !entry.trim().is_empty()) {
                if word == Word::Months {
                    entry.split('/').for_each(|form| assert_eq!(month(&plain(form)), Some(position), "{form}"));
                } else if entry.contains('#') {
                    assert_eq!(age_form(&age_shape(&fold(entry))), Some(word), "{entry}");
                }
            }
        }
    }
}
