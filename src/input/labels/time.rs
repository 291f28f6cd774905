//! Labels of years, periods, quarters, months and days.

use super::date;
use super::days::{is_telling, roman_number, small_number, take_day_in_words, written_day, year_of};
use super::phrase::{Phrase, Token};
use super::remembered::Remembered;
use super::vocabulary::{Word, month};
use crate::error::{Error, Result};
use crate::model::evidence::TableKind;
use crate::model::grid::{Day, Period, YEARS, Year};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Time {
    pub period: Period,
    pub part: Part,
}

/// Of a year.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Whole,
    Day(Day),
    Months { first: u8, last: u8 },
}

impl Part {
    /// For a stock of which something else says that it is of this `day`. The year's last stands for any period's end.
    pub fn on(self, day: Day) -> Self {
        match self {
            Self::Whole => Self::Day(day),
            Self::Months { last, .. } if day == Day::LAST => Self::Day(Day::end_of(last)),
            other => other,
        }
    }
}

pub fn time(text: &str) -> Result<Time> {
    TIMES.with(|known| known.get(text, 0, || parse(text))).ok_or_else(|| {
        Error::new(format!("\"{text}\" is not a year")).with_help(format!(
            "write 2019, or 2015-2019 for a period, or translate it with labels = {{ year = {{ \"{text}\" = \"2019\" }} }}."
        ))
    })
}

thread_local! {
    static TIMES: Remembered<Option<Time>> = Remembered::default();
}

fn parse(text: &str) -> Option<Time> {
    if let Some(year) = text.trim_end_matches(".0").parse().ok().filter(|year| YEARS.contains(year)) {
        return Some(Time { period: Period::of_year(year), part: Part::Whole });
    }
    if let Some([year, month, day]) = date::of_serial(text) {
        // Any code of five digits could be a spreadsheet's count of days.
        let day = Day::new(month as u8, day as u8).filter(|day| day.is_usual())?;
        return Some(Time { period: Period::of_year(year), part: Part::Day(day) });
    }
    let text = text.trim_end_matches("T00:00:00").trim_end_matches(" 00:00:00").trim_end_matches(" 0:00");
    let mut phrase = Phrase::new(text);
    let time = take_time(&mut phrase)?;
    phrase.take_any(&[Word::Year, Word::Filler]);
    phrase.take_if(|word| word == "m" && text.contains("m."));
    phrase.is_spent().then_some(time)
}

/// Takes a year or a period out of a phrase, with any part of the year that goes with it.
pub(super) fn take_time(phrase: &mut Phrase) -> Option<Time> {
    let mut rest = phrase.clone();
    let in_words = take_day_in_words(&mut rest);
    let written = written_day(&rest);
    if let Some(mention) = &written {
        rest.remove(mention.span.clone());
    }
    let time = match written {
        Some(mention) => Time {
            period: mention.year.map(Period::of_year).or_else(|| take_period(&mut rest))?,
            part: Part::Day(mention.day),
        },
        None => {
            let part = take_months(&mut rest).unwrap_or(Part::Whole);
            Time { period: take_period(&mut rest)?, part: in_words.map_or(part, |day| part.on(day)) }
        }
    };
    *phrase = rest;
    Some(time)
}

fn take_period(phrase: &mut Phrase) -> Option<Period> {
    let years: Vec<(Year, Token)> = phrase.tokens().into_iter().filter_map(|it| Some((year_of(&it)?, it))).collect();
    let (period, span) = match &years[..] {
        [(year, token)] => (Period::of_year(*year), token.span.clone()),
        [(first, from), (last, to)] if first <= last && ["-", "--"].contains(&phrase.marks_after(from)) => {
            (Period { first: *first, last: *last }, from.span.start..to.span.end)
        }
        _ => return None,
    };
    phrase.remove(span);
    Some(period)
}

