//! The rows of any long or wide table, once its layout is known.

use std::collections::HashMap;

use super::czech_codes::ruian_prague;
use super::figures::Figures;
use super::labels;
use super::labels::{AgeLabel, NumberStyle};
use super::layout::{Layout, ValueColumn, passes};
use super::places::Places;
use super::reading::Reading;
use super::row::{Place, Row};
use super::sheet::{Record, Sheet};
use super::source::{Key, Role};
use crate::error::{Error, Result};
use crate::model::evidence::{Flow, TableKind};
use crate::model::grid::{Period, Sex};
use crate::notice::Notice;

/// A column has few different labels, and neighbouring rows often the same.
struct Memo<'a, T> {
    known: HashMap<&'a str, Result<T>>,
    last: Option<(&'a str, T)>,
}

impl<T> Default for Memo<'_, T> {
    fn default() -> Self {
        Self { known: HashMap::new(), last: None }
    }
}

impl<'a, T: Copy> Memo<'a, T> {
    fn get(&mut self, label: &'a str, read: impl FnOnce(&'a str) -> Result<T>) -> Result<T> {
        if let Some((_, value)) = self.last.filter(|last| last.0 == label) {
            return Ok(value);
        }
        let value = self.known.entry(label).or_insert_with(|| read(label)).clone()?;
        self.last = Some((label, value));
        Ok(value)
    }
}

struct RowReader<'a, 'r> {
    sheet: &'a Sheet,
    layout: &'a Layout<'a>,
    reading: &'a mut Reading<'r>,
    places: Places<'r>,
    figures: Figures,
    areas: Memo<'a, Option<Place>>,
    periods: Memo<'a, Period>,
    sexes: Memo<'a, Option<Sex>>,
    ages: Memo<'a, AgeLabel>,
    flows: Memo<'a, Flow>,
    /// In the order in which they were met.
    other_areas: Vec<&'a str>,
    recovered_ages: Vec<String>,
}

pub fn read(sheet: &Sheet, reading: &mut Reading) -> Result<()> {
    let (mapping, kind, mut places) = (&reading.source.mapping, reading.kind, reading.places());
    let layout = Layout::find(sheet, mapping, kind, &mut places)?;
    let records = sheet.records(layout.header.end).filter(|&record| passes(record, &layout.filters));
    let cells = records.clone().flat_map(|record| layout.values.iter().map(move |value| record.cell(value.column)));
    let figures =
        Figures::new(mapping, || NumberStyle::detect(cells, kind.holds_counts(), sheet.delimiter == Some(b';')));
    reading.warn_of_idle_keys(|key| match key {
        Key::Column("flow" | "in" | "out" | "net") | Key::Fixed("flow") => kind == TableKind::Migration,
        Key::Column("value" | "m" | "f") => true,
        Key::Column(name) => Role::ALL.into_iter().any(|role| role.key() == name && mapping.fixed(role).is_none()),
        _ => true,
    });
    reading.rows.reserve(sheet.len());
    let mut reader = RowReader {
        sheet,
        layout: &layout,
        reading,
        places,
        figures,
        areas: Memo::default(),
        periods: Memo::default(),
        sexes: Memo::default(),
        ages: Memo::default(),
        flows: Memo::default(),
        other_areas: Vec::new(),
        recovered_ages: Vec::new(),
    };
    for record in records {
        let outcome = reader.record(record).map_err(|error| error.at(&record.location()));
        if !reader.reading.go_on(outcome) {
            break;
        }
    }
    reader.report();
    Ok(())
}

