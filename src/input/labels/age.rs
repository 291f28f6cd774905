//! Age labels.

use super::date;
use super::vocabulary::{Word, age_form, age_shape, tokens};
use super::words::is_total;
use crate::error::{Error, Result};
use crate::model::grid::AgeRange;
use crate::text::fold;

const OLDEST: u16 = 130;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
// So that it is copied as one word. Copying it in pieces stalls the reading of every row.
#[repr(align(8))]
pub enum AgeLabel {
    /// A single age or a lower bound: only its neighbours can tell.
    Bare(u16),
    Range(AgeRange),
    /// From 0. Only the next group can tell whether this age is included.
    UpTo(u16),
    /// Only the group before can tell whether this age is included.
    Above(u16),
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
        None => Error::new(format!("\"{text}\" is not an age")).with_help(format!(
            "write 7, 5-9 or 85+, or nothing for all ages, or translate it with labels = {{ age = {{ \"{text}\" = \"…\" }} }}."
        )),
    })
}

fn parse(text: &str) -> Option<AgeLabel> {
    if text.is_empty() || is_total(text) {
        return Some(AgeLabel::ALL);
    }
    let folded = fold(text);
    let whole = folded.strip_suffix(".0").or(folded.strip_suffix(",0")).unwrap_or(&folded);
    let digits = tokens(whole).map(|(_, token)| token).filter(|token| token.as_bytes()[0].is_ascii_digit());
    let numbers: Vec<u16> =
        digits.map(|token| token.parse().ok().filter(|&age| age <= OLDEST)).collect::<Option<_>>()?;
    let shape = age_shape(whole);
    let range = |from: u16, to: u16| (from < to).then(|| AgeLabel::Range(AgeRange::new(from, to)));
    match (age_form(&shape), &numbers[..]) {
        (_, []) if Word::Unknown.is(text) || Word::Unknown.is(&shape) => Some(AgeLabel::Unknown),
        (_, []) if ["open", "open-endedclass"].contains(&shape.as_str()) => Some(AgeLabel::Rest),
        (_, &[age]) if shape == "#" => Some(AgeLabel::Bare(age)),
        (Some(Word::Between), &[from, last]) => range(from, last + 1),
        (Some(Word::Until), &[from, to]) => range(from, to),
        (Some(Word::Under), &[to]) => range(0, to),
        (Some(Word::From), &[from]) => Some(AgeLabel::Range(AgeRange::open(from))),
        (Some(Word::NthYear), &[nth]) => range(nth.checked_sub(1)?, nth),
        // A small negative number is rather a code for an unknown age.
        (Some(Word::UpTo), &[age]) if shape != "-#" || age > 3 => Some(AgeLabel::UpTo(age)),
        (Some(Word::Above), &[age]) => Some(AgeLabel::Above(age)),
        _ => None,
    }
}

/// A range that needs no neighbours: a bare age is that year alone.
pub fn age_range(text: &str) -> Result<AgeRange> {
    match age(text)? {
        AgeLabel::Bare(age) => Ok(AgeRange::new(age, age + 1)),
        AgeLabel::Range(ages) => Ok(ages),
        _ => Err(Error::new(format!("\"{text}\" is not a range of ages"))),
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
            (
                "0-4",
                &["0 bis unter 5 Jahre", "AGE_0_TO_4", "0 tot 5 jaar", "De 0 a 4 años", "под 5 години", "0–4 éves"],
            ),
            ("0", &["in 1st year", "unter 1 Jahr", "Á 1. ári", "im 1. Lebensjahr"]),
            ("85+", &["85 y más años", "85 lat i więcej", "85 -", "85 ετών και άνω", "AGE_85_PLUS", "85 ani si peste"]),
            ("Some(UpTo(19))", &["do 19", "- 19", "fino a 19 anni"]),
            ("Some(Above(39))", &["nad 39", "> 39", "plus de 39 ans"]),
            ("85+", &["85 a více", "Y_GE85", "85 years or over", "85 ans et plus", "≥ 85", "85 +"]),
            ("0+", &["Celkem", "TOTAL", ""]),
            ("None", &["9-5", "200", "5,5", "5.5", "-3", "3.4.2020", "5 9 1 1"]),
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
