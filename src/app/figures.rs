//! The report's data, a part at a time.

use serde_json::{Value, json};

use super::session::Run;
use crate::error::{Error, Result};
use crate::model::indicator::Values;
use crate::output::View;
use crate::output::page::{Sheets, Stories, evidence, frame, layers};
use crate::results::Results;

pub fn frame(run: &Run) -> Result<Value> {
    let view = View::new(&run.results, None, true)?;
    let catchments = view.areas.iter().position(|&id| view.hierarchy()[id].is_catchment());
    let mut json =
        json!({ "grades": evidence::grades(&view), "firstCatchment": catchments.unwrap_or(view.areas.len()) });
    json["frame"] = frame::frame(&view, &run.backdrop);
    Ok(json)
}

/// One indicator of all areas, and all of a few. They are positions in the frame.
pub fn figures(Run { results, backdrop, .. }: &Run, indicator: usize, areas: &[usize]) -> Result<Value> {
    let view = View::new(results, None, false)?;
    let ids = Error::all(areas.iter().map(|&area| at(&view.areas, area).copied()))?;
    let values = values_of(results, indicator)?;
    let Sheets { sheets, phrases } = Sheets::new(&view, backdrop, &ids, Stories::EveryDate).with_values(&view, &ids);
    let mut json = json!({ "sheets": sheets, "phrases": phrases });
    json["layer"] = layers::layer(&view, indicator, &values.iter().collect::<Vec<_>>(), 0);
    Ok(json)
}

/// By scenario.
pub fn values_of(results: &Results, indicator: usize) -> Result<Vec<Values>> {
    at(&results.table.indicators, indicator)?;
    Ok((0..results.projections.len()).map(|scenario| results.figures(scenario).values_of(&[indicator])).collect())
}

/// A position that the page has sent.
pub fn at<T>(list: &[T], position: usize) -> Result<&T> {
    list.get(position).ok_or_else(|| Error::new("the results have no such figure"))
}
