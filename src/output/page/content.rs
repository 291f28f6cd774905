//! The data of the report. `script/data.js` describes the same shapes as types.

use std::collections::{HashMap, HashSet};

use serde_json::{Value, json};

use super::packing::pack;
use crate::error::Result;
use crate::model::area::AreaId;
use crate::model::estimate::Component;
use crate::model::indicator::{Indicator, Meaning, Values};
use crate::model::projection::{Projection, State};
use crate::output::decimal::rounded;
use crate::output::gross_flows::basis_words;
use crate::output::language::Phrase;
use crate::output::legend::{Classes, Classing};
use crate::output::map::{City, Frame, Layout, UNITS, cities, regions_over};
use crate::output::view::View;
use crate::output::wording::dates::day_in_words;
use crate::output::wording::{ScoreRow, assumptions, categories, provenance};
use crate::parallel;
use crate::warning::{Rank, Warning};

/// Detail below this many layout units is not visible even when zoomed in.
const TOLERANCE: f64 = 1.2;
/// Pyramids of fewer people keep a decimal, or their bars would round to nothing.
const SMALL_POPULATION: f64 = 2000.0;

/// Many areas share a wording, so each is stored once.
#[derive(Default)]
struct Phrases {
    list: Vec<Phrase>,
    positions: HashMap<String, usize>,
}

impl Phrases {
    fn position(&mut self, phrase: Phrase) -> usize {
        *self.positions.entry(phrase.en.clone()).or_insert_with(|| {
            self.list.push(phrase);
            self.list.len() - 1
        })
    }
}

pub fn content(view: &View, scores: Option<&[ScoreRow]>, more_warnings: &[Warning]) -> Result<Value> {
    let (results, layout) = (view.results, Layout::new(view));
    let (project, dates) = (&results.project, results.dates());
    let position = |id: AreaId| view.areas.binary_search(&id).ok();
    let positions = |ids: &[AreaId]| ids.iter().filter_map(|&id| position(id)).collect::<Vec<_>>();

    let mut phrases = Phrases::default();
    let mut areas: Vec<Value> = parallel::map(&view.areas, |&id| area(view, layout.as_ref(), id));
    for (&id, area) in view.areas.iter().zip(&mut areas) {
        let evidence = |component| Phrase::in_each(|language| provenance::of_area(results, id, component, language));
        area["parent"] = json!(project.areas[id].parent.and_then(position));
        area["evidence"] = json!(Component::ALL.map(|component| phrases.position(evidence(component))));
        let assumed = project
            .scenarios
            .iter()
            .map(|scenario| assumptions::in_words(project, scenario, id).map(|phrase| phrases.position(phrase)));
        area["assumptions"] = json!(assumed.collect::<Vec<_>>());
        let basis =
            |projection: &Projection| Some(phrases.position(basis_words(projection[id].last()?.gross?.basis).1));
        area["grossBases"] = json!(results.projections.iter().map(basis).collect::<Vec<_>>());
    }
    let level = |(name, members): &(&str, Vec<AreaId>)| {
        let mut level =
            json!({ "name": name, "areas": positions(members), "regions": positions(&regions_over(view, members)) });
        let of_indicator = |indicator| legends(view, members, indicator);
        level["legends"] = Value::Array(parallel::numbered(results.table.indicators.len(), 1, of_indicator));
        level
    };
    let map = layout.as_ref().map(|layout| {
        let city = |city: City| json!({ "area": position(city.id), "at": [city.at.x.round(), city.at.y.round()], "isPoint": city.is_point });
        let inset = |frame: &Frame| [frame.window.min().x, frame.window.min().y, frame.window.width()];
        json!({
            "width": UNITS,
            "height": layout.height.ceil(),
            "unitsPerKm": layout.frames[0].units_per_km,
            "insets": layout.frames[1..].iter().map(inset).collect::<Vec<_>>(),
            "cities": cities(view, layout).into_iter().map(city).collect::<Vec<_>>(),
        })
    });
    let summary = |component| {
        Phrase::in_each(|language| provenance::summary(results, &view.areas, component, language).join("\n"))
    };
    let mut content = json!({
        "title": view.title(),
        "language": view.language,
        "day": Phrase::in_each(|language| day_in_words(project.base_day(), language)),
        "source": view.source_line(),
        "notes": results.notes(),
        "intervalNote": results.interval_note(),
        "backtest": scores,
        "warnings": warnings(view, more_warnings),
        "years": dates,
        "periods": dates.iter().map(|&date| project.timeline.period_before(date).to_string().replace('-', "–")).collect::<Vec<_>>(),
        "ages": results.base.grid.ranges().map(|ages| ages.to_string().replace('-', "–")).collect::<Vec<_>>(),
        "scenarios": project.scenario_names().collect::<Vec<_>>(),
        "components": Component::ALL.map(provenance::component_name),
        "evidenceSummary": Component::ALL.map(summary),
        "mainLevel": view.main_level().0,
        "phrases": phrases.list,
        "map": map,
    });
    // `json!` would copy these, which are most of the page.
    content["indicators"] = Value::Array(indicators(view)?);
    content["levels"] = view.levels().iter().map(level).collect();
    content["areas"] = Value::Array(areas);
    Ok(content)
}

