//! From observations to base rates, with a record of what was borrowed.

mod ageing;
mod area_base;
mod base;
mod base_migration;
mod base_stock;
mod breaks;
mod caveats;
mod earlier_ages;
mod exposure;
mod fertility;
mod flows;
mod from_totals;
mod growth;
mod history;
mod inputs;
mod linking;
mod male_surplus;
mod migration;
mod mortality;
mod national;
mod net_totals;
mod own_growth;
mod passage;
mod peers;
mod pooled;
mod provenance;
mod published_table;
mod reconcile;
mod recount;
mod renewal;
mod residual;
mod series;
mod single_ages;
mod smooth;
mod smooth_migration;
mod spread;
mod standards;
mod steady_weight;
mod stocks;
mod trends;
mod vital;
mod window;

use super::area::PerArea;
use super::evidence::{Inputs, TableKind};
use super::fertility::FertilityRates;
use super::finding::Finding;
use super::grid::AgeGrid;
use super::mortality::LifeTable;
use crate::error::Result;
use breaks::Breaks;
use inputs::EstimateInputs;
use migration::Migration;
use standards::Standards;
use stocks::StockInputs;

pub use area_base::{AreaBase, Rates};
pub use base::Base;
pub use fertility::{check_fertility_rates, published_schedule};
pub use national::OLDEST_MIGRANT_SIGNAL;
pub use pooled::PooledRates;
pub use provenance::{Basis, Borrowed, Component, Donor, Evidence, Loan};
pub use published_table::{check_life_table, rates_like};
pub use series::Series;
pub use spread::{spread, spread_migrants};
pub use window::{InWindow, is_evidence};

/// Each component leans on those before it: stocks, deaths, births, and migration as what they leave unexplained.
pub fn estimate(given: Inputs, findings: &mut Vec<Finding>) -> Result<Base> {
    let Inputs { areas, neighbours, tables, timeline, open_age, country, male_share_of_births } = given;
    let standards = Standards::new(country, &timeline)?;
    let mut stocks = StockInputs {
        areas,
        population: &tables[TableKind::Population],
        base_year: timeline.base_year,
        open_age,
        standards: &standards,
        standard: &standards.life_table.person_years().merged(AgeGrid::full(timeline.step)),
    }
    .estimate(findings)?;
    let breaks = Breaks::new(&tables.breaks, &stocks.links, areas, &timeline, findings);
    recount::relevel(given, &breaks, &mut stocks.histories);
    let linked_tables = linking::linked_events(areas, tables, &stocks.links);
    let tables = linked_tables.as_ref().unwrap_or(tables);
    let given = Inputs { tables, ..given };
    let exposure = PerArea::in_parallel(areas, |id| exposure::by_year(given, id, &stocks.histories[id])).transpose()?;
    let inputs = EstimateInputs {
        areas,
        neighbours,
        tables,
        timeline: &timeline,
        male_share_of_births,
        stocks: &stocks,
        breaks: &breaks,
        exposure: &exposure,
        standard: &standards.death_rates.figure,
        standard_tfr: standards.total_fertility,
        standard_population: standards.life_table.person_years(),
    };

    let deaths = mortality::estimate(&inputs, findings)?;
    let life_tables = PerArea::in_parallel(areas, |id| LifeTable::from_observed_rates(&deaths[id].schedule.rates));
    let births = fertility::estimate(&inputs, &life_tables, findings)?;
    let fertility = PerArea::new(areas, |id| FertilityRates(births[id].schedule.rates.clone()));
    let totals = net_totals::estimate(&inputs, &births, &deaths, &life_tables);
    let migration = Migration { inputs: &inputs, totals: &totals, life_tables: &life_tables, fertility: &fertility }
        .estimate(findings)?;

    let base = Base::assemble(&inputs, &births, &deaths, &migration);
    findings.extend(caveats::of_base(&inputs, &base, &standards));
    Ok(base)
}
