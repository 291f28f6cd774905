//! `results.xlsx`: a summary, the assumptions, and a sheet per table. Text is only ever written as text.

mod long_sheets;
mod sheet;

use rust_xlsxwriter::{Format, Workbook, Worksheet};

use super::decimal::as_in_tables;
use super::folder::Folder;
use super::tables::Table;
use super::view::View;
use super::wording::{assumptions, provenance};
use crate::error::Result;
use crate::model::area::AreaId;
use crate::model::estimate::Component;
use crate::model::indicator::Column;
use crate::notice::Notice;
use crate::warning::Warning;
use long_sheets::LongSheet;
use sheet::{Outcome, Sheet, number_format};

pub const NAME: &str = "results.xlsx";
/// More makes a workbook too slow to open and too large to send; the CSV files hold everything.
const MOST_CELLS_PER_SHEET: usize = 1_600_000;
const SUMMARISED: [&str; 4] = ["population", "change_percent", "share_0_14", "share_65_plus"];

pub fn write(view: &View, folder: &Folder) -> Result<Vec<Warning>> {
    let mut warnings = Vec::new();
    let mut fill = || -> Outcome<Vec<u8>> {
        let results = view.results;
        let long_sheet = |table: Table| {
            let extract = table.at(results, &view.dates);
            let cells_per_area = results.projections.len() * extract.rows_per_area() * extract.titles().len();
            LongSheet { extract, areas: areas_that_fit(view, cells_per_area, table.name(), &mut warnings) }
        };
        let tables: Vec<LongSheet> = Table::all_of(results).map(long_sheet).collect();
        let mut workbook = Workbook::new();
        workbook.push_worksheet(summary(view, &mut warnings)?);
        workbook.push_worksheet(assumption_sheet(view, &warnings)?);
        workbook.push_worksheet(evidence_sheet(view)?);
        long_sheets::save_with(workbook, &tables)
    };
    folder.write(NAME, fill().map_err(|cause| folder.failure(NAME, cause))?)?;
    Ok(warnings)
}

/// As many whole levels from the top as fit.
fn areas_that_fit(view: &View, cells_per_area: usize, sheet: &str, warnings: &mut Vec<Warning>) -> Vec<AreaId> {
    let (mut areas, mut left_out) = (Vec::new(), Vec::new());
    for (level, members) in view.levels() {
        if (areas.len() + members.len()) * cells_per_area <= MOST_CELLS_PER_SHEET {
            areas.extend(members)
        } else {
            left_out.push(level)
        }
    }
    if !left_out.is_empty() {
        let levels = left_out.iter().map(ToString::to_string).collect();
        warnings.push(Warning::new(Notice::SheetFull { sheet: sheet.into(), file: NAME, levels }));
    }
    areas.sort();
    areas
}

fn summary(view: &View, warnings: &mut Vec<Warning>) -> Outcome<Worksheet> {
    let (results, language) = (view.results, view.language);
    let (table, dates) = (&results.table, results.dates());
    let mut columns = vec![(table.position("population")?, 0)];
    for key in SUMMARISED {
        columns.push((table.position(key)?, view.dates[view.dates.len() - 1]));
    }
    let mut sheet = Sheet::new("summary", &[12.0, 30.0, 12.0, 18.0, 15.0, 15.0, 15.0, 15.0, 15.0])?;
    sheet.texts([view.title()], &Format::new().set_bold().set_font_size(14))?;
    sheet.texts([view.source_line().of(language)], &Format::new())?;
    sheet.row += 1;
    let title = |&(indicator, date): &(usize, usize)| {
        let indicator = &table.indicators[indicator];
        format!("{} {} ({})", indicator.label().of(language), dates[date], indicator.unit().of(language))
    };
    let labels = language.pick(["Code", "Area", "Level", "Scenario"], ["Kód", "Území", "Úroveň", "Scénář"]);
    sheet.header(labels.map(String::from).into_iter().chain(columns.iter().map(title)))?;
    let formats: Vec<Format> =
        columns.iter().map(|&(indicator, _)| number_format(table.indicators[indicator].decimals())).collect();
    for id in areas_that_fit(view, results.projections.len() * (4 + columns.len()), "summary", warnings) {
        let area = &view.hierarchy()[id];
        for (scenario, name) in results.project.scenario_names().enumerate() {
            for ((column, &(indicator, date)), format) in (4..).zip(&columns).zip(&formats) {
                if let Some(value) = results.get(id, Column { scenario, date, indicator }) {
                    sheet.cells.write_number_with_format(sheet.row, column, as_in_tables(value), format)?;
                }
            }
            sheet.texts([&area.code, &area.name, &area.level, name], &Format::new())?;
        }
    }
    sheet.into_table(3, 4 + columns.len())
}

