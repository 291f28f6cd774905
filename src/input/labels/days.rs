//! The day of a stock, where a title or a label mentions one.

use std::ops::Range;

use super::phrase::{Phrase, Token};
use super::vocabulary::{Word, month, plain};
use crate::model::grid::{Day, YEARS, Year};

#[derive(Debug, Clone, PartialEq)]
pub struct Mention {
    pub day: Day,
    pub year: Option<Year>,
    pub span: Range<usize>,
}

pub fn year_of(token: &Token) -> Option<Year> {
    token.text.parse().ok().filter(|year| token.text.len() == 4 && YEARS.contains(year))
}

pub fn small_number(token: &Token) -> Option<u8> {
    token.text.parse().ok().filter(|_| token.text.len() <= 2)
}

pub fn roman_number(token: &Token) -> Option<u8> {
    let numerals = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"];
    (1..).zip(numerals).find(|(_, numeral)| *numeral == token.text).map(|(number, _)| number)
}

/// Whether a token can be part of a date.
pub fn is_telling(phrase: &Phrase, token: &Token) -> bool {
    // Lithuanian writes "2020 m." for the year.
    !(Word::Filler.is_plain(&token.text) || (token.text == "m" && phrase.marks_after(token).starts_with('.')))
}

/// The first day that is written out, such as "31. 12.", "1 July 2019" or "2019-12-31".
pub fn written_day(phrase: &Phrase) -> Option<Mention> {
    let mut tokens = phrase.tokens();
    tokens.retain(|token| is_telling(phrase, token));
    (0..tokens.len()).find_map(|first| {
        let numbers_a_table = first > 0 && tokens[first - 1].text.starts_with("tab");
        day_at(phrase, &tokens[first..]).filter(|mention| mention.year.is_some() || !numbers_a_table)
    })
}

fn day_at(phrase: &Phrase, tokens: &[Token]) -> Option<Mention> {
    let year_before = year_of(&tokens[0]);
    let [first, second, rest @ ..] = &tokens[usize::from(year_before.is_some())..] else { return None };
    let year_after = rest.first().filter(|_| year_before.is_none()).and_then(year_of);
    let year = year_before.or(year_after);
    let day = match (small_number(first), small_number(second)) {
        (Some(a), Some(b)) => {
            let after_year = year_before.map(|_| phrase.marks_after(&tokens[0]));
            numeric_day(a, b, [phrase.marks_after(first), phrase.marks_after(second)], after_year, year_after.is_some())
        }
        (Some(day), None) => {
            Day::new(month(&second.text).or(roman_number(second).filter(|&month| month > 1 || day == 1))?, day)
        }
        (None, Some(day)) => Day::new(month(&first.text)?, day),
        (None, None) => None,
    }?;
    let last = if year_after.is_some() { &rest[0] } else { second };
    Some(Mention { day, year, span: tokens[0].span.start..last.span.end })
}

/// Two numbers are a day only if their punctuation says so: "2020 5-9" is a year and an age group.
fn numeric_day(a: u8, b: u8, marks: [&str; 2], after_year: Option<&str>, has_year_after: bool) -> Option<Day> {
    match marks {
        [mark @ ("-" | "/" | "."), _] if after_year == Some(mark) => Day::new(a, b),
        // Stocks are of a month's first or last day, which tells 7/1 from 1/7.
        [mark @ ("-" | "/"), again] if has_year_after && again == mark => {
            if b == 1 || b > 12 {
                Day::new(a, b)
            } else {
                Day::new(b, a)
            }
        }
        [".", after] if has_year_after || after.starts_with('.') => Day::new(b, a),
        ["." | "/", _] if [(31, 12), (12, 31)].contains(&(a, b)) => Some(Day::LAST),
        _ => None,
    }
}

/// Takes words such as "end of the period".
pub fn take_day_in_words(phrase: &mut Phrase) -> Option<Day> {
    let days = [(Word::YearEnd, Day::LAST), (Word::YearStart, Day::FIRST), (Word::MidYear, Day::MIDDLE)];
    days.into_iter().find(|&(word, _)| phrase.take(word)).map(|(_, day)| day)
}

/// Up to the words that say when the table was updated.
fn about_figures(text: &str) -> Phrase {
    let mut phrase = Phrase::new(text);
    if let Some(updated) = phrase.find(|words| Word::Updated.is_plain(words)) {
        let end = phrase.tokens().last().map_or(updated.span.end, |token| token.span.end);
        phrase.remove(updated.span.start..end);
    }
    phrase
}

/// Whether a label is a month other than January, by name or number.
pub fn is_later_month(label: &str) -> bool {
    month(&plain(label)).or(label.parse().ok()).is_some_and(|month| (2..=12).contains(&month))
}

/// In running text, only a month's first and last day count. Others say when a table was made.
pub fn days_mentioned(text: &str) -> Vec<Mention> {
    let mut phrase = about_figures(text);
    let mut mentions = Vec::new();
    while let Some(mention) = written_day(&phrase) {
        let Mention { day, span, .. } = &mention;
        // "1.2." may number a chapter.
        let has_name = phrase.tokens().iter().any(|it| span.contains(&it.span.start) && month(&it.text).is_some());
        let is_first = day.day == 1 && (has_name || mention.year.is_some());
        let could_be_stock = day.is_usual() || is_first || *day == Day::end_of(day.month);
        phrase.remove(span.clone());
        mentions.extend(could_be_stock.then_some(mention));
    }
    // "Mid" alone is also part of place names.
    let is_bare_mid = |it: &[Token]| it[0].text == "mid" && it[1].text != "year" && year_of(&it[1]).is_none();
    if let Some(bare) = phrase.tokens().windows(2).find(|it| is_bare_mid(it)) {
        phrase.remove(bare[0].span.clone());
    }
    mentions.extend(take_day_in_words(&mut phrase).map(|day| Mention { day, year: None, span: 0..0 }));
    mentions
}

/// The years of running text, but for those of days on which no stock is counted.
pub fn years_mentioned(text: &str) -> Vec<Year> {
    let mut phrase = about_figures(text);
    let mut years = Vec::new();
    while let Some(mention) = written_day(&phrase) {
        years.extend(mention.year.filter(|_| mention.day.is_usual()));
        phrase.remove(mention.span);
    }
    years.extend(phrase.tokens().iter().filter_map(year_of).filter(|year| (1900..2100).contains(year)));
    years
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_end_of_the_year_in_running_text() {
        for text in [
            "Počet obyvatel k 31. 12.",
            "Stav 31.12.",
            "Population at the end of the period",
            "Ludność, stan w dniu 31 XII",
            "Bevölkerung am 31. Dezember 2019",
            "Folkmängd den 31 december",
            "Väestö 31.12.",
            "Population on December 31st",
            "Население към 31.12.2019 г.",
            "Lakónépesség, december 31.",
            "Gyventojai 2019 m. gruodžio 31 d.",
            "Tab. 1.1. Popolazione al 31 dicembre",
        ] {
            let days: Vec<Day> = days_mentioned(text).iter().map(|mention| mention.day).collect();
            assert_eq!(days, [Day::LAST], "{text}");
        }
    }

    #[test]
    fn other_numbers_and_dates_are_no_days_of_stocks() {
        for text in [
            "Table 1.7",
            "Stand: 24.05.2021",
            "ages 1-7",
            "2020 1-1",
            "Mid Devon",
            "Last updated 31.12.2020",
            "1.2. Population",
            "12411-0018",
        ] {
            assert_eq!(days_mentioned(text), [], "{text}");
        }
    }
}
