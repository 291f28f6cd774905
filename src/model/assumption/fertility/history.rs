//! Rates by year and birth order, as observed or as a scenario gives them.

use crate::error::{Error, Result};
use crate::model::area::{AreaId, Hierarchy};
use crate::model::estimate::{Series, check_fertility_rates, published_schedule};
use crate::model::evidence::{Inputs, Observations, TableKind};
use crate::model::fertility::FertilityRates;
use crate::model::fertility::by_order::{FertilityHistory, OrderRates};
use crate::model::grid::{AgeGrid, Dated};
use crate::model::scenario::FittedYears;

/// The births or rates of one birth order.
#[derive(Debug, Clone)]
pub struct OfOrder {
    pub label: String,
    pub table: Observations,
}

/// Before the base date: by order if there are such births, else from the project's births or rates.
pub fn observed_fertility(inputs: Inputs, id: AreaId, births_by_order: Option<&[OfOrder]>) -> FertilityHistory {
    let series = Series::of(inputs, id, FittedYears::default().before(inputs.timeline.base_year));
    if let Some(orders) = births_by_order {
        return series.fertility(&orders.iter().map(|order| &order.table).collect::<Vec<_>>());
    }
    let mut history = series.published_fertility(&inputs.tables[TableKind::FertilityRates]);
    history.extend(series.fertility(&[&inputs.tables[TableKind::Births]]));
    history
}

/// From a table of rates by age for each order. All must have the periods of the first.
pub fn given_fertility(areas: &Hierarchy, id: AreaId, orders: &[&Observations]) -> Result<Dated<OrderRates>> {
    let area = &areas[id];
    let mut periods = Vec::new();
    for period in orders.first().into_iter().flat_map(|table| table.of(id)).map(|it| it.period) {
        let mut by_order = Vec::new();
        for table in orders {
            let given = table.of(id).iter().find(|it| it.period == period && it.breakdown.has_ages());
            let given =
                given.ok_or_else(|| Error::new(format!("the table lacks rates by age for {area} in {period}")))?;
            check_fertility_rates(given, area)?;
            by_order.push(FertilityRates(published_schedule(&given.breakdown, AgeGrid::full(1))));
        }
        periods.push((period, OrderRates::of_orders(&by_order)));
    }
    Dated::new(periods).ok_or_else(|| Error::new(format!("the table has no rows for {area}")))
}
