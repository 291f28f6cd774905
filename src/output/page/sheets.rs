//! What a page shows of one area besides its indicators.

use std::collections::HashMap;

use serde_json::{Value, json};

use super::backdrop::Backdrop;
use super::packing::{in_units, pack};
use crate::model::area::AreaId;
use crate::model::estimate::Component;
use crate::model::projection::{Projection, State};
use crate::output::gross_flows::basis_words;
use crate::output::language::Phrase;
use crate::output::view::View;
use crate::output::wording::story::{Sentence, story};
use crate::output::wording::{assumptions, provenance};
use crate::parallel;

/// Pyramids of fewer people keep a decimal, or their bars would round to nothing.
const SMALL_POPULATION: f64 = 2000.0;
/// The words of so many areas are held at a time.
const AREAS_IN_BATCH: usize = 512;

#[derive(Clone, Copy, PartialEq)]
pub enum Stories {
    EveryDate,
    LastDate,
}

pub struct Sheets {
    pub sheets: Vec<Value>,
    /// Many areas share a wording, so each is stored once, and the sheets have its position.
    pub phrases: Vec<Phrase>,
}

#[derive(Default)]
struct Phrases {
    list: Vec<Phrase>,
    positions: HashMap<String, usize>,
}

impl Phrases {
    fn position(&mut self, en: &str, cs: &str) -> usize {
        self.positions.get(en).copied().unwrap_or_else(|| {
            self.positions.insert(en.into(), self.list.len());
            self.list.push(Phrase::new(en, cs));
            self.list.len() - 1
        })
    }

    fn of(&mut self, phrase: &Phrase) -> usize {
        self.position(&phrase.en, &phrase.cs)
    }

    fn of_each(&mut self, phrases: &[Phrase]) -> Value {
        phrases.iter().map(|phrase| self.of(phrase)).collect()
    }

    fn story(&mut self, sentences: &[Sentence]) -> Value {
        sentences.iter().map(|sentence| self.sentence(sentence)).collect()
    }

    /// The position of its template, and then its figures.
    fn sentence(&mut self, Sentence { template: [en, cs], figures }: &Sentence) -> Value {
        let figure = |&value: &f64| if value.fract() == 0.0 { json!(value as i64) } else { json!(value) };
        [json!(self.position(en, cs))].into_iter().chain(figures.iter().map(figure)).collect()
    }
}

/// One area's. The last three are by scenario.
struct Words {
    evidence: [Phrase; 4],
    assumptions: Vec<[Phrase; 4]>,
    gross_bases: Vec<Option<Phrase>>,
    stories: Vec<Vec<Vec<Sentence>>>,
}

impl Words {
    fn new(view: &View, backdrop: &Backdrop, id: AreaId, stories: Stories) -> Self {
        let (results, project) = (view.results, &view.results.project);
        let evidence = |component| Phrase::in_each(|language| provenance::of_area(results, id, component, language));
        let basis = |projection: &Projection| Some(basis_words(projection[id].last()?.gross?.basis).1);
        let dates = results.projections[0][id].len();
        let told = if stories == Stories::EveryDate { 1 } else { dates - 1 }..dates;
        let stories =
            |scenario| told.clone().map(|date| story(results, id, scenario, date, backdrop.likely(id, date))).collect();
        Self {
            evidence: Component::ALL.map(evidence),
            assumptions: project.scenarios.iter().map(|it| assumptions::in_words(project, it, id)).collect(),
            gross_bases: results.projections.iter().map(basis).collect(),
            stories: (0..project.scenarios.len()).map(stories).collect(),
        }
    }

    fn add_to(&self, sheet: &mut Value, phrases: &mut Phrases) {
        sheet["evidence"] = phrases.of_each(&self.evidence);
        sheet["assumptions"] = self.assumptions.iter().map(|all| phrases.of_each(all)).collect();
        sheet["grossBases"] = self.gross_bases.iter().map(|basis| basis.as_ref().map(|it| phrases.of(it))).collect();
        sheet["stories"] = self
            .stories
            .iter()
            .map(|dates| dates.iter().map(|story| phrases.story(story)).collect::<Value>())
            .collect();
    }
}

impl Sheets {
    pub fn new(view: &View, backdrop: &Backdrop, areas: &[AreaId], stories: Stories) -> Self {
        let (mut sheets, mut phrases) = (Vec::new(), Phrases::default());
        let of_area = |&id: &AreaId| (figures(view, backdrop, id), Words::new(view, backdrop, id, stories));
        for (mut sheet, words) in areas.chunks(AREAS_IN_BATCH).flat_map(|batch| parallel::map(batch, of_area)) {
            words.add_to(&mut sheet, &mut phrases);
            sheets.push(sheet);
        }
        Self { sheets, phrases: phrases.list }
    }

    /// Gives each all its indicators, by indicator, scenario and date, for a page that lacks the layers of most.
    pub fn with_values(mut self, view: &View, areas: &[AreaId]) -> Self {
        let (results, indicators) = (view.results, &view.results.table.indicators);
        for (sheet, &id) in self.sheets.iter_mut().zip(areas) {
            let mut rows = Vec::new();
            for scenario in 0..results.projections.len() {
                results.figures(scenario).push_rows(&mut rows, id, &view.dates);
            }
            let of_indicator =
                |(position, it)| rows[position..].iter().step_by(indicators.len()).copied().map(in_units(it));
            sheet["values"] = pack(indicators.iter().enumerate().flat_map(of_indicator), 1.0).into();
        }
        self
    }
}

fn figures(view: &View, backdrop: &Backdrop, id: AreaId) -> Value {
    let (results, indicators) = (view.results, &view.results.table.indicators);
    let precision = if results.projections[0][id][0].population.total() < SMALL_POPULATION { 10.0 } else { 1.0 };
    let states = results.projections.iter().flat_map(|projection| &projection[id]);
    let recommended = backdrop.shaded.iter().enumerate().flat_map(|(position, &indicator)| {
        backdrop.recommended.series(id, position).iter().copied().map(in_units(&indicators[indicator]))
    });
    let earlier = backdrop.past.earliest_structure(id, results.base.grid).map(
        |(year, people)| json!({ "year": year, "people": pack(people.values().iter().copied().map(Some), precision) }),
    );
    let (observed, past) = past(view, backdrop, id);
    json!({
        "precision": precision,
        "pyramids": pack(states.flat_map(|state| state.population.values()).copied().map(Some), precision),
        "earlier": earlier,
        "gross": pack(gross_per_year(view, id), 10.0),
        "recommended": pack(recommended, 1.0),
        "observed": observed,
        "past": past,
        "breaks": backdrop.past.breaks(results.project.inputs(), id),
    })
}

/// The indicators that have a past, and their values by indicator and year.
fn past(view: &View, backdrop: &Backdrop, id: AreaId) -> (Vec<usize>, String) {
    let (results, project) = (view.results, &view.results.project);
    let base_people = results.projections[0][id][0].population.total();
    let square_km = project.geography.as_ref().and_then(|geography| geography.square_km[id]);
    let (mut observed, mut values) = (Vec::new(), Vec::new());
    for &(indicator, formula) in &backdrop.past_formulas {
        let (start, in_units) = (values.len(), in_units(&results.table.indicators[indicator]));
        let series = backdrop.past.series(project.inputs(), id, formula, (base_people, square_km));
        values.extend(series.map(|value| value.and_then(&in_units)));
        if values[start..].iter().any(Option::is_some) { observed.push(indicator) } else { values.truncate(start) }
    }
    (observed, pack(values, 1.0))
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
