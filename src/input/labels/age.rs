//! Age labels.

use super::date;
use super::words::is_total;
use crate::error::{Error, Result};
use crate::model::grid::AgeRange;
use crate::text::fold;

const OLDEST: u16 = 130;
/// Words that add nothing to the numbers.
const FILLERS: [&str; 18] = [
    "y", "yr", "yrs", "year", "years", "old", "age", "aged", "vek", "let", "rok", "roky", "roku", "an", "ans", "jahre",
    "de", "x",
];
const OPEN_ENDINGS: [&str; 11] =
    ["+", "plus", "avice", "avic", "astarsi", "andover", "andolder", "andmore", "orover", "ormore", "etplus"];

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum AgeLabel {
    /// A single age or a lower bound: only its neighbours can tell.
    Bare(u16),
    Range(AgeRange),
    /// Everybody above the other rows.
    Rest,
    Unknown,
}

impl AgeLabel {
    pub const ALL: Self = Self::Range(AgeRange::ALL);
}

pub fn age(text: &str) -> Result<AgeLabel> {
    parse(text).ok_or_else(|| match date_parts(text) {
        Some(_) => Error::new(format!("\"{text}\" is not an age; a spreadsheet seems to have turned it into a date"))
            .with_help("format the column as text, and type the age group again."),
        None => {
            Error::new(format!("\"{text}\" is not an age")).with_help("write 7, 5-9 or 85+, or nothing for all ages.")
        }
    })
}

fn parse(text: &str) -> Option<AgeLabel> {
    if text.is_empty() || is_total(text) {
        return Some(AgeLabel::ALL);
    }
    let folded = fold(text);
    let whole = folded.strip_suffix(".0").or(folded.strip_suffix(",0")).unwrap_or(&folded);
    let mut numbers: Vec<u16> = Vec::new();
    // The label with `#` for each number, such as "#-#" or "ge#".
    let mut shape = String::new();
    let is_word = |byte: &u8| byte.is_ascii_alphabetic();
    for token in
        whole.as_bytes().chunk_by(|a, b| (is_word(a) && is_word(b)) || (a.is_ascii_digit() && b.is_ascii_digit()))
    {
        match std::str::from_utf8(token).ok()? {
            digits if token[0].is_ascii_digit() => {
                numbers.push(digits.parse().ok().filter(|&age| age <= OLDEST)?);
                shape.push('#');
            }
            word if FILLERS.contains(&word) || word == " " || word == "_" => {}
            word => shape += word,
        }
    }
    let is_open = |shape: &str| {
        shape.strip_prefix('#').is_some_and(|ending| OPEN_ENDINGS.contains(&ending))
            || ["ge#", ">=#", "od#"].contains(&shape)
    };
    Some(match (shape.as_str(), &numbers[..]) {
        ("unk" | "unknown" | "notstated" | "neznamy" | "nezjisteno" | "nezjisteny", []) => AgeLabel::Unknown,
        ("open" | "open-endedclass", []) => AgeLabel::Rest,
        ("#", &[age]) => AgeLabel::Bare(age),
        (shape, &[from]) if is_open(shape) => AgeLabel::Range(AgeRange::open(from)),
        ("lt#" | "<#" | "under#" | "lessthan#" | "menenez#" | "moins#", &[to @ 1..=OLDEST]) => {
            AgeLabel::Range(AgeRange::new(0, to))
        }
        ("#-#" | "#--#" | "#to#" | "#az#" | "#a#" | "from#to#" | "#bis#", &[from, last]) if from <= last => {
            AgeLabel::Range(AgeRange::new(from, last + 1))
        }
        ("##", &[from, last]) if from <= last && whole.contains('_') => AgeLabel::Range(AgeRange::new(from, last + 1)),
        _ => return None,
    })
}

/// A range that needs no neighbours: a bare age is that year alone.
pub fn age_range(text: &str) -> Result<AgeRange> {
    match age(text)? {
        AgeLabel::Bare(age) => Ok(AgeRange::new(age, age + 1)),
        AgeLabel::Range(ages) => Ok(ages),
        AgeLabel::Rest | AgeLabel::Unknown => Err(Error::new(format!("\"{text}\" is not a range of ages"))),
    }
}

fn date_parts(text: &str) -> Option<Vec<i32>> {
    // No spreadsheet prints a date as "9-5": that is a range written backwards.
    let is_range =
        text.split_once('-').is_some_and(|(a, b)| a.trim().parse::<u8>().and(b.trim().parse::<u8>()).is_ok());
    date::parts(&fold(text)).filter(|_| !is_range)
}

/// Of the usual groups, only 1-4, 5-9 and 10-14 can become dates, and no two of them the same one.
pub fn age_from_date(text: &str) -> Option<AgeLabel> {
    let parts = date_parts(text)?;
    let (from, last) = match parts[..] {
        [10, 14] | [14, 10] | [2014, 10, 1] | [1, 10, 2014 | 14] | [10, 1, 2014 | 14] | [10, 2014] => (10, 14),
        [a, b] | [1900..=2500, a, b] | [a, b, _] => (a.min(b), a.max(b)),
        _ => return None,
    };
    [(1, 4), (5, 9), (10, 14)]
        .contains(&(from, last))
        .then(|| AgeLabel::Range(AgeRange::new(from as u16, last as u16 + 1)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> String {
        match parse(text).or_else(|| age_from_date(text)) {
            Some(AgeLabel::Range(ages)) => ages.to_string(),
            other => format!("{other:?}"),
        }
    }

    #[test]
    fn labels_in_many_spellings() {
        let cases = [
            ("0-4", &["0 – 4", "Y_LT5", "0 à 4 ans", "Less than 5 years", "0 až 4", "age_0_4", "00-04"][..]),
            ("85+", &["85 a více", "Y_GE85", "85 years or over", "85 ans et plus", "≥ 85", "85 +"]),
            ("0+", &["Celkem", "TOTAL", ""]),
            ("None", &["9-5", "200", "5,5", "do 4", "-3", "3.4.2020", "5 9 1 1"]),
        ];
        cases.iter().for_each(|(expected, labels)| {
            labels.iter().for_each(|label| assert_eq!(read(label), *expected, "{label}"))
        });
    }

    #[test]
    fn groups_that_became_dates_are_recovered() {
        let cases = [
            ("1-4", &["01.IV", "4-Jan", "1.4.2024", "2024-04-01 00:00:00", "45383"][..]),
            ("5-9", &["05.IX", "9-May", "5.zář", "5/9/2024", "2024-09-05"]),
            ("10-14", &["Oct-14", "X.14", "říj.14", "1.10.2014", "2014-10-01", "14-Oct", "41913"]),
        ];
        cases.iter().for_each(|(expected, labels)| {
            labels.iter().for_each(|label| assert_eq!(read(label), *expected, "{label}"))
        });
    }
}
