//! From observations to base rates, with a record of what was borrowed.

mod base;
mod breaks;
mod caveats;
mod evidence;
mod fertility;
mod history;
mod migration;
mod mortality;
mod net_totals;
mod published_table;
mod residual;
mod series;
mod smooth;
mod spread;
mod stocks;
mod trends;
mod vital;
mod window;

pub use base::{AreaBase, Base};
pub use evidence::{Basis, Component, Donor, Evidence, Loan};
pub use fertility::{check_fertility_rates, published_schedule};
use history::{History, Snapshot};
pub use published_table::{check_life_table, rates_like};
pub use series::Series;
pub use spread::spread;
pub use trends::OLDEST_MIGRANT_SIGNAL;
pub use window::InWindow;

use crate::area::{AreaId, Hierarchy, PerArea};
use crate::error::Result;
use crate::fertility::FertilityRates;
use crate::grid::{AgeGrid, BySexAge, Timeline};
use crate::input::{Flow, TableKind, Tables};
use crate::mortality::{LifeTable, standard};
use crate::project::Project;
use crate::warning::Warning;
use stocks::{StockInputs, Stocks};

/// What the estimates of all components draw on.
struct Inputs<'a> {
    areas: &'a Hierarchy,
    tables: &'a Tables,
    timeline: &'a Timeline,
    male_share_of_births: f64,
    stocks: &'a Stocks,
    breaks: &'a breaks::Breaks,
    /// Person-years in each year of the window.
    exposure: &'a PerArea<Vec<BySexAge>>,
    /// The bundled death rates, and their stationary population.
    standard: &'a BySexAge,
    standard_population: &'a BySexAge,
}

impl Inputs<'_> {
    /// The age up to which the exposure by age was observed in the area itself, if any was.
    fn exposure_open_age(&self, id: AreaId) -> u16 {
        let given = InWindow::new(self.tables[TableKind::Exposure].of(id), Flow::Net, self.timeline);
        let given = given.observations().filter_map(|it| it.breakdown.structure_to()).min();
        let history = &self.stocks.histories[id];
        let in_window = self.timeline.window.years().filter_map(|year| history.around(year).0.structure_to);
        given.or(in_window.chain(history.base().structure_to).min()).unwrap_or(AgeGrid::HIGHEST_OPEN_AGE)
    }
}

pub fn estimate(project: &Project, timeline: &Timeline, warnings: &mut Vec<Warning>) -> Result<Base> {
    let Project { areas, tables, settings, .. } = project;
    let standard = standard::before(timeline.base_year, AgeGrid::life_table(timeline.step))?;
    let standard_table = LifeTable::from_observed_rates(&standard.rates);
    let stocks = StockInputs {
        areas,
        population: &tables[TableKind::Population],
        base_year: timeline.base_year,
        open_age: settings.open_age,
        standard: &standard_table.person_years().merged(AgeGrid::full(timeline.step)),
    }
    .estimate(warnings)?;
    let exposure =
        PerArea::in_parallel(areas, |id| exposure(project, id, &stocks.histories[id], timeline)).transpose()?;
    let inputs = Inputs {
        areas,
        tables,
        timeline,
        male_share_of_births: settings.male_share_of_births,
        stocks: &stocks,
        breaks: &breaks::Breaks::new(&tables.breaks, areas, timeline, warnings),
        exposure: &exposure,
        standard: &standard.rates,
        standard_population: standard_table.person_years(),
    };
    let deaths = mortality::estimate(&inputs, warnings)?;
    let life_tables = PerArea::in_parallel(areas, |id| LifeTable::from_observed_rates(&deaths[id].schedule.rates));
    let births = fertility::estimate(&inputs, &life_tables, warnings)?;
    let fertility = PerArea::new(areas, |id| FertilityRates(births[id].schedule.rates.clone()));
    let totals = net_totals::estimate(&inputs, &births, &deaths);
    let migration =
        migration::Migration { inputs: &inputs, totals: &totals, life_tables: &life_tables, fertility: &fertility }
            .estimate(warnings)?;
    let base = Base::assemble(&inputs, &births, &deaths, &migration);
    caveats::warn(&inputs, &base, standard.year, warnings);
    Ok(base)
}

/// From the `exposure` table in the years that it covers, and else from the stocks.
fn exposure(project: &Project, id: AreaId, history: &History, timeline: &Timeline) -> Result<Vec<BySexAge>> {
    let given = InWindow::new(project.tables[TableKind::Exposure].of(id), Flow::Net, timeline).yearly(|_| true);
    let in_year = |(year, given): (_, Option<&crate::input::Observation>)| {
        let from_stocks = history.exposure(year);
        let Some(given) = given else { return Ok(from_stocks) };
        if let Some((sex, gap)) = given.breakdown.first_gap() {
            let message = format!(
                "the exposure of {} in {} has no row for {} aged {gap}",
                project.areas[id],
                given.period,
                sex.people()
            );
            return Err(given
                .breakdown
                .location
                .error(message)
                .with_help("give every age, with 0 where there is nobody."));
        }
        Ok(spread::spread(&given.breakdown, &[&from_stocks]).scaled(1.0 / given.period.length()))
    };
    timeline.window.years().zip(given).map(in_year).collect()
}