/// A half-year, a quarter or a month.
fn take_months(phrase: &mut Phrase) -> Option<Part> {
    let nth = |number: u8, months: u8| {
        (1..=12 / months)
            .contains(&number)
            .then(|| Part::Months { first: (number - 1) * months + 1, last: number * months })
    };
    if let Some(name) = phrase.find(|text| month(text).is_some()) {
        phrase.remove(name.span);
        return nth(month(&name.text)?, 1);
    }
    let is_ordinal_ending = |token: &Token| token.text != "k" && !is_telling(phrase, token);
    let tokens: Vec<Token> = phrase.tokens().into_iter().filter(|token| !is_ordinal_ending(token)).collect();
    let number = |token: &Token| small_number(token).or(roman_number(token));
    let (part, span) = (1..tokens.len()).find_map(|index| {
        let (before, token) = (&tokens[index - 1], &tokens[index]);
        let follows_year =
            index >= 2 && year_of(&tokens[index - 2]).is_some() && tokens[index - 2].span.end == before.span.start;
        let is_last = index + 1 == tokens.len() && phrase.marks_after(token).is_empty();
        let both = before.span.start..token.span.end;
        match before.text.as_str() {
            word if Word::Quarter.is_plain(word) && number(token).is_some() => Some((nth(number(token)?, 3)?, both)),
            _ if Word::Quarter.is_plain(&token.text) => Some((nth(number(before)?, 3)?, both)),
            "m" | "mm" if follows_year && token.text.len() == 2 && is_last => Some((nth(number(token)?, 1)?, both)),
            "h" | "s" if follows_year && is_last => Some((nth(number(token)?, 6)?, both)),
            _ if year_of(before).is_some() && phrase.marks_after(before) == "-" && token.text.len() == 2 && is_last => {
                Some((nth(small_number(token)?, 1)?, token.span.clone()))
            }
            _ => None,
        }
    })?;
    phrase.remove(span);
    Some(part)
}

/// Where only whole years will do. A stock on 31 December is that of the next 1 January.
pub fn period(text: &str, kind: TableKind) -> Result<Period> {
    let Time { period, part } = time(text)?;
    match part {
        Part::Day(Day::LAST) if kind.is_stock() => Ok(Period::of_year(period.last + 1)),
        Part::Whole | Part::Day(Day::FIRST | Day::LAST) => Ok(period),
        _ => Err(Error::new(format!("\"{text}\" is neither 1 January nor 31 December"))
            .with_help("give the year alone if that is near enough.")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_day_of_a_year_starts_the_next_for_stocks_only() {
        let year = |text, kind| period(text, kind).map(|period| period.to_string()).ok();
        assert_eq!(year("31. 12. 2019", TableKind::Population).unwrap(), "2020");
        assert_eq!(year("2019-12-31", TableKind::Births).unwrap(), "2019");
        assert_eq!(year("2014 – 2018", TableKind::Births).unwrap(), "2014-2018");
        assert_eq!(year("1.7.2019", TableKind::Population), None);
    }

    #[test]
    fn parts_of_a_year_in_many_spellings() {
        let months = |first, last| Part::Months { first, last };
        let cases = [
            (Part::Whole, &["2019", "2019.0", "X2019", "rok 2019", "Anul 2019", "2019 m.", "2019JJ00", "2019 r."][..]),
            (Part::Day(Day::FIRST), &["1 de enero de  2019", "1er janvier 2019", "1/1/2019", "43466", "1-Jan-2019"]),
            (Part::Day(Day::LAST), &["12/31/2019", "31 XII 2019", "2019-12-31T00:00:00", "end of year 2019"]),
            (Part::Day(Day::LAST), &["2019. december 31.", "31.12.2019", "2019 (31.12.)", "43830"]),
            (Part::Day(Day::MIDDLE), &["mid-2019", "1 de julio de 2019", "7/1/2019", "July 1, 2019"]),
            (
                months(1, 3),
                &["2019Q1", "2019K1", "2019-Q1", "Q1 2019", "1. Quartal 2019", "I kwartał 2019", "2019KW01"],
            ),
            (months(11, 11), &["2019M11", "2019-11", "November 2019", "2019 Nov"]),
            (months(7, 12), &["2019H2"]),
        ];
        for (part, labels) in cases {
            for label in labels {
                assert_eq!(parse(label), Some(Time { period: Period::of_year(2019), part }), "{label}");
            }
        }
        for label in ["2019 M", "2019Q5", "2019-20", "2019/2020", "12", "42001", "2019 5-9", "30.2.2019", "2020-2019"] {
            assert_eq!(parse(label), None, "{label}");
        }
    }
}
