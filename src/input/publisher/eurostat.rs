//! Eurostat: TSV in the dialects from before and after 2023, and SDMX-CSV.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::eurostat_ages;
use super::fixed::Fixed;
use crate::error::{Error, Result};
use crate::input::diagnostics::Diagnostics;
use crate::input::figures::Figures;
use crate::input::files::Files;
use crate::input::labels::AgeLabel;
use crate::input::reading::Reading;
use crate::input::row::{Place, Row};
use crate::input::sheet::{Record, Sheet};
use crate::input::source::TableSource;
use crate::input::{format, labels};
use crate::model::evidence::{Flow, SeriesBreak, TableKind};
use crate::model::grid::{AgeRange, Year};
use crate::text::{some_of, suggest};

/// Where a further dimension has several values, these are the ones that mean everybody, as counts, by completed age.
const DEFAULTS: [&str; 8] = ["TOTAL", "T", "NR", "A", "COMPLET", "Total", "Number", "Age in completed years"];
const OWN_DIMENSIONS: [&str; 3] = ["geo", "sex", "age"];

/// The layout of a dataset: its dimensions, and where its figures are.
struct Dataset<'a> {
    sheet: &'a Sheet,
    /// With their columns in SDMX-CSV; in TSV, their places within the first cell.
    dimensions: Vec<(&'a str, usize)>,
    /// The columns of time, value and flag in SDMX-CSV.
    long: Option<(usize, usize, Option<usize>)>,
}

struct Figure<'a> {
    time: &'a str,
    value: &'a str,
    flags: &'a str,
}

/// SDMX-CSV may follow a code with its label: "CZ:Czechia".
fn code(cell: &str) -> &str {
    cell.split(':').next().unwrap_or(cell).trim()
}

