//! The Czech Statistical Office's open data: long CSV, and the territorial structure.

use std::collections::HashMap;

use super::fixed::Fixed;
use crate::error::{Error, Result};
use crate::input::czech_codes::{by_czso_code, usual_code};
use crate::input::figures::Figures;
use crate::input::labels;
use crate::input::labels::{AgeLabel, Part};
use crate::input::layout::{Filters, Header};
use crate::input::reading::Reading;
use crate::input::row::{Place, Row};
use crate::input::sheet::{Record, Sheet};
use crate::input::source::TableSource;
use crate::model::area::AreaRecord;
use crate::model::evidence::{Flow, SeriesBreak, TableKind};
use crate::model::grid::{AgeRange, Day, Period, Sex, Year};
use crate::text::suggest;

const LIFE_EXPECTANCY: &str = "5411";
/// Counts dated in this year or later follow the census that took 200,000 people off the total.
const CENSUS_YEAR: &str = "2021";

struct Columns {
    value: usize,
    list: usize,
    code: usize,
    end: usize,
    start: Option<usize>,
    sex: Option<usize>,
    age: Option<usize>,
    variable: Option<usize>,
}

impl Columns {
    fn of(header: Record) -> Option<Self> {
        Some(Self {
            value: header.column(&["hodnota"])?,
            list: header.column(&["vuzemi_cis", "uzemi_cis"])?,
            code: header.column(&["vuzemi_kod", "uzemi_kod"])?,
            end: header.column(&["casref_do", "obdobi", "rok"])?,
            start: header.column(&["casref_od"]),
            sex: header.column(&["pohlavi_kod"]),
            age: header.column(&["vek_kod"]),
            variable: header.column(&["stapro_kod"]),
        })
    }
}

pub fn is_long_table(sheet: &Sheet) -> bool {
    Columns::of(sheet.record(0)).is_some()
}

pub fn read(sheet: &Sheet, reading: &mut Reading) -> Result<bool> {
    let Some(columns) = Columns::of(sheet.record(0)) else { return Ok(false) };
    let filters = Filters::new(&Header { rows: vec![sheet.record(0)], end: 1 }, &reading.source.mapping)?;
    reading.diagnostics.warn_once(filters.idle_labels(sheet, reading.source));
    let (mut places, areas) = (HashMap::new(), reading.areas);
    let mut usual_codes = HashMap::new();
    let former = reading.places();
    let fixed = Fixed::new(sheet, reading)?;
    let has_commas = sheet.records(1).any(|record| record.cell(columns.value).contains(','));
    let mut figures = Figures::published(&reading.source.mapping, if has_commas { ',' } else { '.' });
    let mut census_break = None;
    for record in sheet.records(1).filter(|&record| filters.pass(record)) {
        let is_expectancy = columns.variable.is_some_and(|column| record.cell(column) == LIFE_EXPECTANCY);
        if columns.variable.is_some() && is_expectancy != (reading.kind == TableKind::LifeExpectancy) {
            return Err(
                reading.wrong_kind(sheet, if is_expectancy { "life expectancies" } else { "no life expectancies" })
            );
        }
        let (list, code) = (record.cell(columns.list), record.cell(columns.code));
        let find = || {
            by_czso_code(areas, list, code)
                .map(Place::Area)
                .or(former.exact(code).filter(|place| matches!(place, Place::Former(_))))
        };
        let Some(place) = fixed.place.or(*places.entry((list, code)).or_insert_with(find)) else {
            reading.pass_over_area(
                usual_codes.entry((list, code)).or_insert_with(|| usual_code(list, code)),
                record.location(),
            )?;
            continue;
        };
        let outcome = row(record, &columns, place, reading.kind, &mut figures);
        let outcome = outcome.map(|row| row.map(|row| fixed.onto(row))).map_err(|error| error.at(&record.location()));
        if let Ok(Some(row)) = &outcome
            && reading.kind == TableKind::Population
            && record.cell(columns.end).contains(CENSUS_YEAR)
        {
            let day = reading.source.mapping.date.map_or(row.part, |day| row.part.on(day));
            let year = row.period.first + Year::from(day == Part::Day(Day::LAST));
            census_break = Some(census_break.map_or(year, |earlier: Year| earlier.min(year)));
        }
        let outcome = outcome.map(|row| reading.rows.extend(row));
        if !reading.go_on(outcome) {
            break;
        }
    }
    reading.breaks.extend(census_break.map(|year| SeriesBreak { area: None, year }));
    Ok(true)
}

