//! What stands around a table: the rows above its header, its sheet's name, and the notes below.

use super::header::Header;
use crate::input::labels::{days_mentioned, lone_flow, names_other_subject, names_own_subject, years_mentioned};
use crate::input::sheet::Sheet;
use crate::model::evidence::{Flow, TableKind};
use crate::model::grid::{Day, Year};

pub struct Caption<'a> {
    titles: Vec<&'a str>,
    sheet_name: Option<&'a str>,
    notes: Vec<&'a str>,
}

impl<'a> Caption<'a> {
    pub fn new(sheet: &'a Sheet, header: &Header<'a>, key_columns: impl Iterator<Item = usize>) -> Self {
        let above = sheet.records(0).take(header.start()).flat_map(|record| record.filled());
        let mut titles: Vec<&str> = above.filter(|text| !text.contains('©')).collect();
        // "Year (31 December)".
        titles.extend(key_columns.flat_map(|column| header.titles(column)));
        let notes = sheet.notes().flat_map(|record| record.filled()).collect();
        Self { titles, sheet_name: sheet.name.as_deref(), notes }
    }

    pub fn titles(&self) -> impl Iterator<Item = &'a str> {
        self.titles.iter().copied()
    }

    /// The one direction of migration that the titles speak of, with the first that does.
    pub fn flow(&self) -> Option<(Flow, &'a str)> {
        let flow = lone_flow(&self.titles.join("; "))?;
        Some((flow, self.titles().find(|title| lone_flow(title) == Some(flow))?))
    }

    /// If the titles, or else the sheet's name, have just one; with the text that has it.
    pub fn year(&self) -> Option<(Year, &'a str)> {
        let only = |texts: &[&'a str]| {
            let years: Vec<(Year, &str)> = texts
                .iter()
                .flat_map(|&text| years_mentioned(text).into_iter().map(move |year| (year, text)))
                .collect();
            years.first().copied().filter(|first| years.iter().all(|other| other.0 == first.0))
        };
        only(&self.titles).or_else(|| only(self.sheet_name.as_slice()))
    }

    /// The title that says what the table counts, if that is something else than a population, births or deaths should.
    pub fn other_subject(&self, kind: TableKind) -> Option<&'a str> {
        let is_plain_count = matches!(kind, TableKind::Population | TableKind::Births | TableKind::Deaths);
        let is_own = self.titles.iter().any(|title| names_own_subject(title, kind));
        self.titles.iter().copied().find(|title| is_plain_count && !is_own && names_other_subject(title))
    }

    /// The days that the titles mention, the usual ones first. One with a year counts only if the table `has_year`.
    pub fn days(&self, has_year: impl Fn(Year) -> bool) -> Vec<(Day, &'a str)> {
        let mut days = days_in(self.titles.iter().copied().chain(self.sheet_name), has_year);
        days.sort_by_key(|(day, _)| !day.is_usual());
        days
    }

    pub fn days_in_notes(&self, has_year: impl Fn(Year) -> bool) -> Vec<(Day, &'a str)> {
        days_in(self.notes.iter().copied(), has_year).into_iter().filter(|(day, _)| day.is_usual()).collect()
    }
}

fn days_in<'a>(texts: impl Iterator<Item = &'a str>, has_year: impl Fn(Year) -> bool) -> Vec<(Day, &'a str)> {
    let mentions = texts.flat_map(|text| days_mentioned(text).into_iter().map(move |mention| (mention, text)));
    mentions
        .filter(|(mention, _)| mention.year.is_none_or(&has_year))
        .map(|(mention, text)| (mention.day, text))
        .collect()
}