impl<'a> Dataset<'a> {
    fn of(sheet: &'a Sheet) -> Option<Self> {
        let header = sheet.record(0);
        let (dimensions, long): (Vec<_>, _) = if let Some((packed, _)) = header.cell(0).split_once('\\') {
            (packed.split(',').zip(0..).collect(), None)
        } else {
            let column = |title: &str| header.cells().position(|cell| code(cell) == title);
            let (time, value) = (column("TIME_PERIOD")?, column("OBS_VALUE")?);
            let is_dimension = |(title, _): &(&str, usize)| {
                title.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit() || byte == b'_')
            };
            (
                header.cells().map(code).zip(0..time).filter(is_dimension).collect(),
                Some((time, value, column("OBS_FLAG"))),
            )
        };
        dimensions.iter().any(|dimension| dimension.0 == "geo").then_some(Self { sheet, dimensions, long })
    }

    /// Empty if the dataset has no such dimension.
    fn label(&self, record: Record<'a>, name: &str) -> &'a str {
        let Some(&(_, position)) = self.dimensions.iter().find(|dimension| dimension.0 == name) else { return "" };
        if self.long.is_some() {
            code(record.cell(position))
        } else {
            record.cell(0).split(',').nth(position).unwrap_or_default()
        }
    }

    fn figures(&self, record: Record<'a>) -> Vec<Figure<'a>> {
        if let Some((time, value, flag)) = self.long {
            return vec![Figure {
                time: code(record.cell(time)),
                value: record.cell(value),
                flags: flag.map_or("", |flag| code(record.cell(flag))),
            }];
        }
        let figure = |(time, cell): (&'a str, &'a str)| {
            let (value, flags) = cell.split_at(
                cell.find(|character: char| character == ' ' || character.is_ascii_lowercase()).unwrap_or(cell.len()),
            );
            Figure { time, value, flags: flags.trim() }
        };
        self.sheet.record(0).cells().zip(record.cells()).skip(1).map(figure).collect()
    }

    /// For each further dimension, the values that are kept.
    fn selection(
        &self,
        records: &[(Record<'a>, Place)],
        source: &'a TableSource,
    ) -> Result<Vec<(&'a str, Vec<&'a str>)>> {
        let names: Vec<&str> = self.dimensions.iter().map(|dimension| dimension.0).collect();
        let mut selection = Vec::new();
        for (name, kept) in &source.mapping.filter {
            if !names.contains(&name.as_str()) {
                return Err(source
                    .named_at
                    .error(format!("{} has no dimension \"{name}\"", source.path))
                    .with_help(suggest(name, &names)));
            }
            selection.push((name.as_str(), kept.iter().map(String::as_str).collect()));
        }
        for name in names.into_iter().filter(|name| {
            !OWN_DIMENSIONS.contains(name) && source.mapping.filter.iter().all(|filter| filter.0 != *name)
        }) {
            let values: BTreeSet<&str> = records.iter().map(|&(record, _)| self.label(record, name)).collect();
            match DEFAULTS.iter().find(|default| values.contains(**default)) {
                Some(default) => selection.push((name, vec![*default])),
                None if values.len() <= 1 && (name != "unit" || values.is_empty()) => {}
                None => {
                    let help = format!("choose with {{ path = \"…\", filter = {{ {name} = \"…\" }} }}.");
                    return Err(self
                        .sheet
                        .location
                        .error(format!("the dimension `{name}` has no total or plain count among {}", some_of(values)))
                        .with_help(help));
                }
            }
        }
        Ok(selection)
    }
}

pub fn read(sheet: &Sheet, reading: &mut Reading) -> Result<bool> {
    let Some(dataset) = Dataset::of(sheet) else { return Ok(false) };
    let (mut places, mut known) = (reading.places(), HashMap::new());
    let fixed = Fixed::new(sheet, reading)?;
    let mut records = Vec::new();
    for record in sheet.records(1) {
        let geo = dataset.label(record, "geo");
        // Names stand in for codes only in files that were downloaded with labels.
        let find =
            || places.exact(geo).or_else(|| geo.contains(char::is_lowercase).then(|| places.find(geo).ok()?).flatten());
        match fixed.place.or(*known.entry(geo).or_insert_with(find)) {
            Some(place) => records.push((record, place)),
            None => reading.pass_over_area(geo, record.location())?,
        }
    }
    let mut figures = Figures::published(&reading.source.mapping, '.');
    let selection = dataset.selection(&records, reading.source)?;
    let mut rows = Vec::new();
    for (record, place) in records
        .into_iter()
        .filter(|&(record, _)| selection.iter().all(|(name, kept)| kept.contains(&dataset.label(record, name))))
    {
        let outcome = add_rows(&dataset, record, place, &mut figures, &mut rows, reading)
            .map_err(|error| error.at(&record.location()));
        if !reading.go_on(outcome) {
            break;
        }
    }
    let are_rates = rows.iter().any(|row| row.value.fract() != 0.0) && rows.iter().all(|row| row.value < 10.0);
    match (reading.kind, are_rates) {
        (TableKind::Births, true) => reading.kind = TableKind::FertilityRates,
        (kind, true) if kind.holds_counts() => return Err(reading.wrong_kind(sheet, "rates")),
        _ => {}
    }
    let settled = eurostat_ages::settle(rows, reading);
    reading.rows.extend(settled.into_iter().map(|row| fixed.onto(row)));
    Ok(true)
}

fn add_rows<'a>(
    dataset: &Dataset<'a>,
    record: Record<'a>,
    place: Place,
    figures: &mut Figures,
    rows: &mut Vec<Row>,
    reading: &mut Reading,
) -> Result<()> {
    let sex = match dataset.label(record, "sex") {
        "UNK" => return Ok(()),
        sex => labels::sex(sex)?,
    };
    let age = match labels::age(dataset.label(record, "age"))? {
        AgeLabel::Bare(age) => AgeLabel::Range(AgeRange::new(age, age + 1)),
        age => age,
    };
    for Figure { time, value, flags } in dataset.figures(record) {
        let Some(value) = figures.read(value, record.line)? else { continue };
        let period = labels::period(time, reading.kind)?;
        if let (Place::Area(area), TableKind::Population, true) = (place, reading.kind, flags.contains('b')) {
            reading.breaks.push(SeriesBreak { area: Some(area), year: period.first });
        }
        rows.push(Row { place, period, flow: Flow::Net, sex, age, value, location: record.location() });
    }
    Ok(())
}

/// The total population by year and code, of the areas whose code starts with `country` and that have ages in that year.
pub fn eurostat_totals(
    source: &TableSource,
    files: &mut Files,
    country: &str,
) -> Result<BTreeMap<Year, BTreeMap<String, f64>>> {
    let sheets = format::open(source, files, &mut Diagnostics::default())?;
    let dataset = sheets.first().filter(|sheet| sheet.len() > 0).and_then(Dataset::of);
    let dataset = dataset.ok_or_else(|| Error::new(format!("{} is not a table of Eurostat's", source.path)))?;
    let (mut totals, mut with_ages) = (BTreeMap::<Year, BTreeMap<String, f64>>::new(), BTreeSet::new());
    for record in dataset.sheet.records(1).filter(|&record| dataset.label(record, "geo").starts_with(country)) {
        let [geo, sex, age] = OWN_DIMENSIONS.map(|name| dataset.label(record, name));
        for figure in dataset.figures(record) {
            let (Ok(year), Ok(value)) = (figure.time.parse::<Year>(), figure.value.parse::<f64>()) else { continue };
            match (sex, age) {
                ("T", "TOTAL") => drop(totals.entry(year).or_default().insert(geo.into(), value)),
                ("F", "Y20-24") => drop(with_ages.insert((year, geo))),
                _ => {}
            }
        }
    }
    totals.iter_mut().for_each(|(&year, areas)| areas.retain(|geo, _| with_ages.contains(&(year, geo.as_str()))));
    Ok(totals)
}
