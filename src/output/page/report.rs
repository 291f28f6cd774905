//! `report.html`, and the brief, which is the same for one area.

use std::io::Write;

use serde_json::{Value, json};

use super::backdrop::Backdrop;
use super::document::{Document, Reach};
use super::sheets::{Sheets, Stories};
use super::{frame, layers};
use crate::error::{Error, Result};
use crate::model::area::AreaId;
use crate::model::indicator::Values;
use crate::output::folder::Folder;
use crate::output::names::markup_text;
use crate::output::view::View;
use crate::output::wording::ScoreRow;
use crate::output::wording::story::story;
use crate::parallel;
use crate::warning::Warning;

const NAME: &str = "report.html";
const BODY: &str = include_str!("report.html");
const SCRIPT: &str = include_str!("script/report.js");
/// Areas × scenarios × dates. Beyond this, the sentences are only about the last date.
const MOST_STORIES: usize = 20_000;

pub fn write(view: &View, scores: Option<&[ScoreRow]>, more_warnings: &[Warning], folder: &Folder) -> Result<()> {
    let data = content(view, &Backdrop::new(view.results)?, scores, more_warnings);
    folder.write_with(NAME, |file| write_page(view, BODY, &data, file))
}

pub fn write_to(view: &View, backdrop: &Backdrop, scores: Option<&[ScoreRow]>) -> Result<Vec<u8>> {
    in_memory(view, BODY, &content(view, backdrop, scores, &[]))
}

fn write_page(view: &View, body: &str, data: &Value, file: &mut dyn Write) -> std::io::Result<()> {
    let (title, language) = (&view.title(), view.language);
    Document { title, language, reach: Reach::Nothing, body, style: "", script: SCRIPT, data }.write(file)
}

fn in_memory(view: &View, body: &str, data: &Value) -> Result<Vec<u8>> {
    let mut page = Vec::new();
    write_page(view, body, data, &mut page).map_err(|cause| Error::new(format!("cannot make the page: {cause}")))?;
    Ok(page)
}

fn content(view: &View, backdrop: &Backdrop, scores: Option<&[ScoreRow]>, more_warnings: &[Warning]) -> Value {
    let results = view.results;
    let scenarios: Vec<&Values> = (0..results.projections.len()).map(|it| results.figures(it).all()).collect();
    let is_small = view.areas.len() * scenarios.len() * view.dates.len() <= MOST_STORIES;
    let stories = if is_small { Stories::EveryDate } else { Stories::LastDate };
    let Sheets { sheets, phrases } = Sheets::new(view, backdrop, &view.areas, stories);
    let layer = |indicator| layers::layer(view, indicator, &scenarios, indicator);

    // `json!` would copy these, which are most of the page.
    let mut content = frame::frame(view, backdrop);
    content["run"] = frame::run(view, scores, more_warnings);
    content["layers"] = Value::Array(parallel::numbered(results.table.indicators.len(), 1, layer));
    content["sheets"] = Value::Array(sheets);
    content["phrases"] = json!(phrases);
    content
}

/// Two pages about one area. Scenario and date are positions in the results.
pub struct Brief<'a> {
    pub view: &'a View<'a>,
    pub backdrop: &'a Backdrop,
    pub area: AreaId,
    pub scenario: usize,
    pub date: usize,
}

impl Brief<'_> {
    pub fn sentences(&self) -> String {
        let Self { view, area, scenario, date, .. } = *self;
        let dates = view.results.dates();
        let sentences = story(view.results, area, scenario, date, self.backdrop.likely(area, date));
        let words = sentences.iter().map(|sentence| sentence.in_words(view.language, [dates[0], dates[date]]));
        words.collect::<Vec<_>>().join(" ")
    }

    pub fn page(&self) -> Result<Vec<u8>> {
        let view = self.view.of_lone_area(self.area);
        let areas = view.hierarchy();
        let is_above = |code: &str| areas.ancestors(self.area).any(|id| areas[id].code == code);
        let mut above = view.results.warnings().to_vec();
        above.retain(|warning| warning.area().is_some_and(is_above));
        let mut data = content(&view, self.backdrop, None, &above);
        data["brief"] = json!({ "scenario": self.scenario, "date": self.date });
        // For a mail program's preview, which runs no script.
        let body = BODY.replace("<noscript>", &format!("<noscript><p>{}</p>", markup_text(&self.sentences())));
        in_memory(&view, &body, &data)
    }
}
