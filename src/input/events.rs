//! Counts of one population by year, sex, and age, duration or month: the tables of `kohorta marriage`.

use std::collections::{BTreeMap, BTreeSet};

use super::diagnostics::Diagnostics;
use super::figures::Figures;
use super::files::Files;
use super::format;
use super::labels::{self, NumberStyle, VALUE_TITLES};
use super::named_columns::Columns;
use super::source::TableSource;
use crate::error::{Error, Location, Result};
use crate::model::evidence::TableKind;
use crate::model::grid::{AgeRange, Sex, Year};
use crate::text::some_of;
use crate::warning::Warning;

const COLUMNS: Columns<8> = Columns {
    titles: [
        &["year", "rok"],
        &VALUE_TITLES,
        &["sex", "pohlavi"],
        &["age", "vek"],
        &["duration"],
        &["month", "mesic"],
        &["status"],
        &["area"],
    ],
    required: 2,
};

/// The counts of one year, sex and marital status.
#[derive(Debug, Clone)]
pub struct Series {
    /// By age, duration or month. They do not overlap, and a total is not among them.
    pub cells: BTreeMap<AgeRange, f64>,
    /// As given, or else their sum.
    pub total: f64,
    pub location: Location,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct SeriesKey {
    pub year: Year,
    pub sex: Option<Sex>,
    /// Blank for all.
    pub status: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Axis {
    Age,
    Duration,
    Month,
}

pub struct Events {
    pub series: BTreeMap<SeriesKey, Series>,
    /// None with totals alone.
    pub axis: Option<Axis>,
    pub location: Location,
}

/// A table with several areas needs the `area` to be named.
pub fn read_events(path: &str, area: Option<&str>, warnings: &mut Vec<Warning>) -> Result<Events> {
    let file = Location::in_file(path);
    let source = TableSource::plain(path, file.clone());
    let mut diagnostics = Diagnostics::default();
    let mut rows = COLUMNS.list(&format::open(&source, &mut Files::default(), &mut diagnostics)?, &source, "")?;
    warnings.extend(diagnostics.warnings);
    rows.retain(|(_, [.., own])| own.is_empty() || area.is_none_or(|area| area == own));
    let areas: BTreeSet<&str> = rows.iter().map(|(_, [.., area])| area.as_str()).collect();
    match areas.len() {
        0 => return Err(file.error("the table has no rows for this area")),
        1 => {}
        _ => {
            return Err(file
                .error(format!("the table has several areas: {}", some_of(areas)))
                .with_help("choose one with --area."));
        }
    }
    let mut figures = Figures::new(&source.mapping, || {
        NumberStyle::detect(rows.iter().map(|(_, [_, value, ..])| value.as_str()), true, false)
    });
    let mut events = Events { series: BTreeMap::new(), axis: None, location: file };
    for (location, [year, value, sex, age, duration, month, status, _]) in &rows {
        let mut add = || {
            let value = figures
                .read(value, location.line().unwrap_or(0))?
                .filter(|&value| value >= 0.0)
                .ok_or_else(|| Error::new("the row needs a count of zero or more"))?;
            let period = labels::period(year, TableKind::Population)?;
            if period.first != period.last {
                return Err(Error::new(format!("the counts must be of single years, not of {period}")));
            }
            let status = if labels::is_total(status) { String::new() } else { status.clone() };
            let span = events.span([(Axis::Age, age), (Axis::Duration, duration), (Axis::Month, month)])?;
            events.add(SeriesKey { year: period.first, sex: labels::sex(sex)?, status }, span, value, location)
        };
        add().map_err(|error| error.at(location))?;
    }
    warnings.extend(figures.guesses(&events.location).map(Warning::new));
    events.settle().map(|()| events)
}

impl Events {
    fn span(&mut self, labels: [(Axis, &String); 3]) -> Result<AgeRange> {
        let mut span = AgeRange::ALL;
        for (axis, label) in labels.into_iter().filter(|(_, label)| !label.is_empty() && !labels::is_total(label)) {
            if *self.axis.get_or_insert(axis) != axis {
                return Err(Error::new("a table can have only one of age, duration and month"));
            }
            span = labels::age_range(label)?;
        }
        Ok(span)
    }

    fn add(&mut self, key: SeriesKey, span: AgeRange, value: f64, location: &Location) -> Result<()> {
        let series = self.series.entry(key).or_insert_with(|| Series {
            cells: BTreeMap::new(),
            total: 0.0,
            location: location.clone(),
        });
        match series.cells.insert(span, value) {
            Some(other) if other != value => Err(Error::new(format!("the same cell has both {other} and {value}"))),
            _ => Ok(()),
        }
    }

    /// Sets totals aside, and reads 15, 20, 25 as five-year groups.
    fn settle(&mut self) -> Result<()> {
        let singles: BTreeSet<u16> = self
            .series
            .values()
            .flat_map(|it| it.cells.keys())
            .filter(|span| span.width() == 1)
            .map(|span| span.from)
            .collect();
        let are_bounds =
            singles.len() > 1 && singles.iter().all(|from| from % 5 == 0) && self.axis != Some(Axis::Month);
        let widened = |span: AgeRange| {
            if are_bounds && span.width() == 1 { AgeRange::new(span.from, span.from + 5) } else { span }
        };
        for series in self.series.values_mut() {
            let total = series.cells.remove(&AgeRange::ALL);
            series.cells = series.cells.iter().map(|(&span, &value)| (widened(span), value)).collect();
            series.total = total.unwrap_or(series.cells.values().sum());
            if let Some((one, next)) =
                series.cells.keys().zip(series.cells.keys().skip(1)).find(|(one, next)| next.from < one.to)
            {
                return Err(series.location.error(format!("the rows for {one} and {next} overlap")));
            }
        }
        Ok(())
    }

    /// Of all statuses. A wedding or a divorce has a row for each spouse, so without one for both sexes, one sex stands for it.
    pub fn total(&self, year: Year, sex: Option<Sex>) -> Option<f64> {
        [sex, None, Some(Sex::Female), Some(Sex::Male)].into_iter().find_map(|sex| {
            let mut own = self.series.iter().filter(|(key, _)| (key.year, key.sex) == (year, sex));
            let (key, first) = own.next()?;
            Some(first.total + if key.status.is_empty() { 0.0 } else { own.map(|(_, series)| series.total).sum() })
        })
    }
}
