//! A first look at a table, before any areas are known: what it counts, and which areas it lists.

use std::collections::{BTreeSet, HashMap};

use indexmap::IndexMap;

use super::changes::Changes;
use super::diagnostics::Diagnostics;
use super::files::Files;
use super::labels::{self, Title, hints_at, is_figure_or_gap, names_own_subject, rank_of_title};
use super::layout::{Found, Layout, Survey};
use super::places::Places;
use super::reader::Reader;
use super::sheet::{Record, Sheet};
use super::side_tables::lone_area;
use super::source::{Mapping, Role, TableSource};
use super::{format, publisher};
use crate::error::Result;
use crate::model::evidence::{Flow, TableKind};

/// Any year will do for a table that does not say its own.
pub const SOME_YEAR: &str = "2000";
const NESTED_HEADINGS: &str = "A";
const COUNTS: [TableKind; 4] = [TableKind::Population, TableKind::Births, TableKind::Deaths, TableKind::Migration];
/// Parts of the names of publishers' files.
const DATASETS: [(&str, TableKind); 12] = [
    ("pjan", TableKind::Population),
    ("130142", TableKind::Population),
    ("130149", TableKind::Population),
    ("130181", TableKind::Population),
    ("frate", TableKind::FertilityRates),
    ("fagec", TableKind::Births),
    ("fordagec", TableKind::Births),
    ("magec", TableKind::Deaths),
    ("ltper", TableKind::LifeTable),
    ("exposures", TableKind::Exposure),
    ("mlifexp", TableKind::LifeExpectancy),
    ("130140", TableKind::LifeExpectancy),
];

#[derive(Default)]
pub struct Sketch {
    /// What it counts, each with the reason to think so.
    pub kinds: Vec<(TableKind, String)>,
    /// The one direction of migration that its name speaks of.
    pub flow: Option<Flow>,
    pub areas: Attributes,
}

impl Sketch {
    pub fn counts_people(&self) -> bool {
        self.kinds.iter().any(|(kind, _)| *kind == TableKind::Population)
    }
}

