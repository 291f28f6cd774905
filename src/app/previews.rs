//! One file of a project as it was understood. `page/script/server.js` describes it as types.

use serde::Deserialize;
use serde_json::{Value, json};

use super::activity::Activity;
use super::figures::at;
use super::session::Session;
use super::status::fault;
use crate::error::Result;
use crate::gis::joined_attributes;
use crate::input::preview::{self, Column, Figure, Label, Line};
use crate::input::{Diagnostics, Files, Reader, TableSource, lone_area, read_areas, read_changes};
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::evidence::{Flow, Observation, Observations, TableKind};
use crate::model::grid::Sex;
use crate::output::Phrase;
use crate::output::page::frame::warning;
use crate::output::wording::dates::dating_in_words;
use crate::project::entries;
use crate::project::keys::Setting;
use crate::warning::Rank;

const FIRST_FEATURES: usize = 6;
const MOST_WARNINGS: usize = 20;
const OTHER_KINDS: [TableKind; 5] =
    [TableKind::Dwellings, TableKind::Completions, TableKind::Households, TableKind::Institutions, TableKind::Jobs];

#[derive(Deserialize)]
#[serde(untagged)]
pub enum Entry {
    /// `boundaries` or a key of `[data]`, and a position in its list.
    Named {
        kind: String,
        position: usize,
    },
    Unused {
        path: String,
    },
}

pub fn preview(session: &Session, entry: &Entry, activity: &Activity) -> Result<Value> {
    activity.reading();
    let (settings, mut files) = (session.settings()?, session.files()?);
    let read = |key| entries::tables(&settings, key);
    let known = read("areas").and_then(|sources| read_areas(&sources, &mut files, &mut Diagnostics::default()));
    let known = known.ok().filter(|areas| areas.len() > 0);
    let areas = known.clone().map_or_else(|| lone_area(&session.draft.location()).map(|lone| lone.0), Ok)?;
    let mut json = match entry {
        Entry::Named { kind, position } if kind == "boundaries" => {
            boundaries(&settings, *position, &areas, &mut files)?
        }
        _ => {
            let changes =
                read("changes").and_then(|it| read_changes(&it, &areas, &mut files, &mut Diagnostics::default()));
            let reader = Reader { areas: &areas, changes: &changes.unwrap_or_default() };
            let (kind, source) = match entry {
                Entry::Named { kind, position } => {
                    let known = TableKind::ALL.into_iter().chain(OTHER_KINDS).find(|it| it.key() == kind);
                    (known, at(&read(kind)?, *position)?.clone())
                }
                Entry::Unused { path } => {
                    session.draft.confinement.check(path)?;
                    (None, TableSource::plain(path, session.draft.location()))
                }
            };
            table(preview::preview(kind, &source, reader, &mut files)?, &areas)
        }
    };
    json["areas"] =
        known.iter().flat_map(|areas| areas.ids().map(|id| json!([areas[id].code, areas[id].name]))).collect();
    Ok(json)
}

fn table(preview: preview::Preview, areas: &Hierarchy) -> Value {
    let figure = |it: &Figure| {
        json!({
            "area": it.area.map(|id| &areas[id].name),
            "year": it.period.to_string(),
            "sex": it.sex.map(|sex| if sex == Sex::Male { "m" } else { "f" }),
            "age": (it.ages.from > 0 || !it.ages.is_open()).then(|| it.ages.to_string()),
            "flow": it.flow.key(),
            "value": it.value,
        })
    };
    let label = |it: &Label| json!({ "role": it.role.map(|role| role.key()), "text": it.text, "figure": it.figure.as_ref().map(figure) });
    let column = |it: &Column| json!({ "name": it.name, "readAs": it.read_as, "labels": it.labels.iter().map(label).collect::<Value>() });
    let line = |it: &Line| json!({ "line": it.line, "isHeader": it.is_header, "cells": it.cells, "figure": it.figures.first().map(figure), "figures": it.figures.len() });
    let Diagnostics { errors, warnings, datings } = &preview.diagnostics;
    json!({
        "sheets": preview.sheets,
        "shown": preview.shown,
        "isPublishers": preview.is_publishers,
        "columns": preview.columns.iter().map(column).collect::<Value>(),
        "rows": preview.rows.iter().map(line).collect::<Value>(),
        "rowCount": preview.row_count,
        "date": datings.first().map(|dating| Phrase::in_each(|language| dating_in_words(dating, language))),
        "summary": preview.table.as_ref().and_then(|table| summary(table, areas)),
        "faults": errors.iter().map(fault).collect::<Value>(),
        "warnings": warnings.iter().filter(|it| it.rank() < Rank::Trifle).take(MOST_WARNINGS).map(warning).collect::<Value>(),
    })
}

/// Its years, and for the latest its total, in which nobody is counted twice.
fn summary(table: &Observations, areas: &Hierarchy) -> Option<Value> {
    let latest = table.all().map(|it| it.period).max_by_key(|period| (period.last, period.first))?;
    let own = |id: AreaId| {
        let total = |flow: Flow| table.find(id, latest, flow).map(|rows| rows.total());
        let gross = || [total(Flow::In), total(Flow::Out).map(|out| -out)].into_iter().flatten().reduce(|a, b| a + b);
        total(Flow::Net).or_else(gross)
    };
    // The lowest areas are those that are projected.
    let totals = PerArea::bottom_up(areas, |id, parts: Vec<&Option<f64>>| {
        let is_whole = !parts.is_empty() && parts.iter().all(|part| part.is_some());
        let sum = parts.into_iter().flatten().copied().reduce(|a, b| a + b);
        if is_whole { sum } else { own(id).or(sum) }
    });
    let total = areas.roots().filter_map(|id| totals[id]).reduce(|a, b| a + b).filter(|_| table.kind.holds_counts());
    let has_rows = |id: &AreaId| table.of(*id).iter().any(|it: &Observation| it.period == latest);
    Some(
        json!({ "years": table.years_covered(), "latest": latest.to_string(), "total": total, "areas": areas.ids().filter(has_rows).count() }),
    )
}

fn boundaries(settings: &Setting, position: usize, areas: &Hierarchy, files: &mut Files) -> Result<Value> {
    let sources = entries::boundaries(settings, areas)?;
    let (fields, join) = joined_attributes(at(&sources, position)?, areas, files)?;
    let mut has_shape = PerArea::new(areas, |_| false);
    let others = sources.iter().enumerate().filter(|(other, _)| *other != position);
    let other_joins: Vec<_> =
        others.filter_map(|(_, source)| joined_attributes(source, areas, files).ok()?.1).collect();
    for &id in other_joins.iter().chain(&join).flat_map(|join| &join.areas).flatten() {
        has_shape[id] = true;
    }
    let area_of = |row: usize| join.as_ref().and_then(|join| join.areas[row]);
    let rows = || fields.rows.iter().enumerate();
    let feature = |(row, cells)| json!({ "cells": cells, "area": area_of(row).map(|id| &areas[id].name) });
    let unshaped = areas.leaves().filter(|&id| !has_shape[id]);
    Ok(json!({
        "fields": fields.titles,
        "key": join.as_ref().map(|join| &join.key).or(sources[position].key.as_ref()),
        "features": rows().take(FIRST_FEATURES).map(feature).collect::<Value>(),
        "featureCount": fields.rows.len(),
        "unmatched": rows().filter(|(row, _)| area_of(*row).is_none()).map(|(_, cells)| json!(cells)).collect::<Value>(),
        "unshaped": unshaped.map(|id| json!([areas[id].code, areas[id].name])).collect::<Value>(),
    }))
}