impl<'a> RowReader<'a, '_> {
    fn label(&self, record: Record<'a>, column: &ValueColumn<'a>, role: Role) -> &'a str {
        column.labels[role as usize].or(self.layout.keys[role as usize].map(|key| record.cell(key))).unwrap_or_default()
    }

    fn record(&mut self, record: Record<'a>) -> Result<()> {
        let layout = self.layout;
        for column in &layout.values {
            let Some(place) = self.place(record, column)? else { continue };
            self.check_width(record, column)?;
            let kind = self.reading.kind;
            let [year, sex, age, flow] =
                [Role::Year, Role::Sex, Role::Age, Role::Flow].map(|role| self.label(record, column, role));
            let period = match self.periods.get(year, |year| labels::period(year, kind)) {
                Err(_) if labels::is_total(year) => continue,
                period => period?,
            };
            let Some(value) = self.figures.read(record.cell(column.column), record.line)? else { continue };
            let recovered = &mut self.recovered_ages;
            let read_age = |age| {
                labels::age(age).or_else(|error| {
                    labels::age_from_date(age).inspect(|_| recovered.push(format!("\"{age}\""))).ok_or(error)
                })
            };
            self.reading.rows.push(Row {
                place,
                period,
                flow: if kind == TableKind::Migration { self.flows.get(flow, labels::flow)? } else { Flow::Net },
                sex: self.sexes.get(sex, labels::sex)?,
                age: self.ages.get(age, read_age)?,
                value,
                location: record.location(),
            });
        }
        Ok(())
    }

    /// None for a heading, a footnote, a grand total, or an area that is to be skipped.
    fn place(&mut self, record: Record<'a>, column: &ValueColumn<'a>) -> Result<Option<Place>> {
        let (label, layout, sheet, areas) =
            (self.label(record, column, Role::Area), self.layout, self.sheet, self.reading.areas);
        let companions = layout.keys[Role::Area as usize]
            .into_iter()
            .flat_map(|key| sheet.records(0).map(move |record| record.cell(key)));
        let places = &mut self.places;
        let found = self.areas.get(label, |label| {
            ruian_prague(areas, label, companions).map_or_else(|| places.find(label), |id| Ok(Some(Place::Area(id))))
        });
        if let Ok(Some(_)) = found
            && (record.len() > 1 && !record.cell(column.column).is_empty())
        {
            return found;
        }
        let has_figure = |column: &ValueColumn| {
            record.cell(column.column).starts_with(|first: char| first.is_ascii_digit() || "-−+.,".contains(first))
        };
        let mut keys = layout.keys.iter().flatten().map(|&key| record.cell(key));
        let is_remark = !layout.values.iter().any(has_figure)
            && (!matches!(found, Ok(Some(_))) || record.cells().filter(|cell| !cell.is_empty()).count() == 1);
        let repeats_header = layout.header.rows.iter().any(|header| header.cells().eq(record.cells()));
        if is_remark
            || repeats_header
            || (matches!(found, Ok(None))
                && (labels::is_total(label) || keys.all(|key| key.is_empty() || labels::is_total(key))))
        {
            return Ok(None);
        }
        match found? {
            None if self.other_areas.iter().rev().take(1000).any(|other| *other == label) => Ok(None),
            None => {
                self.other_areas.push(label);
                if self.reading.source.mapping.skips_other_areas() { Ok(None) } else { Err(self.places.unknown(label)) }
            }
            place => Ok(place),
        }
    }

    /// A cell too many or too few shifts the others, as an unquoted decimal comma does.
    fn check_width(&self, record: Record, column: &ValueColumn) -> Result<()> {
        let width = self.layout.header.width();
        let is_short = record.len() <= column.column && self.layout.values.len() == 1;
        if self.sheet.delimiter.is_some()
            && (is_short || (width..record.len()).any(|extra| !record.cell(extra).is_empty()))
        {
            return Err(Error::new(format!("this row has {} cells, but the header has {width}", record.len()))
                .with_help("put quotes around a cell that holds the separator, such as a decimal comma."));
        }
        Ok(())
    }

    fn report(self) {
        let file = self.sheet.location.clone();
        if self.reading.source.mapping.skips_other_areas() && !self.other_areas.is_empty() {
            let areas = self.other_areas.iter().map(ToString::to_string).collect();
            self.reading.warn(Notice::OtherAreas { file: self.reading.source.path.clone(), areas });
        }
        if !self.recovered_ages.is_empty() {
            self.reading.warn(Notice::AgesAsDates {
                file: file.clone(),
                ages: self.recovered_ages.iter().map(ToString::to_string).collect(),
            });
        }
        if let Some(notice) = self.figures.missing(&file) {
            self.reading.warn(notice);
        }
    }
}
