//! What a page says of the whole project: its areas, dates and indicators, and its run.

use std::collections::HashSet;

use serde_json::{Value, json};

use super::backdrop::Backdrop;
use crate::model::area::AreaId;
use crate::model::estimate::Component;
use crate::model::indicator::Indicator;
use crate::output::language::Phrase;
use crate::output::map::{City, Frame, Layout, UNITS, cities, regions_over};
use crate::output::view::View;
use crate::output::wording::dates::day_in_words;
use crate::output::wording::{ScoreRow, categories, provenance};
use crate::parallel;
use crate::warning::{Rank, Warning};

/// Detail below this many layout units is not visible even when zoomed in.
const TOLERANCE: f64 = 1.2;
const COMPARED_AT_FIRST: usize = 5;

/// All that does not change with the scenarios.
pub fn frame(view: &View, backdrop: &Backdrop) -> Value {
    let (results, layout) = (view.results, Layout::new(view));
    let (project, dates) = (&results.project, results.dates());
    let positions = |ids: &[AreaId]| ids.iter().filter_map(|&id| view.position(id)).collect::<Vec<_>>();
    let level = |(name, members): &(&str, Vec<AreaId>)| json!({ "name": name, "areas": positions(members), "regions": positions(&regions_over(view, members)) });
    let summary = |component| {
        Phrase::in_each(|language| provenance::summary(results, &view.areas, component, language).join("\n"))
    };
    let periods = || dates.iter().map(|&date| project.timeline.period_before(date));
    let mut frame = json!({
        "title": view.title(),
        "language": view.language,
        "day": Phrase::in_each(|language| day_in_words(project.base_day(), language)),
        "source": view.source_line(),
        "notes": results.notes(),
        "intervalNote": results.interval_note(),
        "years": dates,
        "firstPastYear": backdrop.past.first_year,
        "periods": periods().map(|period| period.to_string().replace('-', "–")).collect::<Vec<_>>(),
        "spans": periods().map(|period| [period.first, period.last + 1]).collect::<Vec<_>>(),
        "ages": results.base.grid.ranges().map(|ages| ages.to_string().replace('-', "–")).collect::<Vec<_>>(),
        "components": Component::ALL.map(provenance::component_name),
        "evidenceSummary": Component::ALL.map(summary),
        "indicators": results.table.indicators.iter().map(indicator).collect::<Vec<_>>(),
        "shaded": backdrop.shaded,
        "levels": view.levels().iter().map(level).collect::<Vec<_>>(),
        "mainLevel": view.main_level().0,
        "cities": positions(&largest(view, layout.as_ref())),
        "map": layout.as_ref().map(|layout| map(view, layout)),
    });
    frame["areas"] = Value::Array(parallel::map(&view.areas, |&id| area(view, layout.as_ref(), id)));
    frame
}

/// What does.
pub fn run(view: &View, scores: Option<&[ScoreRow]>, more_warnings: &[Warning]) -> Value {
    json!({
        "scenarios": view.results.project.scenario_names().collect::<Vec<_>>(),
        "backtest": scores,
        "warnings": warnings(view, more_warnings),
    })
}

/// The cities of the map, or else the largest areas.
fn largest(view: &View, layout: Option<&Layout>) -> Vec<AreaId> {
    let mut ids: Vec<AreaId> = layout.iter().flat_map(|layout| cities(view, layout)).map(|city| city.id).collect();
    if ids.len() < 2 {
        let people = |id: &AreaId| view.results.projections[0][*id][0].population.total();
        ids = view.main_level().1;
        ids.sort_by(|a, b| people(b).total_cmp(&people(a)));
    }
    ids.truncate(COMPARED_AT_FIRST);
    ids
}

fn map(view: &View, layout: &Layout) -> Value {
    let city = |City { id, at, is_point }| json!({ "area": view.position(id), "at": [at.x.round(), at.y.round()], "isPoint": is_point });
    let inset = |frame: &Frame| [frame.window.min().x, frame.window.min().y, frame.window.width()];
    json!({
        "width": UNITS,
        "height": layout.height.ceil(),
        "unitsPerKm": layout.frames[0].units_per_km,
        "insets": layout.frames[1..].iter().map(inset).collect::<Vec<_>>(),
        "cities": cities(view, layout).into_iter().map(city).collect::<Vec<_>>(),
    })
}

fn area(view: &View, layout: Option<&Layout>, id: AreaId) -> Value {
    let (area, drawn) = (&view.hierarchy()[id], layout.zip(view.shapes.map(|shapes| &shapes[id])));
    let mut json = json!({
        "code": area.code,
        "name": area.name,
        "level": area.level,
        "parent": area.parent.and_then(|parent| view.position(parent)),
        "path": drawn.and_then(|(layout, shapes)| Some(layout.trace(shapes.outline.as_ref()?, TOLERANCE).path_data())),
        "at": drawn.and_then(|(layout, shapes)| layout.anchor(shapes)).map(|at| [at.x as i32, at.y as i32]),
    });
    if area.partial {
        json["isPartial"] = true.into();
    }
    json
}

fn indicator(indicator: &Indicator) -> Value {
    let categories = indicator.typology().into_iter().flat_map(categories);
    json!({
        "key": indicator.key,
        "label": indicator.label(),
        "unit": indicator.unit(),
        "decimals": indicator.decimals(),
        "ofPeriod": indicator.of_period,
        "categories": categories.map(|category| json!({ "code": category.code, "en": category.en, "cs": category.cs })).collect::<Vec<_>>(),
    })
}

fn warnings(view: &View, more: &[Warning]) -> Vec<Value> {
    let mut all: Vec<&Warning> = view.warnings().collect();
    let known: HashSet<String> = all.iter().filter(|_| !more.is_empty()).map(ToString::to_string).collect();
    all.extend(more.iter().filter(|warning| warning.rank() < Rank::Trifle && !known.contains(&warning.to_string())));
    all.sort_by_key(|warning| warning.rank());
    all.into_iter().map(warning).collect()
}

pub fn warning(warning: &Warning) -> Value {
    json!({ "area": warning.area(), "isSerious": warning.rank() == Rank::Serious, "message": warning.phrase() })
}
