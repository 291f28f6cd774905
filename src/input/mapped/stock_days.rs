//! The day of a stock whose label has only the year: from the rest of its row, its column's title, or the caption.

use std::collections::{BTreeSet, HashMap};

use crate::input::labels::{Mention, Part, Time, days_mentioned, is_later_month, rank_of_title};
use crate::input::layout::{Layout, ValueColumn};
use crate::input::reading::Reading;
use crate::input::row::Row;
use crate::input::sheet::Record;
use crate::input::source::{Mapping, Role};
use crate::model::evidence::TableKind;
use crate::model::grid::{Day, Year};
use crate::notice::{DateBasis, Notice};

pub struct StockDays<'a> {
    layout: &'a Layout<'a>,
    /// Not so for events, or where the key `date` tells.
    is_needed: bool,
    /// Whoever wrote the year into the project file may have moved it on already.
    is_year_fixed: bool,
    /// Those whose cells may mention a day.
    columns: Vec<usize>,
    mentions: HashMap<&'a str, Option<(Day, Option<Year>)>>,
    /// The first words that gave a day other than 1 January, or else any.
    telling: Option<(Day, &'a str)>,
    /// Words for the year's end that were not followed.
    ignored: Option<&'a str>,
}

impl<'a> StockDays<'a> {
    pub fn new(layout: &'a Layout<'a>, mapping: &Mapping, kind: TableKind) -> Self {
        let is_needed = kind.is_stock() && mapping.date.is_none();
        let mut columns = layout.spare_columns();
        columns.retain(|&column| {
            is_needed && layout.sample.labels(column).iter().any(|label| !days_mentioned(label).is_empty())
        });
        let is_year_fixed = mapping.fixed(Role::Year).is_some_and(|year| year != "sheet");
        Self { layout, is_needed, is_year_fixed, columns, mentions: HashMap::new(), telling: None, ignored: None }
    }

    pub fn part(&mut self, time: Time, record: Record<'a>, column: &ValueColumn<'a>) -> Part {
        if !self.is_needed || matches!(time.part, Part::Day(_)) {
            return time.part;
        }
        let title = &column.title;
        let mut found = None;
        for cell in self.columns.iter().map(|&column| record.cell(column)) {
            // A cell with an odd day and a year is more likely to say when the row was published.
            let is_of_stock = |mention: &&Mention| mention.day.is_usual() || mention.year.is_none();
            let first = || days_mentioned(cell).iter().find(is_of_stock).map(|mention| (mention.day, mention.year));
            let mention = self.mentions.entry(cell).or_insert_with(first);
            found = found
                .or(mention.filter(|(_, year)| year.is_none_or(|year| year == time.period.first)).map(|it| (it, cell)));
        }
        let in_title = match title.time {
            Some(Time { period, part: Part::Day(day) }) if period == time.period => Some((day, Some(period.first))),
            _ => title.day.map(|day| (day, None)),
        };
        let title_text = || self.layout.header.titles(column.column).next_back().unwrap_or_default();
        match found.or(in_title.map(|it| (it, title_text()))) {
            Some(((Day::LAST, None), text)) if self.is_year_fixed => {
                self.ignored = Some(text);
                Part::Day(Day::FIRST)
            }
            Some(((day, _), text)) => {
                if self.telling.is_none_or(|(known, _)| known != Day::LAST && day == Day::LAST) {
                    self.telling = Some((day, text));
                }
                time.part.on(day)
            }
            None => time.part,
        }
    }

    pub fn has_remarks(&self) -> bool {
        self.telling.is_some() || self.ignored.is_some()
    }

    /// The title of a column of months that was not read.
    fn unread_month(&self) -> Option<&'a str> {
        let Layout { header, sample, .. } = self.layout;
        let has_months = |&column: &usize| sample.labels(column).into_iter().any(is_later_month);
        let columns = self.layout.spare_columns().into_iter().filter(has_months);
        columns.flat_map(|column| header.titles(column)).find(|title| rank_of_title(title, Role::Year).is_some())
    }

    /// Dates what is still undated by the caption, and says what the dates rest on.
    pub fn finish(mut self, rows: &mut [Row], reading: &mut Reading) {
        let is_undated = |row: &Row| !matches!(row.part, Part::Day(_));
        if self.is_needed && rows.iter().any(is_undated) {
            let caption = &self.layout.caption;
            let years: BTreeSet<Year> =
                rows.chunk_by(|a, b| a.period == b.period).map(|run| run[0].period.first).collect();
            let days = caption.days(|year| years.contains(&year));
            let yearless = caption.days(|_| false);
            match days.first().copied() {
                Some((Day::LAST, text)) if self.is_year_fixed && yearless.len() == days.len() => {
                    self.ignored = Some(text)
                }
                Some((day, text)) => {
                    rows.iter_mut().for_each(|row| row.part = row.part.on(day));
                    self.telling = self.telling.or(Some((day, text)));
                    self.ignored = days
                        .iter()
                        .find(|other| other.0 != day && (other.0 == Day::LAST || day == Day::LAST))
                        .map(|other| other.1);
                }
                None => {
                    let in_notes = caption.days_in_notes(|year| years.contains(&year));
                    self.ignored = in_notes.iter().find(|(day, _)| *day != Day::FIRST).map(|note| note.1);
                    self.ignored = self.ignored.or_else(|| self.unread_month());
                }
            }
        }
        if let Some((_, text)) = self.telling {
            reading.date_basis = Some(DateBasis::Words(excerpt(text)));
        }
        if let Some(text) = self.ignored {
            reading.warn(Notice::DoubtfulDate { file: reading.source.path.clone(), words: excerpt(text) });
        }
    }
}

/// On one line, and no longer than a message can bear.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 120;
    let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    line.char_indices().nth(LONGEST).map_or_else(|| line.clone(), |(end, _)| format!("{}…", &line[..end]))
}
