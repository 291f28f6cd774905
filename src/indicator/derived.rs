//! Forecasts derived from rates by sex and age: pupils, workers, households, people who need care.

use super::{Indicator, Scale};
use crate::area::{AreaId, PerArea};
use crate::estimate::Base;
use crate::grid::{AgeGrid, BySexAge, Dated};
use crate::input::{Breakdown, Observations};
use crate::language::Phrase;
use crate::project::Project;
use crate::projection::Projection;

#[derive(Debug, Clone)]
pub struct Derived {
    pub key: String,
    pub label: String,
    pub unit: String,
    pub rates: Observations,
}

/// Ages without a row have the rate zero, and a row for one sex comes before one for both.
fn on_grid(rates: &Breakdown, grid: AgeGrid) -> BySexAge {
    BySexAge::from_fn(grid, |sex, group| {
        let has_own = rates.cells.iter().any(|cell| cell.sex == Some(sex));
        rates
            .cells
            .iter()
            .filter(|cell| cell.sex == has_own.then_some(sex))
            .map(|cell| cell.value * cell.ages.share_of(grid.range(group)))
            .sum()
    })
}

impl Derived {
    pub fn indicator(&self) -> Indicator {
        let [label, unit] = [&self.label, &self.unit].map(|text| Phrase::new(text, text));
        Indicator {
            key: self.key.clone(),
            label,
            unit,
            decimals: 0,
            scale: Scale::Sequential,
            of_period: false,
            is_bound: false,
        }
    }

    /// By area and date. A leaf takes the rates of the nearest area that has any, and a parent is the sum of its parts.
    pub fn values(&self, project: &Project, base: &Base, projection: &Projection) -> PerArea<Vec<f64>> {
        let (areas, grid) = (&project.areas, AgeGrid::life_table(project.timeline.step));
        let given = PerArea::new(areas, |id| {
            Dated::new(self.rates.of(id).iter().map(|it| (it.period, on_grid(&it.breakdown, grid))))
        });
        let of_leaf = |id: AreaId| {
            let (rates, within_groups) =
                (areas.lineage(id).find_map(|id| given[id].as_ref()), base.areas[id].smoothed.mortality.person_years());
            let at = |(date, state): (i32, &crate::projection::State)| {
                rates.map_or(0.0, |rates| rates.in_year(date.into()).dot(&state.population.split_like(within_groups)))
            };
            project.timeline.dates().zip(&projection[id]).map(at).collect()
        };
        PerArea::bottom_up(areas, |id, parts: Vec<&Vec<f64>>| match parts.first() {
            None => of_leaf(id),
            Some(first) => (0..first.len()).map(|date| parts.iter().map(|part| part[date]).sum()).collect(),
        })
    }
}
