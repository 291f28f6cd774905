//! Person-years in each year of the window.

use super::history::History;
use super::spread::spread;
use super::window::InWindow;
use crate::error::Result;
use crate::model::area::{Area, AreaId, Hierarchy, PerArea};
use crate::model::evidence::{Flow, Gap, Inputs, Observation, TableKind};
use crate::model::grid::BySexAge;

/// From the `exposure` table in the years that it covers, and else from the stocks.
pub fn by_year(inputs: Inputs, id: AreaId, history: &History) -> Result<Vec<BySexAge>> {
    let given = InWindow::new(inputs.tables[TableKind::Exposure].of(id), Flow::Net, &inputs.timeline).yearly(|_| true);
    let mut years = Vec::new();
    for (year, given) in inputs.timeline.window.years().zip(given) {
        let from_stocks = history.exposure(year);
        years.push(match given {
            Some(given) => on_grid(given, &inputs.areas[id], &from_stocks)?,
            None => from_stocks,
        });
    }
    Ok(years)
}

/// Over all years.
pub fn totals(areas: &Hierarchy, by_year: &PerArea<Vec<BySexAge>>) -> PerArea<BySexAge> {
    PerArea::in_parallel(areas, |id| BySexAge::sum(by_year[id][0].grid(), &by_year[id]))
}

fn on_grid(given: &Observation, area: &Area, from_stocks: &BySexAge) -> Result<BySexAge> {
    let Observation { period, breakdown, .. } = given;
    if let Some(Gap { sex, ages }) = breakdown.first_gap() {
        let message = format!("the exposure of {area} in {period} has no row for {} aged {ages}", sex.people());
        return Err(breakdown.location.error(message).with_help("give every age, with 0 where there is nobody."));
    }
    Ok(spread(breakdown, &[from_stocks]).scaled(1.0 / period.length()))
}