/// A row for each area, in the order of the file.
#[derive(Default, Clone)]
pub struct Attributes {
    pub titles: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

/// In the areas, the first column has the labels that tell them apart.
pub fn sketch(source: &TableSource, files: &mut Files) -> Result<Sketch> {
    let sheets = format::open(source, files, &mut Diagnostics::default())?;
    let mut sketch = Sketch::default();
    let is_published = source.mapping.columns.is_empty() && sheets.first().is_some_and(publisher::has_own_codes);
    let named = &source.mapping.sheets;
    if is_published {
        sketch.areas = published_areas(source, files)?;
    }
    for kind in COUNTS.into_iter().filter(|_| !is_published) {
        let Some(look) = sheets
            .iter()
            .rev()
            .filter(|sheet| named.is_empty() || sheet.name.as_ref().is_some_and(|name| named.contains(name)))
            .filter_map(|sheet| look_at(sheet, &source.mapping, kind))
            .max_by_key(|look| (!look.is_guess, look.areas.rows.len()))
        else {
            continue;
        };
        sketch.kinds.extend(look.in_titles.map(|words| (kind, reason(&words))));
        if sketch.areas.rows.is_empty() {
            sketch.areas = look.areas;
        }
    }
    let name = source.file_name();
    if sketch.kinds.is_empty() {
        let by_code = DATASETS.iter().filter(|(code, _)| name.contains(code)).map(|dataset| dataset.1);
        let captions = sheets.iter().flat_map(|sheet| sheet.records(0).take(5)).filter(|row| row.filled().count() == 1);
        let mut texts = [name].into_iter().chain(captions.flat_map(|row| row.filled()));
        let named =
            by_code.map(|kind| (kind, name)).next().or_else(|| texts.find_map(|text| Some((kind_named(text)?, text))));
        sketch.kinds.extend(named.map(|(kind, words)| (kind, reason(words))));
        sketch.flow = named.and_then(|(_, words)| labels::lone_flow(words));
    }
    Ok(sketch)
}

fn reason(words: &str) -> String {
    format!("it says \"{}\"", words.replace("-\n", ""))
}

/// Events come before the population, which their titles often mention too.
fn kind_named(text: &str) -> Option<TableKind> {
    let mut kinds = TableKind::ALL.into_iter().rev();
    let is_exposure = |kind: TableKind| kind == TableKind::Exposure && !text.to_lowercase().contains(kind.key());
    let named = kinds.find(|&kind| names_own_subject(text, kind) && !is_exposure(kind));
    named
        .filter(|&kind| kind != TableKind::Population)
        .or(labels::lone_flow(text).map(|_| TableKind::Migration))
        .or(named)
}

/// A publisher's reader tells which areas it passed over.
fn published_areas(source: &TableSource, files: &mut Files) -> Result<Attributes> {
    let (areas, _) = lone_area(&source.named_at)?;
    let reader = Reader { areas: &areas, changes: &Changes::default() };
    let codes = reader.file(TableKind::Population, source, files).other_areas;
    Ok(Attributes { titles: vec!["code".into()], rows: codes.into_iter().map(|code| vec![code]).collect() })
}

struct Look {
    in_titles: Option<String>,
    /// No title says that its figures count anything.
    is_guess: bool,
    areas: Attributes,
}

fn look_at(sheet: &Sheet, given: &Mapping, kind: TableKind) -> Option<Look> {
    let otherwise = vec![(Role::Area, "?".into()), (Role::Year, SOME_YEAR.into())];
    let plain = Mapping { otherwise, ..given.clone() };
    // Nested headings show only once their column is known.
    let mut nested = plain.clone();
    nested.columns.push(("area".into(), NESTED_HEADINGS.into()));
    [plain, nested]
        .iter()
        .find_map(|mapping| look_with(sheet, mapping, kind, 3).filter(|look| !look.areas.rows.is_empty()))
}

fn look_with(sheet: &Sheet, mapping: &Mapping, kind: TableKind, unfoldings: usize) -> Option<Look> {
    let ((areas, _), changes) = (lone_area(&sheet.location).ok()?, Changes::default());
    let layout =
        match Layout::find(&mut Survey::new(sheet, mapping, kind, Places::new(&areas, &changes, None), &[])).ok()? {
            Found::Unfolded(flat) => return look_with(&flat, mapping, kind, unfoldings.checked_sub(1)?),
            Found::Layout(layout) => layout,
        };
    let is_named = |text: &&str| {
        let title = Title::read(text, kind);
        title.rest.is_empty() && (names_own_subject(text, kind) || title.flow.is_some())
    };
    let titles = layout.values.iter().flat_map(|value| layout.header.titles(value.column));
    let labels = layout.spare_columns().into_iter().flat_map(|column| layout.sample.labels(column));
    let flows = layout.keys[Role::Flow as usize].filter(|_| kind == TableKind::Migration);
    let in_titles = titles.chain(labels).find(is_named).or_else(|| layout.header.titles(flows?).next());
    Some(Look {
        in_titles: in_titles.map(str::to_owned),
        is_guess: layout.values_are_guessed,
        areas: listed_areas(sheet, &layout, given_area(mapping, &layout)),
    })
}

/// The column that the user has named for areas, and not the one that is tried for nested headings.
fn given_area(mapping: &Mapping, layout: &Layout) -> Option<usize> {
    let is_given = mapping.columns.iter().any(|(name, column)| name == "area" && column != NESTED_HEADINGS);
    layout.keys[Role::Area as usize].filter(|_| is_given)
}

/// The given or else the finest column of areas, and all others that are the same within each of its areas.
fn listed_areas(sheet: &Sheet, layout: &Layout, given: Option<usize>) -> Attributes {
    let header = &layout.header;
    let has_figures = |row: &Record| layout.values.iter().any(|value| is_figure_or_gap(row.cell(value.column)));
    let rows: Vec<_> = sheet.records(header.end).filter(|row| has_figures(row) && layout.filters.pass(*row)).collect();
    let first_value = layout.values.iter().map(|value| value.column).min().unwrap_or(0);
    let is_titled = |column: usize| {
        layout.keys[Role::Area as usize] == Some(column)
            || header.titles(column).any(|title| rank_of_title(title, Role::Area).is_some())
    };
    let mut columns = layout.spare_columns();
    columns.retain(|&column| column < first_value || header.titles(column).any(|title| hints_at(title, Role::Area)));
    // The code of an age group is no area.
    let other_keys = || layout.keys[Role::Year as usize..].iter().flatten();
    columns.retain(|&column| {
        !other_keys().any(|&key| layout.sample.follows(column, key) && layout.sample.labels(column).len() > 1)
    });
    columns.extend(layout.keys[Role::Area as usize]);
    columns.sort_unstable();
    let distinct = |column: usize| rows.iter().map(|row| row.cell(column)).collect::<BTreeSet<_>>().len();
    let any_titled = columns.iter().any(|&column| is_titled(column) && distinct(column) > 1);
    let candidates = columns.iter().copied().filter(|&column| is_titled(column) || !any_titled);
    let Some(key) = given.or_else(|| candidates.rev().max_by_key(|&column| distinct(column))) else {
        return Attributes::default();
    };
    let follows_key = |&column: &usize| {
        let mut seen = HashMap::new();
        column != key
            && rows.iter().all(|row| *seen.entry(row.cell(key)).or_insert(row.cell(column)) == row.cell(column))
    };
    let columns: Vec<usize> = [key].into_iter().chain(columns.iter().copied().filter(follows_key)).collect();
    let mut by_label = IndexMap::new();
    for row in rows.iter().filter(|row| !row.cell(key).is_empty() && !labels::is_total(row.cell(key))) {
        by_label
            .entry(row.cell(key))
            .or_insert_with(|| columns.iter().map(|&column| row.cell(column).to_owned()).collect());
    }
    let title = |&column: &usize| {
        header.titles(column).next_back().map_or_else(|| header.name(column), |title| title.replace('\n', " "))
    };
    Attributes { titles: columns.iter().map(title).collect(), rows: by_label.into_values().collect() }
}

/// Whether a column's title is one for codes or names of areas.
pub fn is_about_areas(title: &str) -> bool {
    hints_at(title, Role::Area)
}
