//! Forecasts derived from rates by sex and age: pupils, workers, households, people who need care.

use super::sums::added_up;
use crate::model::area::{AreaId, PerArea};
use crate::model::estimate::Base;
use crate::model::evaluate::WeightedSum;
use crate::model::evidence::{Inputs, Observations};
use crate::model::grid::{AgeGrid, BySexAge, Dated, Year};
use crate::model::projection::{Projection, State};
use crate::model::scenario::Derived;

/// By area and date. A leaf takes the rates of the nearest area that has any, and a parent is the sum of its parts.
pub fn derived_values(
    derived: &Derived,
    inputs: Inputs,
    base: &Base,
    projection: &Projection,
) -> PerArea<Vec<WeightedSum>> {
    let areas = inputs.areas;
    let grid = AgeGrid::life_table(inputs.timeline.step);
    let on_grid = |table: &Observations| {
        PerArea::new(areas, |id| Dated::new(table.of(id).iter().map(|it| (it.period, it.breakdown.rates_on(grid)))))
    };
    let of_whole = on_grid(&derived.rates);
    let of_groups: Vec<_> = derived.of_groups.iter().map(|table| table.as_ref().map(on_grid)).collect();
    let of_leaf = |id: AreaId| {
        let within_groups = base.areas[id].smoothed.mortality.person_years();
        let at = |(date, state): (Year, &State)| {
            let rates_in = |given: &PerArea<Option<Dated<BySexAge>>>| {
                Some(areas.lineage(id).find_map(|id| given[id].as_ref())?.in_year(date.into()))
            };
            let mut rates = rates_in(&of_whole).unwrap_or_else(|| BySexAge::zeros(grid));
            let people = state.population.split_like(within_groups);
            if of_groups.iter().any(Option::is_some) {
                let groups: Vec<BySexAge> =
                    state.groups.iter().map(|people| people.split_like(within_groups)).collect();
                let shares = people.map(|_| 1.0).divided_like(&groups);
                let own =
                    of_groups.iter().map(|given| given.as_ref().and_then(rates_in).unwrap_or_else(|| rates.clone()));
                rates = BySexAge::sum(
                    grid,
                    &own.zip(&shares).map(|(rates, shares)| rates.times(shares)).collect::<Vec<_>>(),
                );
            }
            WeightedSum::new(&people, &rates)
        };
        inputs.timeline.dates().zip(&projection[id]).map(at).collect()
    };
    added_up(areas, of_leaf, WeightedSum::add_scaled)
}
