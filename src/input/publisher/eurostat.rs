//! Eurostat: TSV in the dialects from before and after 2023, and SDMX-CSV.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::eurostat_ages;
use super::fixed::Fixed;
use crate::error::{Error, Result};
use crate::input::diagnostics::Diagnostics;
use crate::input::figures::Figures;
use crate::input::files::Files;
use crate::input::labels::{AgeLabel, Part};
use crate::input::reading::Reading;
use crate::input::row::{Place, Row};
use crate::input::sheet::{Record, Sheet};
use crate::input::source::{Role, TableSource};
use crate::input::sums::{self, Summand};
use crate::input::translation::Translator;
use crate::input::{format, labels};
use crate::model::evidence::{Flow, SeriesBreak, TableKind};
use crate::model::grid::{AgeRange, Year};
use crate::notice::{DateBasis, Idle, Notice};
use crate::text::{some_of, suggest};

/// Where a further dimension has several values, these are the ones that mean everybody, as counts, by completed age.
const DEFAULTS: [&str; 10] =
    ["TOTAL", "T", "NR", "YR", "A", "COMPLET", "Total", "Number", "Year", "Age in completed years"];
const NO_DIMENSIONS: [&str; 4] = ["DATAFLOW", "STRUCTURE", "STRUCTURE_ID", "STRUCTURE_NAME"];
const OWN_DIMENSIONS: [&str; 3] = ["geo", "sex", "age"];

