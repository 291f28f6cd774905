//! The base of one population: the whole, or one of its groups.

use super::base::Base;
use super::breaks::Breaks;
use super::inputs::EstimateInputs;
use super::migration::Migration;
use super::standards::Standards;
use super::stocks::StockInputs;
use super::{caveats, exposure, fertility, held, linking, mortality, net_totals, planning, recount};
use crate::error::Result;
use crate::model::area::PerArea;
use crate::model::evidence::{Inputs, TableKind};
use crate::model::fertility::FertilityRates;
use crate::model::finding::Finding;
use crate::model::grid::AgeGrid;
use crate::model::mortality::LifeTable;
use crate::parallel;

/// Each component leans on those before it: stocks, deaths, births, and migration as what they leave unexplained.
pub fn estimate(given: Inputs, findings: &mut Vec<Finding>) -> Result<Base> {
    let Inputs { areas, neighbours, tables, timeline, open_age, country, male_share_of_births, .. } = given;
    given.stop.check()?;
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
    let total_exposure = exposure::totals(areas, &exposure);
    let inputs = EstimateInputs {
        areas,
        neighbours,
        tables,
        timeline: &timeline,
        male_share_of_births,
        stocks: &stocks,
        breaks: &breaks,
        exposure: &exposure,
        total_exposure: &total_exposure,
        standard: &standards.death_rates.figure,
        standard_tfr: standards.total_fertility,
        standard_population: standards.life_table.person_years(),
    };

    let deaths = mortality::estimate(&inputs, findings)?;
    let life_tables = PerArea::in_parallel(areas, |id| LifeTable::from_observed_rates(&deaths[id].schedule.rates));
    let births = fertility::estimate(&inputs, &life_tables, findings)?;
    let fertility = PerArea::in_parallel(areas, |id| FertilityRates(births[id].schedule.rates.clone()));
    given.stop.check()?;
    let totals = net_totals::estimate(&inputs, &births, &deaths, &life_tables);
    let migration = Migration { inputs: &inputs, totals: &totals, life_tables: &life_tables, fertility: &fertility }
        .estimate(findings)?;

    let mut base = Base::assemble(&inputs, &births, &deaths, &migration);
    findings.extend(caveats::of_base(&inputs, &base, &standards));
    base.planning = planning::Planning::new(given, &base.areas, findings)?;
    if let Some(institutions) = base.planning.institutions.as_ref().filter(|it| it.are_held) {
        held::take_out_turnover(given, institutions, &mut base.areas);
    }
    parallel::join(
        || drop((stocks, exposure, total_exposure, life_tables)),
        || drop((deaths, births, fertility, migration)),
    );
    Ok(base)
}
