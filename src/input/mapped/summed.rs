//! What the key `sum` must not add up: flows that go opposite ways, and a year that lacks some months.

use std::collections::{BTreeMap, BTreeSet};

use crate::error::Result;
use crate::input::labels::{Title, is_total, rank_of_title};
use crate::input::layout::Layout;
use crate::input::reading::Reading;
use crate::input::row::Row;
use crate::input::source::Role;
use crate::input::sums::{self, Summand};
use crate::model::evidence::{Flow, TableKind};
use crate::model::grid::Year;
use crate::notice::Notice;

pub fn rows(mut summands: Vec<Summand>, layout: &Layout, reading: &mut Reading) -> Result<Vec<Row>> {
    let file = reading.source.path.clone();
    for (position, &column) in layout.summed.iter().enumerate() {
        if reading.kind == TableKind::Migration {
            check_one_direction(layout, column)?;
        }
        if layout.header.titles(column).any(|title| rank_of_title(title, Role::Year).is_some()) {
            let years = incomplete_years(&summands, position);
            summands.retain(|it| !years.contains(&it.row.period.first));
            if !years.is_empty() {
                reading.warn(Notice::IncompleteYears { file: file.clone(), years });
            }
        }
    }
    let is_cut: Vec<bool> = layout.summed.iter().map(|&column| layout.filters.excludes_in(column)).collect();
    sums::added(summands, &is_cut, reading)
}

fn check_one_direction(layout: &Layout, column: usize) -> Result<()> {
    let labels = layout.sample.labels(column);
    let of_flow = |flow| labels.iter().find(|label| Title::read(label, TableKind::Migration).flow == Some(flow));
    let (Some(arrivals), Some(departures), None) =
        (of_flow(Flow::In), of_flow(Flow::Out), layout.keys[Role::Flow as usize])
    else {
        return Ok(());
    };
    let message = format!("`sum` would add \"{departures}\" to \"{arrivals}\", though they go opposite ways");
    Err(layout.header.error(message).with_help(format!(
        "in its place, write columns = {{ flow = \"{}\" }} and labels = {{ flow = {{ \"{arrivals}\" = \"in\", \"{departures}\" = \"out\" }} }}.",
        layout.header.name(column)
    )))
}

/// Those with fewer months or quarters than another year has.
fn incomplete_years(summands: &[Summand], position: usize) -> Vec<Year> {
    let mut by_year: BTreeMap<Year, BTreeSet<&str>> = BTreeMap::new();
    for summand in summands.iter().filter(|it| !it.row.value.is_nan()) {
        by_year.entry(summand.row.period.first).or_default().insert(summand.summed[position]);
    }
    let most = by_year.values().map(BTreeSet::len).max().unwrap_or(0);
    let is_incomplete = |parts: &BTreeSet<&str>| parts.len() < most && !parts.iter().any(|it| is_total(it));
    by_year.into_iter().filter(|(_, parts)| is_incomplete(parts)).map(|(year, _)| year).collect()
}
