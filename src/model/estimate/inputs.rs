use super::breaks::Breaks;
use super::stocks::Stocks;
use super::window::InWindow;
use crate::model::area::{AreaId, Hierarchy, Neighbours, PerArea};
use crate::model::evidence::{Flow, TableKind, Tables};
use crate::model::grid::{AgeGrid, BySexAge, Timeline};
use crate::model::migration::NetMigration;

/// What the estimates of all components draw on.
pub struct EstimateInputs<'a> {
    pub areas: &'a Hierarchy,
    pub neighbours: Option<&'a Neighbours>,
    pub tables: &'a Tables,
    pub timeline: &'a Timeline,
    pub male_share_of_births: f64,
    pub stocks: &'a Stocks,
    pub breaks: &'a Breaks,
    /// Person-years in each year of the window.
    pub exposure: &'a PerArea<Vec<BySexAge>>,
    /// The same in the whole window.
    pub total_exposure: &'a PerArea<BySexAge>,
    /// The bundled death rates, and their stationary population.
    pub standard: &'a BySexAge,
    pub standard_tfr: f64,
    pub standard_population: &'a BySexAge,
}

impl EstimateInputs<'_> {
    /// The mean population of the window.
    pub fn people(&self, id: AreaId) -> BySexAge {
        self.total_exposure[id].scaled(1.0 / self.timeline.window.length())
    }

    /// Migrants by age in a year, as those of a step.
    pub fn per_step(&self, per_year: &BySexAge) -> NetMigration {
        NetMigration::from_ages(&per_year.scaled(self.timeline.step.into()).merged(self.stocks.grid))
    }

    /// The age up to which the exposure by age was observed in the area itself, if any was.
    pub fn exposure_open_age(&self, id: AreaId) -> u16 {
        let given = InWindow::new(self.tables[TableKind::Exposure].of(id), Flow::Net, self.timeline);
        let given = given.observations().filter_map(|it| it.breakdown.structure_to()).min();
        let history = &self.stocks.histories[id];
        let in_window = self.timeline.window.years().filter_map(|year| history.around(year).before.structure_to);
        given.or(in_window.chain(history.base().structure_to).min()).unwrap_or(AgeGrid::HIGHEST_OPEN_AGE)
    }
}