fn assumption_sheet(view: &View, more_warnings: &[Warning]) -> Outcome<Worksheet> {
    let (project, language) = (&view.results.project, view.language);
    let (plain, wrapped) = (Format::new(), Format::new().set_text_wrap().set_align(rust_xlsxwriter::FormatAlign::Top));
    let mut sheet = Sheet::new("assumptions", &[20.0, 30.0, 45.0, 45.0, 45.0, 45.0])?;
    let components =
        Component::ALL[1..].iter().map(|&component| provenance::component_name(component).of(language).to_owned());
    sheet.header(
        language
            .pick(["Scenario", "Area and all in it"], ["Scénář", "Území a jeho části"])
            .map(String::from)
            .into_iter()
            .chain(components)
            .chain([language.pick("Besides", "Navíc").into()]),
    )?;
    for scenario in &project.scenarios {
        let words = |id: AreaId| assumptions::in_words(project, scenario, id);
        let departs = |id: &&AreaId| {
            project.areas[**id]
                .parent
                .filter(|&parent| view.holds(parent))
                .is_none_or(|parent| words(parent) != words(**id))
        };
        for &id in view.areas.iter().filter(|&&id| !project.areas[id].is_catchment()).filter(departs) {
            let phrases = words(id);
            sheet.texts(
                [scenario.name.as_str(), &project.areas[id].name]
                    .into_iter()
                    .chain(phrases.iter().map(|phrase| phrase.of(language))),
                &wrapped,
            )?;
        }
    }
    sheet.row += 1;
    sheet.texts([language.pick("Data window", "Výchozí období"), &project.timeline.window.to_string()], &plain)?;
    let period_note = language.pick(
        "Events and rates describe the step that ends in their year; in the base year, the data window.",
        "Události a míry popisují krok, který v daném roce končí; ve výchozím roce výchozí období.",
    );
    let notes = view.results.notes_with_intervals();
    for note in [period_note].into_iter().chain(notes.iter().map(|note| note.of(language))) {
        sheet.texts([language.pick("Note", "Poznámka"), note], &plain)?;
    }
    for warning in view
        .warnings()
        .map(Warning::phrase)
        .chain(more_warnings.iter().map(Warning::phrase))
        .map(|phrase| phrase.of(language).to_owned())
        .take(MOST_CELLS_PER_SHEET / 2)
    {
        sheet.texts([language.pick("Warning", "Varování"), &warning], &plain)?;
    }
    Ok(sheet.cells)
}

fn evidence_sheet(view: &View) -> Outcome<Worksheet> {
    let (areas, language, plain) = (view.hierarchy(), view.language, Format::new());
    let mut sheet = Sheet::new("evidence", &[12.0, 30.0, 50.0, 70.0, 70.0, 70.0])?;
    let components = Component::ALL.map(|component| provenance::component_name(component).of(language).to_owned());
    sheet.header(language.pick(["Code", "Area"], ["Kód", "Území"]).map(String::from).into_iter().chain(components))?;
    for &id in view.areas.iter().filter(|&&id| areas[id].is_leaf()) {
        let evidence = Component::ALL
            .map(|component| provenance::describe(view.results.base.areas[id].evidence(component), areas, language));
        sheet.texts([&areas[id].code, &areas[id].name].into_iter().chain(&evidence), &plain)?;
    }
    sheet.into_table(0, 6)
}