/// By date: the breaks and colours, which all scenarios share. The page words them itself.
fn legends(view: &View, areas: &[AreaId], indicator: usize) -> Value {
    let mut by_date = vec![Vec::new(); view.results.dates().len()];
    for scenario in 0..view.results.projections.len() {
        let all = view.results.figures(scenario).all();
        for &id in areas {
            let series = by_date.iter_mut().zip(all.series(id, indicator));
            series.filter(|(_, value)| value.is_finite()).for_each(|(values, &value)| values.push(value));
        }
    }
    let legend = |values| {
        let classes = Classes::new(values, view.results.table.indicators[indicator].scale, &Classing::default());
        json!([classes.breaks, classes.colours])
    };
    by_date.into_iter().map(legend).collect()
}

fn area(view: &View, layout: Option<&Layout>, id: AreaId) -> Value {
    let (area, shapes) = (&view.hierarchy()[id], view.shapes.map(|shapes| &shapes[id]));
    let precision = if view.results.projections[0][id][0].population.total() < SMALL_POPULATION { 10.0 } else { 1.0 };
    let people = view
        .results
        .projections
        .iter()
        .flat_map(|projection| &projection[id])
        .flat_map(|state| state.population.values());
    let drawn = layout.zip(shapes);
    json!({
        "code": area.code,
        "name": area.name,
        "level": area.level,
        "path": drawn.and_then(|(layout, shapes)| Some(layout.trace(shapes.outline.as_ref()?, TOLERANCE).path_data())),
        "at": drawn.and_then(|(layout, shapes)| layout.anchor(shapes)).map(|at| [at.x as i32, at.y as i32]),
        "gross": { "precision": 10, "packed": pack(gross_per_year(view, id), 10.0) },
        "pyramids": { "precision": precision, "packed": pack(people.copied().map(Some), precision) },
    })
}

fn indicators(view: &View) -> Result<Vec<Value>> {
    let (results, all) = (view.results, &view.results.table.indicators);
    let is_shaded = |indicator: &Indicator| {
        let is_its_bound =
            |other: &Indicator| matches!(&other.meaning, Meaning::Bound { of, .. } if of.key == indicator.key);
        matches!(indicator.meaning, Meaning::Bound { .. }) || all.iter().any(is_its_bound)
    };
    let shaded: Vec<usize> = (0..all.len()).filter(|&position| is_shaded(&all[position])).collect();
    let recommended = results.with_recommended(|figures| figures.values_of(&shaded))?;
    let scenarios: Vec<&Values> = (0..results.projections.len()).map(|it| results.figures(it).all()).collect();
    let with_values = |position: usize| {
        let it = &all[position];
        let mut described = indicator(it);
        described["values"] = packed(view, it, &scenarios, position);
        let among_shaded = shaded.binary_search(&position).ok();
        described["recommended"] = among_shaded.map(|position| packed(view, it, &[&recommended], position)).into();
        described
    };
    Ok(parallel::numbered(all.len(), 1, with_values))
}

/// By area, scenario and date.
fn packed(view: &View, indicator: &Indicator, scenarios: &[&Values], position: usize) -> Value {
    // Rounded down to a digit more than is shown, so that the page rounds and classes each value as the tables would.
    let precision = 10f64.powi(indicator.decimals() as i32 + 1);
    let cut = |value: f64| {
        let units = rounded(value * 1e4) * precision / 1e4;
        // `floor` is a call into the system's library.
        let nearest = rounded(units);
        nearest - f64::from(nearest > units)
    };
    let mut values = Vec::new();
    for &id in &view.areas {
        scenarios.iter().for_each(|all| values.extend_from_slice(all.series(id, position)));
    }
    let values = values.into_iter().map(|value| value.is_finite().then(|| cut(value)));
    json!({ "precision": precision, "packed": pack(values, 1.0) })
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

/// By scenario and date: arrivals, departures and net migrants from abroad. Empty if no scenario has them.
fn gross_per_year(view: &View, id: AreaId) -> Vec<Option<f64>> {
    let years = f64::from(view.results.project.timeline.reported_step);
    let of_state = |state: &State| match state.gross.map(|gross| gross.scaled(1.0 / years)) {
        Some(it) => [Some(it.arrivals), Some(it.departures), it.known_net_abroad()],
        None => [None; 3],
    };
    let values: Vec<_> =
        view.results.projections.iter().flat_map(|projection| &projection[id]).flat_map(of_state).collect();
    if values.iter().any(Option::is_some) { values } else { Vec::new() }
}

fn warnings(view: &View, more: &[Warning]) -> Vec<Value> {
    let mut all: Vec<&Warning> = view.warnings().collect();
    let known: HashSet<String> = all.iter().map(ToString::to_string).collect();
    all.extend(more.iter().filter(|warning| warning.rank() < Rank::Trifle && !known.contains(&warning.to_string())));
    all.sort_by_key(|warning| warning.rank());
    all.iter()
        .map(|it| json!({ "area": it.area(), "isSerious": it.rank() == Rank::Serious, "message": it.phrase() }))
        .collect()
}