fn row(record: Record, columns: &Columns, place: Place, kind: TableKind, figures: &mut Figures) -> Result<Option<Row>> {
    let cell = |column: Option<usize>| column.map_or("", |column| record.cell(column));
    let Some(value) = figures.read(record.cell(columns.value), record.line)? else { return Ok(None) };
    let end = labels::time(record.cell(columns.end))?;
    let last = end.period.last;
    let first = match cell(columns.start) {
        start if start.is_empty() || kind == TableKind::Population => last,
        start => labels::period(start, kind)?.first.min(last),
    };
    let sex = match cell(columns.sex) {
        "" | "0" => None,
        "1" => Some(Sex::Male),
        "2" => Some(Sex::Female),
        other => return Err(Error::new(format!("\"{other}\" is not one of CZSO's codes for sex"))),
    };
    let code = cell(columns.age);
    let age = age(code).ok_or_else(|| {
        Error::new(format!("\"{code}\" is not an age of CZSO's code list 7700"))
            .with_help("a spreadsheet may have rounded it; use the file as it was downloaded.")
    })?;
    Ok(Some(Row {
        place,
        period: Period { first, last },
        part: end.part,
        flow: Flow::Net,
        sex,
        age,
        value,
        is_beside_missing: false,
        location: record.location(),
    }))
}

/// A code of list 7700 is two bounds of six digits each: a relation (4 closed, 6 open, 7 none), a digit of magnitude, and the age.
fn age(code: &str) -> Option<AgeLabel> {
    if code.is_empty() {
        return Some(AgeLabel::ALL);
    }
    let bound = |at: usize| Some((code.get(at..=at)?, code.get(at + 2..at + 6)?.parse::<u16>().ok()?));
    let ages = match (bound(0).filter(|_| code.len() == 15)?, bound(6)?) {
        (("4", from @ ..=130), ("7", _)) => AgeRange::open(from),
        (("4", from), ("6", to @ ..=130)) if from < to => AgeRange::new(from, to),
        (("4", from), ("4", last @ ..=130)) if from <= last => AgeRange::new(from, last + 1),
        _ => return None,
    };
    Some(AgeLabel::Range(ages))
}

/// Level, code and name, from the top down.
const LEVELS: [(&str, &str, &str); 5] = [
    ("country", "stat_csu_cis105_nuts_kod", "stat_text"),
    ("nuts2", "region_csu_cis107_nuts_kod", "region_text"),
    ("nuts3", "kraj_csu_cis108_nuts_kod", "kraj_text"),
    ("district", "okres_csu_cis109_nuts_kod", "okres_text"),
    ("municipality", "obec_kod", "obec_text"),
];

/// None if the sheet is something else. The mapping's `level` is the lowest that is taken.
pub fn territorial_structure(sheet: &Sheet, source: &TableSource) -> Result<Option<Vec<AreaRecord>>> {
    let header = sheet.record(0);
    let columns =
        LEVELS.iter().map(|&(level, code, name)| Some((level, header.column(&[code])?, header.column(&[name])?)));
    let Some(mut levels) = columns.collect::<Option<Vec<_>>>() else { return Ok(None) };
    if let Some(lowest) = &source.mapping.level {
        let unknown = || {
            source
                .named_at
                .error(format!("the territorial structure has no level \"{lowest}\""))
                .with_help(suggest(lowest, &LEVELS.map(|level| level.0)))
        };
        levels.truncate(1 + levels.iter().position(|level| level.0 == lowest).ok_or_else(unknown)?);
    }
    let filters = Filters::new(&Header { rows: vec![header], end: 1 }, &source.mapping)?;
    let mut areas = Vec::new();
    for record in sheet.records(1).filter(|&record| filters.pass(record)) {
        let mut parent: Option<String> = None;
        for &(level, code, name) in &levels {
            // In law Prague is in no district, but statistics give it one.
            let (code, name) = match (record.cell(code), parent.as_deref()) {
                ("", Some("CZ010")) => ("CZ0100", "Praha"),
                ("", _) => return Err(record.location().error(format!("the row has no code for its {level}"))),
                (code, _) => (code, record.cell(name)),
            };
            let parent = parent.replace(code.into());
            areas.push(AreaRecord {
                code: code.into(),
                name: name.into(),
                parent,
                level: level.into(),
                aliases: Vec::new(),
                partial: false,
                location: record.location(),
            });
        }
    }
    Ok(Some(areas))
}