/// The layout of a dataset: its dimensions, and where its figures are.
struct Dataset<'a> {
    sheet: &'a Sheet,
    /// With their columns in SDMX-CSV; in TSV, their places within the first cell.
    dimensions: Vec<(String, usize)>,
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
            (packed.split(',').map(str::to_lowercase).zip(0..).collect(), None)
        } else {
            let column = |title: &str| header.cells().position(|cell| code(cell).eq_ignore_ascii_case(title));
            let (time, value) = (column("TIME_PERIOD")?, column("OBS_VALUE")?);
            // Where codes have their labels beside them, only the codes' titles are in small letters.
            let has_small_titles = header.cells().any(|title| code(title) == "geo");
            let is_dimension = |(title, _): &(&str, usize)| {
                let is_letter =
                    |byte: u8| byte.is_ascii_lowercase() || (byte.is_ascii_uppercase() && !has_small_titles);
                title.bytes().all(|byte| is_letter(byte) || byte.is_ascii_digit() || byte == b'_')
                    && !NO_DIMENSIONS.contains(title)
            };
            (
                header
                    .cells()
                    .map(code)
                    .zip(0..time)
                    .filter(is_dimension)
                    .map(|(title, column)| (title.to_lowercase(), column))
                    .collect(),
                Some((time, value, column("OBS_FLAG"))),
            )
        };
        dimensions.iter().any(|dimension| dimension.0 == "geo").then_some(Self { sheet, dimensions, long })
    }

    /// Empty if the dataset has no such dimension.
    fn label(&self, record: Record<'a>, name: &str) -> &'a str {
        let Some(&(_, position)) = self.dimensions.iter().find(|dimension| dimension.0.eq_ignore_ascii_case(name))
        else {
            return "";
        };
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
                value: Some(record.cell(value)).filter(|value| *value != "NaN").unwrap_or_default(),
                flags: flag.map_or("", |flag| code(record.cell(flag))),
            }];
        }
        let figure = |(time, cell): (&'a str, &'a str)| {
            let cell = if cell.starts_with("NaN") { "" } else { cell };
            let (value, flags) = cell.split_at(
                cell.find(|character: char| character == ' ' || character.is_ascii_lowercase()).unwrap_or(cell.len()),
            );
            Figure { time, value, flags: flags.trim() }
        };
        self.sheet.record(0).cells().zip(record.cells()).skip(1).map(figure).collect()
    }

    /// For each further dimension, the values that are kept.
    fn selection(
        &'a self,
        records: &[(Record<'a>, Place)],
        source: &'a TableSource,
    ) -> Result<Vec<(&'a str, Vec<&'a str>)>> {
        let names: Vec<&str> = self.dimensions.iter().map(|dimension| dimension.0.as_str()).collect();
        let mut selection = Vec::new();
        let mapping = &source.mapping;
        for name in mapping.filter.iter().chain(&mapping.exclude).map(|(name, _)| name).chain(&mapping.sum) {
            if !names.iter().any(|known| known.eq_ignore_ascii_case(name)) {
                return Err(source
                    .named_at
                    .error(format!("{} has no dimension \"{name}\"", source.path))
                    .with_help(suggest(name, &names)));
            }
        }
        for (name, kept) in &mapping.filter {
            selection.push((name.as_str(), kept.iter().map(String::as_str).collect()));
        }
        for name in names.into_iter().filter(|name| {
            let mut named = mapping.filter.iter().map(|filter| &filter.0).chain(&mapping.sum);
            !OWN_DIMENSIONS.contains(name) && !named.any(|it| it.eq_ignore_ascii_case(name))
        }) {
            let values: BTreeSet<&str> = records.iter().map(|&(record, _)| self.label(record, name)).collect();
            match DEFAULTS.iter().find(|default| values.contains(**default)) {
                Some(default) => selection.push((name, vec![*default])),
                None if values.len() <= 1 && (name != "unit" || values.is_empty()) => {}
                None => {
                    let help = format!(
                        "choose with {{ path = \"…\", filter = {{ {name} = \"…\" }} }}, or add them up with sum = [\"{name}\"]."
                    );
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
    let mapping = &reading.source.mapping;
    let fixed = Fixed::new(sheet, reading)?;
    let mut translator = Translator::new(mapping);
    let records = placed_records(&dataset, &fixed, &mut translator, reading)?;
    let selection = dataset.selection(&records, reading.source)?;
    let mut reader =
        RowReader { dataset: &dataset, figures: Figures::published(mapping, '.'), translator, summands: Vec::new() };
    for (record, place) in records
        .into_iter()
        .filter(|&(record, _)| selection.iter().all(|(name, kept)| kept.contains(&dataset.label(record, name))))
    {
        let outcome = reader.add(record, place, reading).map_err(|error| error.at(&record.location()));
        if !reading.go_on(outcome) {
            break;
        }
    }
    reading.note_translations(&reader.translator);
    let mut rows = sums::added(reader.summands, reading.kind)?;
    rows.retain(|row| !row.value.is_nan());
    let are_rates = rows.iter().any(|row| row.value.fract() != 0.0) && rows.iter().all(|row| row.value < 10.0);
    match (reading.kind, are_rates) {
        (TableKind::Births, true) => reading.kind = TableKind::FertilityRates,
        (kind, true) if kind.holds_counts() => return Err(reading.wrong_kind(sheet, "rates")),
        _ => {}
    }
    let settled = eurostat_ages::settle(rows, reading);
    reading.rows.extend(settled.into_iter().map(|row| fixed.onto(row)));
    reading.date_basis = Some(DateBasis::Publisher);
    Ok(true)
}

/// Those of the project's areas that are not excluded.
fn placed_records<'a>(
    dataset: &Dataset<'a>,
    fixed: &Fixed,
    translator: &mut Translator<'a>,
    reading: &mut Reading,
) -> Result<Vec<(Record<'a>, Place)>> {
    let (mut places, mut known, source) = (reading.places(), HashMap::new(), reading.source);
    let excluded =
        || source.mapping.exclude.iter().flat_map(|(name, labels)| labels.iter().map(move |label| (name, label)));
    for (name, label) in
        excluded().filter(|(name, label)| dataset.sheet.records(1).all(|record| dataset.label(record, name) != *label))
    {
        let key = format!("exclude.{name} = \"{label}\"");
        reading.warn(Notice::UnusedKey { location: source.named_at.clone(), key, why: Idle::NoSuchLabel });
    }
    let mut records = Vec::new();
    for record in
        dataset.sheet.records(1).filter(|&record| excluded().all(|(name, label)| dataset.label(record, name) != label))
    {
        let Some(geo) = translator.of(Role::Area, dataset.label(record, "geo")) else { continue };
        // Names stand in for codes only in files that were downloaded with labels.
        let find = || match places.exact(geo) {
            None if geo.contains(char::is_lowercase) && fixed.place.is_none() => places.find(geo),
            place => Ok(fixed.place.or(place)),
        };
        match known.entry(geo).or_insert_with(find).clone().map_err(|error| error.at(&record.location()))? {
            Some(place) => records.push((record, place)),
            None => reading.pass_over_area(geo, record.location())?,
        }
    }
    Ok(records)
}

struct RowReader<'a> {
    dataset: &'a Dataset<'a>,
    figures: Figures,
    translator: Translator<'a>,
    summands: Vec<Summand<'a>>,
}

impl<'a> RowReader<'a> {
    fn add(&mut self, record: Record<'a>, place: Place, reading: &mut Reading) -> Result<()> {
        let dataset = self.dataset;
        let label = |role: Role| dataset.label(record, if role == Role::Area { "geo" } else { role.key() });
        let [Some(sex), Some(age)] = [Role::Sex, Role::Age].map(|role| self.translator.of(role, label(role))) else {
            return Ok(());
        };
        let sex = match sex {
            "UNK" | "Unknown" => return Ok(()),
            sex => labels::sex(sex)?,
        };
        let age = match labels::age(age)? {
            AgeLabel::Bare(age) => AgeLabel::Range(AgeRange::new(age, age + 1)),
            age => age,
        };
        let summed: Vec<&str> = reading.source.mapping.sum.iter().map(|name| dataset.label(record, name)).collect();
        for Figure { time, value, flags } in dataset.figures(record) {
            let value = self.figures.read(value, record.line)?;
            let Some(time) = self.translator.of(Role::Year, time) else { continue };
            let period = labels::period(time, reading.kind)?;
            if let (Place::Area(area), TableKind::Population, true) =
                (place, reading.kind, flags.contains('b') && value.is_some())
            {
                reading.breaks.push(SeriesBreak { area: Some(area), year: period.first });
            }
            let (value, location) = (value.unwrap_or(f64::NAN), record.location());
            let row = Row { place, period, part: Part::Whole, flow: Flow::Net, sex, age, value, location };
            self.summands.push(Summand { row, summed: summed.clone(), merged: self.translator.merged(label) });
        }
        Ok(())
    }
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
