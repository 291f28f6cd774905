//! The starting point of every scenario.

use super::area_base::{AreaBase, Rates};
use super::base_migration::BaseMigration;
use super::contrast::Contrasts;
use super::inputs::EstimateInputs;
use super::planning::Planning;
use super::provenance::Evidence;
use super::smooth;
use super::trends::Trends;
use super::vital::Vital;
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::evidence::{PastTotal, Tables, change_by_events, jumps, past_totals};
use crate::model::fertility::FertilityRates;
use crate::model::grid::{AgeGrid, Year};
use crate::model::migration::{StepPart, UNMATCHED_BY_NOISE, unmatched_share};
use crate::model::mortality::LifeTable;
use crate::model::numeric::{mean, ratio};

#[derive(Debug, Clone)]
pub struct Base {
    pub grid: AgeGrid,
    pub areas: PerArea<AreaBase>,
    pub trends: Trends,
    pub planning: Planning,
    /// In the order of the inputs' groups.
    pub groups: Vec<GroupBase>,
}

#[derive(Debug, Clone)]
pub struct GroupBase {
    /// Its own rows, and those that the whole lent it.
    pub tables: Tables,
    pub base: Base,
    pub fertility: Contrasts,
    pub mortality: Contrasts,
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
        let mut bases = PerArea::bottom_up_in_parallel(areas, |id, parts| match parts[..] {
            [] => leaf(inputs, id, &births[id], &deaths[id], &migration[id]),
            _ => AreaBase::sum(&parts, grid),
        });
        smooth::all(areas, &mut bases, inputs.timeline.window.length());
        Self {
            grid,
            trends: Trends::new(inputs, &bases, births),
            areas: bases,
            planning: Planning::default(),
            groups: Vec::new(),
        }
    }

    /// Whether all that the areas of a country gained, in each cohort and in this part of a step, is what others lost.
    pub fn is_closed(&self, areas: &Hierarchy, root: AreaId, part: StepPart) -> bool {
        let nets = areas.leaves_in(root).into_iter().map(|leaf| &self.areas[leaf].observed.migration);
        unmatched_share(nets, part) <= UNMATCHED_BY_NOISE
    }

    /// Whether the cities of an area have more people than it has.
    pub fn cities_overlap(&self, areas: &Hierarchy, id: AreaId) -> bool {
        let in_cities: f64 = areas[id].partial_children.iter().map(|&city| self.areas[city].population.total()).sum();
        areas[id].partial_children.len() > 1 && in_cities > self.areas[id].population.total() + 1.0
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
    let past_totals = comparable_totals(inputs, id);
    let earlier = history.structures().find(|it| it.year == timeline.base_year - 5).and_then(|it| {
        let comparable = past_totals.iter().find(|past| past.year == it.year)?;
        Some(it.counts.merged(grid).scaled(ratio(comparable.people, it.counts.total()).unwrap_or(1.0)))
    });
    let start_of_middle_step =
        ((timeline.window.centre() - f64::from(timeline.step) / 2.0) as Year).max(timeline.window.first);
    AreaBase {
        population: history.base().counts.merged(grid),
        exposure: inputs.people(id).split_like(observed.mortality.person_years()),
        movers_from: history.at(start_of_middle_step).merged(grid),
        five_years_earlier: earlier,
        past_totals,
        natural_growth: 0.0,
        births_per_year: mean(births.events.iter().copied()).unwrap_or(0.0),
        deaths_per_year: mean(deaths.events.iter().copied()).unwrap_or(0.0),
        counted_death_rates: deaths.evidence.basis.is_count().then(|| deaths.schedule.rates.clone()),
        each_way: migration.each_way.clone(),
        has_own_migrant_ages: migration.has_own_ages(),
        migration_observed_in: migration.observed_in,
        smoothed: observed.clone(),
        observed,
        evidence: [&stocks.evidence[id], &births.evidence, &deaths.evidence, &migration.evidence].map(Evidence::clone),
    }
}

/// Without the jumps of breaks, and back to the last break whose jump is unknown.
fn comparable_totals(inputs: &EstimateInputs, id: AreaId) -> Vec<PastTotal> {
    let mut totals = past_totals(inputs.tables, id, inputs.timeline.base_year);
    let is_broken = |start: Year, end: Year| inputs.breaks.between(id, start, end);
    if !is_broken(Year::MIN, inputs.timeline.base_year) {
        return totals;
    }
    let mut factor = 1.0;
    for (index, jump) in jumps(&totals, is_broken, &change_by_events(inputs.tables, id)).into_iter().enumerate().rev() {
        let Some(jump) = jump else { return totals.split_off(index + 1) };
        factor *= jump;
        totals[index].people *= factor;
    }
    totals
}
