//! The starting point of every scenario.

use super::area_base::{AreaBase, PastTotal, Rates};
use super::inputs::EstimateInputs;
use super::migration::BaseMigration;
use super::provenance::Evidence;
use super::smooth;
use super::trends::Trends;
use super::vital::Vital;
use crate::model::area::{AreaId, PerArea};
use crate::model::fertility::FertilityRates;
use crate::model::grid::{AgeGrid, Year};
use crate::model::mortality::LifeTable;
use crate::model::numeric::mean;

#[derive(Debug, Clone)]
pub struct Base {
    pub grid: AgeGrid,
    pub areas: PerArea<AreaBase>,
    pub trends: Trends,
}

impl Base {
    /// Leaves keep their estimates. Every area above is their sum, whatever it lent them.
    pub(super) fn assemble(
        inputs: &EstimateInputs,
        births: &PerArea<Vital>,
        deaths: &PerArea<Vital>,
        migration: &PerArea<BaseMigration>,
    ) -> Self {
        let areas = inputs.areas;
        let grid = inputs.stocks.grid;
        let mut leaves = PerArea::in_parallel(areas, |id| {
            areas[id].is_leaf().then(|| leaf(inputs, id, &births[id], &deaths[id], &migration[id]))
        });
        let mut bases =
            PerArea::bottom_up(areas, |id, parts| leaves[id].take().unwrap_or_else(|| AreaBase::sum(&parts, grid)));
        smooth::all(areas, &mut bases, inputs.timeline.window.length());
        Self { grid, trends: Trends::new(inputs, &bases), areas: bases }
    }
}

fn leaf(inputs: &EstimateInputs, id: AreaId, births: &Vital, deaths: &Vital, migration: &BaseMigration) -> AreaBase {
    let EstimateInputs { stocks, timeline, .. } = inputs;
    let grid = stocks.grid;
    let observed = Rates {
        fertility: FertilityRates(births.schedule.rates.merged(grid)),
        mortality: LifeTable::from_observed_rates(&deaths.schedule.rates),
        migration: migration.net.clone(),
    };
    let history = &stocks.histories[id];
    let unbroken = || history.snapshots().iter().filter(|it| !inputs.breaks.between(id, it.year, timeline.base_year));
    let earlier = unbroken().find(|it| it.year == timeline.base_year - 5 && it.structure_to.is_some());
    let start_of_middle_step = (timeline.window.centre() - f64::from(timeline.step) / 2.0) as Year;
    AreaBase {
        population: history.base().counts.merged(grid),
        exposure: inputs.people(id).split_like(observed.mortality.person_years()),
        movers_from: history.at(start_of_middle_step).merged(grid),
        five_years_earlier: earlier.map(|it| it.counts.merged(grid)),
        past_totals: unbroken().map(|it| PastTotal { year: it.year, people: it.counts.total() }).collect(),
        natural_growth: 0.0,
        births_per_year: mean(births.events.iter().copied()).unwrap_or(0.0),
        deaths_per_year: mean(deaths.events.iter().copied()).unwrap_or(0.0),
        smoothed: observed.clone(),
        observed,
        evidence: [&stocks.evidence[id], &births.evidence, &deaths.evidence, &migration.evidence].map(Evidence::clone),
    }
}
