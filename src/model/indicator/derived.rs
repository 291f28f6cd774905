//! Forecasts derived from rates by sex and age: pupils, workers, households, people who need care.

use crate::model::area::{AreaId, PerArea};
use crate::model::estimate::Base;
use crate::model::evaluate::WeightedSum;
use crate::model::evidence::{Breakdown, Inputs};
use crate::model::grid::{AgeGrid, AgeRange, BySexAge, Dated, Sex, Year};
use crate::model::numeric::mean;
use crate::model::projection::{Projection, State};
use crate::model::scenario::Derived;

/// Ages without a row have the rate zero. At each age, a row for one sex comes before one for both.
fn on_grid(rates: &Breakdown, grid: AgeGrid) -> BySexAge {
    let at = |sex: Sex, age: u16| {
        let covering = rates
            .cells
            .iter()
            .filter(|cell| cell.sex != Some(sex.other()) && cell.ages.contains(AgeRange::new(age, age + 1)));
        covering.min_by_key(|cell| (cell.sex.is_none(), cell.ages.to - cell.ages.from)).map_or(0.0, |cell| cell.value)
    };
    BySexAge::from_fn(grid, |sex, group| {
        let ages = grid.range(group);
        mean((ages.from..ages.from + ages.width()).map(|age| at(sex, age))).unwrap_or(0.0)
    })
}

/// By area and date. A leaf takes the rates of the nearest area that has any, and a parent is the sum of its parts.
pub fn derived_values(
    derived: &Derived,
    inputs: Inputs,
    base: &Base,
    projection: &Projection,
) -> PerArea<Vec<WeightedSum>> {
    let areas = inputs.areas;
    let grid = AgeGrid::life_table(inputs.timeline.step);
    let given = PerArea::new(areas, |id| {
        Dated::new(derived.rates.of(id).iter().map(|it| (it.period, on_grid(&it.breakdown, grid))))
    });
    let of_leaf = |id: AreaId| {
        let rates = areas.lineage(id).find_map(|id| given[id].as_ref());
        let within_groups = base.areas[id].smoothed.mortality.person_years();
        let at = |(date, state): (Year, &State)| {
            let people = state.population.split_like(within_groups);
            rates.map(|rates| WeightedSum::new(&people, &rates.in_year(date.into()))).unwrap_or_default()
        };
        inputs.timeline.dates().zip(&projection[id]).map(at).collect()
    };
    PerArea::bottom_up(areas, |id, parts: Vec<&Vec<WeightedSum>>| {
        let Some((&first, others)) = parts.split_first() else { return of_leaf(id) };
        let mut sums = first.clone();
        for (date, other) in others.iter().flat_map(|part| part.iter().enumerate()) {
            sums[date].add(other);
        }
        sums
    })
}
