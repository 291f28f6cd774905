//! Totals, years, sexes, flows, and yes or no.

use super::date;
use crate::error::{Error, Result};
use crate::model::evidence::{Flow, TableKind};
use crate::model::grid::{Period, Sex, YEARS, Year};
use crate::text::fold;

const TOTALS: [&str; 14] = [
    "total",
    "t",
    "all",
    "both",
    "both sexes",
    "all ages",
    "sum",
    "grand total",
    "celkem",
    "celkovy soucet",
    "obe pohlavi",
    "uhrnem",
    "ensemble",
    "insgesamt",
];

pub fn is_total(text: &str) -> bool {
    TOTALS.contains(&fold(text).trim_end_matches(':'))
}

/// A year, a period, or a date at the turn of a year. A stock on 31 December is that of the next 1 January.
pub fn period(text: &str, kind: TableKind) -> Result<Period> {
    let year = |text: &str| text.trim().trim_end_matches(".0").parse().ok().filter(|year: &Year| YEARS.contains(year));
    let folded = fold(text).replace("--", "-");
    let plain = folded.trim_start_matches(['x', 'y']).trim_start_matches("rok").trim_start_matches("ear");
    let (first, last) = plain.split_once('-').unwrap_or((plain, plain));
    if let Some((first, last)) = year(first).zip(year(last)).filter(|(first, last)| first <= last) {
        return Ok(Period { first, last });
    }
    let year = match date::parts(&folded).as_deref() {
        Some(&[year, 1, 1] | &[1, 1, year]) if year > 1700 => year,
        Some(&[year, 12, 31] | &[31, 12, year] | &[12, 31, year]) if year > 1700 => {
            year + Year::from(kind == TableKind::Population)
        }
        Some([_, _, _]) => {
            return Err(Error::new(format!("\"{text}\" is neither 1 January nor 31 December"))
                .with_help("give the year alone if that is near enough."));
        }
        _ => {
            return Err(
                Error::new(format!("\"{text}\" is not a year")).with_help("write 2019, or 2015-2019 for a period.")
            );
        }
    };
    Ok(Period { first: year, last: year })
}

pub fn sex(text: &str) -> Result<Option<Sex>> {
    match fold(text).as_str() {
        "m" | "male" | "males" | "men" | "man" | "boys" | "muz" | "muzi" | "chlapci" | "hommes" | "maenner"
        | "manner" => Ok(Some(Sex::Male)),
        "f" | "w" | "z" | "female" | "females" | "women" | "woman" | "girls" | "zena" | "zeny" | "divky" | "femmes"
        | "frauen" => Ok(Some(Sex::Female)),
        _ if text.is_empty() || is_total(text) => Ok(None),
        _ => {
            Err(Error::new(format!("\"{text}\" is not a sex")).with_help("write m or f, or nothing for both together."))
        }
    }
}

pub fn flow(text: &str) -> Result<Flow> {
    match fold(text).as_str() {
        "" | "net" | "saldo" | "net migration" => Ok(Flow::Net),
        "in" | "inflow" | "immigrants" | "immigration" | "pristehovali" => Ok(Flow::In),
        "out" | "outflow" | "emigrants" | "emigration" | "vystehovali" => Ok(Flow::Out),
        _ => Err(Error::new(format!("\"{text}\" is not a flow")).with_help("write in, out or net.")),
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
    fn the_last_day_of_a_year_starts_the_next_for_stocks_only() {
        let year = |text, kind| period(text, kind).map(|period| period.to_string()).ok();
        assert_eq!(year("31. 12. 2019", TableKind::Population).unwrap(), "2020");
        assert_eq!(year("2019-12-31", TableKind::Births).unwrap(), "2019");
        assert_eq!(year("2014 – 2018", TableKind::Births).unwrap(), "2014-2018");
        assert_eq!(year("1.7.2019", TableKind::Population), None);
    }
}
