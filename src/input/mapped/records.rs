//! From one row of a sheet to the figures in it.

use std::collections::HashSet;

use super::cells::{Cells, Memo};
use super::stock_days::StockDays;
use super::units::Units;
use crate::error::{Error, Result};
use crate::input::czech_codes::ruian_prague;
use crate::input::figures::Figures;
use crate::input::labels::{self, AgeLabel};
use crate::input::layout::{Layout, ValueColumn};
use crate::input::places::Places;
use crate::input::reading::Reading;
use crate::input::row::{Place, Row};
use crate::input::sheet::{Record, Sheet};
use crate::input::source::{Mapping, Role};
use crate::input::sums::Summand;
use crate::input::translation::Translator;
use crate::model::evidence::{Flow, TableKind};

pub struct RecordReader<'a, 'r> {
    sheet: &'a Sheet,
    layout: &'a Layout<'a>,
    mapping: &'a Mapping,
    kind: TableKind,
    /// Of the header.
    width: usize,
    places: Places<'r>,
    areas: Memo<'a, Option<Place>>,
    /// The last row that was read in full, if others can follow from it.
    last: Option<(Record<'a>, Row)>,
    pub cells: Cells<'a>,
    pub days: StockDays<'a>,
    pub units: Units<'a>,
    pub figures: Figures,
    /// In the order in which they were met.
    pub other_areas: Vec<&'a str>,
    known_other_areas: HashSet<&'a str>,
    /// The lines of headings, notes and totals.
    pub passed_over: Vec<usize>,
}

impl<'a, 'r> RecordReader<'a, 'r> {
    pub fn new(
        sheet: &'a Sheet,
        layout: &'a Layout<'a>,
        mapping: &'a Mapping,
        figures: Figures,
        reading: &Reading<'r>,
    ) -> Self {
        Self {
            sheet,
            layout,
            mapping,
            kind: reading.kind,
            width: layout.header.width(),
            places: reading.places(),
            areas: Memo::default(),
            last: None,
            cells: Cells::new(Translator::new(mapping)),
            days: StockDays::new(layout, mapping, reading.kind),
            units: Units::new(layout, mapping, reading.kind),
            figures,
            other_areas: Vec::new(),
            known_other_areas: HashSet::new(),
            passed_over: Vec::new(),
        }
    }

    /// None where only the column's title can tell.
    #[inline]
    fn label(&self, record: Record<'a>, column: &ValueColumn<'a>, role: Role) -> Option<&'a str> {
        column.labels[role as usize].or(self.layout.keys[role as usize].map(|key| record.cell(key)))
    }

    /// Whether it has met anything that will be said in a warning or an error.
    pub fn has_remarks(&self) -> bool {
        // Every field is named, so that a new one cannot be forgotten.
        let Self {
            cells,
            days,
            units,
            figures,
            other_areas,
            passed_over,
            sheet: _,
            layout: _,
            mapping: _,
            kind: _,
            width: _,
            places: _,
            areas: _,
            last: _,
            known_other_areas: _,
        } = self;
        cells.has_remarks()
            || days.has_remarks()
            || units.has_remarks()
            || figures.has_remarks()
            || !other_areas.is_empty()
            || !passed_over.is_empty()
    }

    /// `take` is given at most one row for each column of figures.
    #[inline(always)]
    pub fn read(&mut self, record: Record<'a>, mut take: impl FnMut(Row)) -> Result<()> {
        match self.next_age(record) {
            Some(next) => take(next),
            None => self.read_in_full(record, &mut take)?,
        }
        Ok(())
    }

    fn read_in_full(&mut self, record: Record<'a>, take: &mut dyn FnMut(Row)) -> Result<()> {
        for column in &self.layout.values {
            let Some(row) = self.row(record, column)? else { continue };
            if self.ends_with_age_and_figure(record) {
                self.last = Some((record, row.clone()));
            }
            take(row);
        }
        Ok(())
    }

    fn ends_with_age_and_figure(&self, record: Record) -> bool {
        let ([column], Some(age)) = (&self.layout.values[..], self.layout.keys[Role::Age as usize]) else {
            return false;
        };
        let is_alone = self.layout.keys.iter().filter(|&&key| key >= Some(age)).count() == 1;
        is_alone && column.labels[Role::Age as usize].is_none() && (age + 1, age + 2) == (column.column, record.len())
    }

    /// Most rows differ from the one before only in their last two cells: an age and a figure.
    #[inline(always)]
    fn next_age(&mut self, record: Record<'a>) -> Option<Row> {
        let (before, row) = self.last.as_ref()?;
        let age_column = before.len() - 2;
        if record.len() != before.len() || !record.starts_like(before, age_column) {
            return None;
        }
        let value = self.figures.number(record.cell(age_column + 1))?;
        let age = self.cells.age(record.cell(age_column)).ok()??;
        let value = value * self.units.of(record, &self.layout.values[0]);
        Some(Row { age, value, location: record.location(), ..*row })
    }

