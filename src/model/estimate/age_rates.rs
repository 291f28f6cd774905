//! A table of rates by sex and age, such as those of heading a household, on the grid of a projection.

use super::area_base::AreaBase;
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::evidence::{Breakdown, Observations};
use crate::model::grid::{BySexAge, Dated};
use crate::model::numeric::ratio;

#[derive(Debug, Clone)]
pub struct AgeRates(PerArea<Option<Dated<BySexAge>>>);

impl AgeRates {
    /// Within a group, the ages count as the area's life table has them.
    pub fn new(table: Option<&Observations>, areas: &Hierarchy, bases: &PerArea<AreaBase>) -> Self {
        Self(PerArea::new(areas, |id| {
            let weights = bases[id].smoothed.mortality.person_years();
            let grid = bases[id].population.grid();
            let on_grid = |rates: &Breakdown| {
                let sums = rates.rates_on(weights.grid()).times(weights).merged(grid);
                sums.zip_with(&weights.merged(grid), |sum, weight| ratio(sum, weight).unwrap_or(0.0))
            };
            Dated::new(table?.of(id).iter().map(|it| (it.period, on_grid(&it.breakdown))))
        }))
    }

    /// Those of the nearest area at or above `id` that has any.
    pub fn of(&self, areas: &Hierarchy, id: AreaId) -> Option<&Dated<BySexAge>> {
        areas.lineage(id).find_map(|id| self.0[id].as_ref())
    }
}
