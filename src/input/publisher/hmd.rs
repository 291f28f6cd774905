//! The Human Mortality Database's text files. They name no area code, so the rows are the top area's unless the mapping fixes one.

use super::fixed::Fixed;
use crate::error::{Error, Result};
use crate::input::figures::Figures;
use crate::input::labels::{self, Part};
use crate::input::layout::{Filters, Header};
use crate::input::reading::Reading;
use crate::input::row::{Place, Row};
use crate::input::sheet::{Record, Sheet};
use crate::model::evidence::{Flow, TableKind};
use crate::model::grid::Sex;
use crate::notice::{DateBasis, Notice};

pub fn read(sheet: &Sheet, reading: &mut Reading) -> Result<bool> {
    if sheet.len() < 2
        || sheet.delimiter.is_some()
        || sheet.record(1).cell(0) != "Year"
        || sheet.record(0).column(&["modified:"]).is_none()
    {
        return Ok(false);
    }
    let (title, header) = (sheet.record(0).cells().collect::<Vec<_>>().join(" "), sheet.record(1));
    let of_table = |column: &str| {
        let sex = [("Females", Sex::Female), ("Males", Sex::Male)]
            .into_iter()
            .find(|(word, _)| title.contains(word))
            .map(|found| found.1);
        header.column(&[column]).map(|column| (column, sex)).into_iter().collect::<Vec<_>>()
    };
    let by_sex = || {
        [("Female", Sex::Female), ("Male", Sex::Male)]
            .iter()
            .filter_map(|&(title, sex)| Some((header.column(&[title])?, Some(sex))))
            .collect()
    };
    let (subject, columns) = match reading.kind {
        TableKind::Population => ("Population size", by_sex()),
        TableKind::Births => ("Births", by_sex()),
        TableKind::Deaths => ("Deaths", by_sex()),
        TableKind::Exposure => ("Exposure", by_sex()),
        TableKind::LifeTable => ("Life tables", of_table("qx")),
        TableKind::LifeExpectancy if title.contains("Life tables") => ("Life tables", of_table("ex")),
        TableKind::LifeExpectancy => ("Life expectancy", by_sex()),
        _ => ("", Vec::new()),
    };
    if columns.is_empty() || !title.contains(subject) || title.contains("cohort") || title.contains("Lexis") {
        return Err(reading.wrong_kind(
            sheet,
            &format!("\"{}\"", title.split(" Last").next().unwrap_or(&title).trim_end_matches(',')),
        ));
    }
    let fixed = Fixed::new(sheet, reading)?;
    let place = fixed.place.map_or_else(|| place(&title, reading), Ok)?;
    let mapping = &reading.source.mapping;
    let filters = Filters::new(&Header { rows: vec![header], end: 2 }, mapping)?;
    reading.diagnostics.warn_once(filters.idle_labels(sheet, reading.source));
    let mut figures = Figures::published(mapping, '.');
    for record in sheet.records(2).filter(|&record| filters.pass(record)) {
        let outcome = columns.iter().try_for_each(|&(column, sex)| {
            let Some(value) = figures.read(record.cell(column), record.line)? else { return Ok(()) };
            let row = row(record, header.column(&["Age"]), value, sex, place, reading.kind)?;
            reading.rows.extend(row.map(|row| fixed.onto(row)));
            Ok(())
        });
        if !reading.go_on(outcome.map_err(|error: Error| error.at(&record.location()))) {
            break;
        }
    }
    if let (Place::Area(area), TableKind::Population) = (place, reading.kind) {
        for year in sheet.records(2).filter_map(|record| record.cell(0).strip_suffix('+')?.parse().ok()) {
            reading.imply_break(area, year);
        }
    }
    reading.date_basis = Some(DateBasis::Publisher);
    Ok(true)
}

fn place(title: &str, reading: &mut Reading) -> Result<Place> {
    let (mut places, areas, source) = (reading.places(), reading.areas, reading.source);
    let country = title.split(',').next().unwrap_or(title);
    match (places.find(country)?, &areas.roots().collect::<Vec<_>>()[..]) {
        (Some(place), _) => Ok(place),
        (None, &[root]) => {
            reading.warn(Notice::AreaAssumed {
                file: source.path.clone(),
                country: country.into(),
                area: areas[root].label(),
            });
            Ok(Place::Area(root))
        }
        _ => Err(source
            .named_at
            .error(format!("no area is called {country}"))
            .with_help("name it, as in { path = \"…\", fixed = { area = \"CZ\" } }.")),
    }
}

fn row(
    record: Record,
    age: Option<usize>,
    value: f64,
    sex: Option<Sex>,
    place: Place,
    kind: TableKind,
) -> Result<Option<Row>> {
    // A change of territory gives a year twice: "1990-" before it, and "1990+" after.
    let year = record.cell(0);
    if year.ends_with('-') {
        return Ok(None);
    }
    let age = labels::age(age.map_or("", |column| record.cell(column)))?;
    if kind == TableKind::LifeExpectancy && !matches!(age, labels::AgeLabel::Bare(0) | labels::AgeLabel::ALL) {
        return Ok(None);
    }
    Ok(Some(Row {
        place,
        period: labels::period(year.trim_end_matches('+'), kind)?,
        part: Part::Whole,
        flow: Flow::Net,
        sex,
        age,
        value,
        is_beside_missing: false,
        location: record.location(),
    }))
}
