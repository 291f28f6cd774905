//! What the cells of a table mean.

use super::Flow;
use crate::error::{Error, Result};
use crate::grid::{AgeRange, Period, Sex};

const OLDEST: u16 = 130;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum AgeLabel {
    /// A single age or a lower bound: only its neighbours can tell.
    Bare(u16),
    Range(AgeRange),
}

pub fn age(text: &str) -> Result<AgeLabel> {
    let number = |text: &str| text.trim().parse::<u16>().ok().filter(|&age| age <= OLDEST);
    let label = if text.is_empty() {
        Some(AgeLabel::Range(AgeRange::ALL))
    } else if let Some(from) = text.strip_suffix('+') {
        number(from).map(|from| AgeLabel::Range(AgeRange::open(from)))
    } else if let Some((from, last)) = text.split_once('-') {
        let ends = number(from).zip(number(last)).filter(|(from, last)| from <= last);
        ends.map(|(from, last)| AgeLabel::Range(AgeRange::new(from, last + 1)))
    } else {
        number(text).map(AgeLabel::Bare)
    };
    label.ok_or_else(|| {
        Error::new(format!("\"{text}\" is not an age")).with_help("write 7, 5-9 or 85+, or nothing for all ages.")
    })
}

pub fn period(text: &str) -> Result<Period> {
    let year = |text: &str| text.trim().parse().ok().filter(|year| (1700..=2500).contains(year));
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let ends = year(first).zip(year(last)).filter(|(first, last)| first <= last);
    ends.map(|(first, last)| Period { first, last }).ok_or_else(|| {
        Error::new(format!("\"{text}\" is not a year")).with_help("write 2019, or 2015-2019 for a period.")
    })
}

pub fn sex(text: &str) -> Result<Option<Sex>> {
    match text {
        "" => Ok(None),
        "m" | "M" => Ok(Some(Sex::Male)),
        "f" | "F" => Ok(Some(Sex::Female)),
        _ => {
            Err(Error::new(format!("\"{text}\" is not a sex")).with_help("write m or f, or nothing for both together."))
        }
    }
}

pub fn flow(text: &str) -> Result<Flow> {
    match text.to_lowercase().as_str() {
        "" | "net" => Ok(Flow::Net),
        "in" => Ok(Flow::In),
        "out" => Ok(Flow::Out),
        _ => Err(Error::new(format!("\"{text}\" is not a flow")).with_help("write in, out or net.")),
    }
}

pub fn number(text: &str) -> Result<f64> {
    text.parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
        .ok_or_else(|| Error::new(format!("\"{text}\" is not a number")))
}

pub fn yes_or_no(text: &str) -> Result<bool> {
    match text.to_lowercase().as_str() {
        "yes" | "true" | "1" => Ok(true),
        "no" | "false" | "0" | "" => Ok(false),
        _ => Err(Error::new(format!("\"{text}\" is neither yes nor no"))),
    }
}
