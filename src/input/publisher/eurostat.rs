//! The rows of Eurostat's files.

use std::collections::HashMap;

use super::eurostat_ages;
use super::eurostat_dataset::{Dataset, Figure};
use super::fixed::Fixed;
use crate::error::Result;
use crate::input::completion::drop_missing;
use crate::input::figures::Figures;
use crate::input::labels::{self, AgeLabel, Part};
use crate::input::reading::Reading;
use crate::input::row::{Place, Row};
use crate::input::sheet::{Record, Sheet};
use crate::input::source::Role;
use crate::input::sums::{self, Summand};
use crate::input::translation::Translator;
use crate::model::evidence::{Flow, SeriesBreak, TableKind};
use crate::model::grid::AgeRange;
use crate::notice::{DateBasis, Idle, Notice};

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
    let is_cut: Vec<bool> = mapping.sum.iter().map(|name| mapping.exclude.iter().any(|it| it.0 == *name)).collect();
    let mut rows = sums::added(reader.summands, &is_cut, reading)?;
    drop_missing(&mut rows);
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
            let row = Row {
                place,
                period,
                part: Part::Whole,
                flow: Flow::Net,
                sex,
                age,
                value,
                is_beside_missing: false,
                location,
            };
            self.summands.push(Summand { row, summed: summed.clone(), merged: self.translator.merged(label) });
        }
        Ok(())
    }
}