    /// None if there is no figure to be read. A missing one is NaN.
    pub fn row(&mut self, record: Record<'a>, column: &ValueColumn<'a>) -> Result<Option<Row>> {
        let Some(place) = self.place(record, column)? else { return Ok(None) };
        self.check_width(record, column)?;
        let [year, sex, age, flow] =
            [Role::Year, Role::Sex, Role::Age, Role::Flow].map(|role| self.label(record, column, role));
        let title = &column.title;
        let Some(time) = year.map_or(Ok(title.time), |year| self.cells.time(year))? else {
            self.passed_over.push(record.line);
            return Ok(None);
        };
        let cell = record.cell(column.column);
        // The labels of an empty row need not make sense.
        let is_empty = cell.is_empty() && self.layout.summed.is_empty();
        let flow = flow.filter(|_| self.kind == TableKind::Migration);
        let labelled = (
            sex.map_or(Ok(Some(title.sex)), |sex| self.cells.sex(sex)),
            age.map_or(Ok(Some(title.age.unwrap_or(AgeLabel::ALL))), |age| self.cells.age(age)),
            flow.map_or(Ok(Some(title.flow.unwrap_or(Flow::Net))), |flow| self.cells.flow(flow)),
        );
        if matches!(labelled, (Ok(None), _, _) | (_, Ok(None), _) | (_, _, Ok(None))) {
            return Ok(None);
        }
        let value = self.figures.read(cell, record.line)?;
        let (sex, age, flow) = match labelled {
            (Ok(Some(sex)), Ok(Some(age)), Ok(Some(flow))) => (sex, age, flow),
            (Err(error), _, _) | (_, Err(error), _) | (_, _, Err(error)) if value.is_some() && !is_empty => {
                return Err(error);
            }
            _ => return Ok(None),
        };
        let part = self.days.part(time, record, column);
        let value = value.map_or(f64::NAN, |value| value * self.units.of(record, column));
        Ok(Some(Row {
            place,
            period: time.period,
            part,
            flow,
            sex,
            age,
            value,
            is_beside_missing: false,
            location: record.location(),
        }))
    }

    /// With the labels that tell it from the others of its sum.
    pub fn summand(&self, row: Row, record: Record<'a>, column: &ValueColumn<'a>) -> Summand<'a> {
        let summed = self.layout.summed.iter().map(|&column| record.cell(column)).collect();
        let label = |role: Role| self.label(record, column, role).unwrap_or_default();
        Summand { row, summed, merged: self.cells.translator.merged(label) }
    }

    /// None for a heading, a footnote, a grand total, or an area that is to be skipped.
    fn place(&mut self, record: Record<'a>, column: &ValueColumn<'a>) -> Result<Option<Place>> {
        let (layout, sheet) = (self.layout, self.sheet);
        let label = self.label(record, column, Role::Area).unwrap_or_default();
        let Some(label) = self.cells.translator.of(Role::Area, label) else { return Ok(None) };
        let companions = layout.keys[Role::Area as usize]
            .into_iter()
            .flat_map(|key| sheet.records(0).map(move |record| record.cell(key)));
        let places = &mut self.places;
        let found = self.areas.get(label, |label| {
            ruian_prague(places.areas, label, companions)
                .map_or_else(|| places.find(label), |id| Ok(Some(Place::Area(id))))
        });
        if let Ok(Some(_)) = found
            && (record.len() > 1 && !record.cell(column.column).is_empty())
        {
            return found;
        }
        let has_figure = |column: &ValueColumn| {
            record.cell(column.column).starts_with(|first: char| first.is_ascii_digit() || "-−+.,".contains(first))
        };
        let is_remark =
            !layout.values.iter().any(has_figure) && (!matches!(found, Ok(Some(_))) || record.filled().count() == 1);
        let repeats_header = layout.header.rows.iter().any(|header| header.cells().eq(record.cells()));
        let is_other = self.known_other_areas.contains(label);
        let is_total = || {
            let mut keys = layout.keys.iter().flatten().map(|&key| record.cell(key));
            labels::is_total(label) || keys.all(|key| key.is_empty() || labels::is_total(key))
        };
        if is_remark || repeats_header || (matches!(found, Ok(None)) && !is_other && is_total()) {
            self.passed_over.push(record.line);
            return Ok(None);
        }
        match found? {
            None if is_other => Ok(None),
            None => {
                self.known_other_areas.insert(label);
                self.other_areas.push(label);
                if self.mapping.skips_other_areas() { Ok(None) } else { Err(self.places.unknown(label)) }
            }
            place => Ok(place),
        }
    }

    /// A cell too many or too few shifts the others, as an unquoted decimal comma does.
    fn check_width(&self, record: Record, column: &ValueColumn) -> Result<()> {
        let width = self.width;
        let is_short = record.len() <= column.column && self.layout.values.len() == 1;
        if self.sheet.delimiter.is_some()
            && (is_short || (width..record.len()).any(|extra| !record.cell(extra).is_empty()))
        {
            return Err(Error::new(format!("this row has {} cells, but the header has {width}", record.len()))
                .with_help("put quotes around a cell that holds the separator, such as a decimal comma."));
        }
        Ok(())
    }
}
