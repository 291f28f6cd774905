//! What to say of a table once it has been read: all that was guessed or left out.

use super::records::RecordReader;
use super::stock_days::excerpt;
use crate::error::Result;
use crate::input::labels::{names_other_subject, names_own_subject, rank_of_title};
use crate::input::layout::{Layout, Selection};
use crate::input::reading::Reading;
use crate::input::sheet::Sheet;
use crate::input::source::{Key, Role};
use crate::model::evidence::{Flow, TableKind};
use crate::model::grid::{YEARS, Year};
use crate::notice::{Notice, Sense};

pub fn on_keys(reading: &mut Reading) {
    let (mapping, kind) = (&reading.source.mapping, reading.kind);
    reading.warn_of_idle_keys(|key| match key {
        Key::Column("flow" | "in" | "out" | "net") | Key::Fixed("flow") => kind == TableKind::Migration,
        Key::Unit => kind.holds_counts(),
        Key::Column("value" | "m" | "f") => true,
        Key::Column(name) => Role::ALL.into_iter().any(|role| role.key() == name && mapping.fixed(role).is_none()),
        _ => true,
    });
}

pub fn on_layout(sheet: &Sheet, layout: &Layout, chosen: &[Selection], reading: &mut Reading) {
    let (header, sample, file) = (&layout.header, &layout.sample, &sheet.location);
    reading.diagnostics.warn_once(layout.filters.idle_labels(sheet, reading.source));
    for (column, labels) in chosen {
        reading.warn(Notice::ChosenRows { file: file.clone(), column: header.name(*column), labels: labels.clone() });
    }
    if let Some((year, text)) = layout.captioned_year {
        reading.warn(Notice::CaptionedYear { file: file.clone(), year, words: excerpt(text) });
    }
    if let Some((flow, text)) = layout.captioned_flow {
        let sense = if flow == Flow::In { Sense::Arrivals } else { Sense::Departures };
        reading.warn(Notice::ReadAs { file: reading.source.path.clone(), words: excerpt(text), sense });
    }
    let is_vouched_for = layout
        .values
        .iter()
        .any(|value| header.titles(value.column).any(|title| names_own_subject(title, reading.kind)));
    if let Some(words) = layout
        .caption
        .other_subject(reading.kind)
        .filter(|_| !is_vouched_for && chosen.is_empty() && !layout.filters.are_set())
    {
        reading.warn(Notice::OtherSubject { file: file.clone(), table: reading.kind, words: excerpt(words) });
    }
    if layout.values_are_guessed {
        let columns = layout.values.iter().map(|value| header.name(value.column)).collect();
        reading.warn(Notice::GuessedValues { file: file.clone(), table: reading.kind, columns });
    }
    let are_named = reading.source.mapping.names_figures();
    let could_matter = |&column: &usize| {
        let is_code = layout.keys.iter().flatten().any(|&key| sample.follows(column, key));
        let is_constant = sample.labels(column).len() == 1 && sample.0.len() > 1;
        let is_for_another_table = header.titles(column).any(names_other_subject);
        // In a wide table, any column may be one of the row's parts.
        sample.has_figures(column)
            && !are_named
            && (layout.values.len() > 3 || !(is_code || is_constant || is_for_another_table))
    };
    let mut spare = layout.spare_columns();
    spare.retain(|&column| {
        !layout.filters.uses(column)
            && (sample.cells(column).next().is_some() || header.titles(column).next().is_some())
    });
    if let Some(notice) = overruled_year(sheet, layout, &spare, reading) {
        reading.warn(notice);
    }
    let (weighty, slight): (Vec<usize>, Vec<usize>) = spare.into_iter().partition(could_matter);
    for (columns, have_figures) in [(weighty, true), (slight, false)] {
        let title = |column: usize| match (header.titles(column).next_back(), header.name(column)) {
            (Some(title), letters) if letters.len() <= 2 && title != letters => {
                format!("{letters}: {}", excerpt(title))
            }
            (_, name) => excerpt(&name),
        };
        if !columns.is_empty() {
            reading.warn(Notice::UnusedColumns {
                file: file.clone(),
                columns: columns.into_iter().map(title).collect(),
                have_figures,
            });
        }
    }
}

/// As when next year's edition of a file takes the place of one that had no year.
fn overruled_year(sheet: &Sheet, layout: &Layout, spare: &[usize], reading: &Reading) -> Option<Notice> {
    let fixed: Year = reading.source.mapping.fixed_in(Role::Year.key(), sheet)?.parse().ok()?;
    let is_titled = |&column: &usize| layout.header.titles(column).any(|it| rank_of_title(it, Role::Year).is_some());
    spare.iter().copied().filter(is_titled).find_map(|column| {
        let mut years = layout.sample.cells(column).filter_map(|cell| cell.parse::<Year>().ok());
        let own = years.find(|&year| year != fixed && YEARS.contains(&year))?;
        Some(Notice::YearOverruled { file: sheet.location.clone(), fixed, column: layout.header.name(column), own })
    })
}

pub fn on_rows(sheet: &Sheet, reader: &mut RecordReader, reading: &mut Reading) -> Result<()> {
    let file = &sheet.location;
    if reading.source.mapping.skips_other_areas() && !reader.other_areas.is_empty() {
        let areas = reader.other_areas.iter().map(ToString::to_string).collect();
        reading.warn(Notice::OtherAreas { file: reading.source.path.clone(), areas });
    }
    if !reader.cells.recovered_ages.is_empty() {
        reading.warn(Notice::AgesAsDates { file: file.clone(), ages: reader.cells.recovered_ages.clone() });
    }
    for notice in [reader.figures.missing(file), reader.figures.guesses(file)].into_iter().flatten() {
        reading.warn(notice);
    }
    reader.passed_over.dedup();
    if !reader.passed_over.is_empty() {
        reading.warn(Notice::PassedOver { file: file.clone(), lines: reader.passed_over.clone() });
    }
    reading.note_translations(&reader.cells.translator);
    match &reader.cells.sex_codes[..] {
        [] => {}
        codes if codes.contains(&"1") && codes.contains(&"2") => reading.warn(Notice::SexCodes { file: file.clone() }),
        [code, ..] => {
            return Err(file.error(format!("\"{code}\" is not a sex, unless the table has both 1 and 2")).with_help(
                "write m or f, or translate the codes, as in labels = { sex = { \"0\" = \"m\", \"1\" = \"f\" } }.",
            ));
        }
    }
    Ok(())
}
