//! What happened after a past base year, on the footing of that year's count.

use super::band::{Band, ByBand};
use crate::model::area::{AreaId, PerArea};
use crate::model::estimate::spread;
use crate::model::evidence::{Breakdown, Inputs, TableKind, change_by_events, jumps, past_totals};
use crate::model::grid::{AgeGrid, AgeRange, BySexAge, Period, Year};

/// A jump is measured on the total alone. After a larger one, the ages would show the recount more than the error.
const MOST_JUMP_WITH_AGES: f64 = 0.02;

/// A population from a table. Its ages are only a guess unless `open_age` says how far they go.
#[derive(Clone)]
pub struct Truth {
    pub counts: BySexAge,
    pub open_age: Option<u16>,
    /// None where the table's groups do not tell.
    sizes: ByBand<Option<f64>>,
}

impl Truth {
    pub fn new(given: &Breakdown, births: Option<f64>) -> Self {
        let flat = BySexAge::from_fn(AgeGrid::full(5), |_, _| 1.0);
        Self {
            counts: spread(given, &[&flat]),
            open_age: given.structure_to(),
            sizes: Band::EACH.map(|band| band.ages().map_or(births, |ages| people_aged(given, ages))),
        }
    }

    fn sum(parts: &[&Self]) -> Self {
        Self {
            counts: BySexAge::sum(AgeGrid::full(5), parts.iter().map(|part| &part.counts)),
            open_age: parts.iter().map(|part| part.open_age).min().flatten(),
            sizes: Band::EACH.map(|band| parts.iter().map(|part| part.size(band)).sum()),
        }
    }

    pub fn size(&self, band: Band) -> Option<f64> {
        self.sizes[band as usize]
    }
}

/// None if a group lies partly in these ages.
fn people_aged(given: &Breakdown, ages: AgeRange) -> Option<f64> {
    let overlapping = given.cells.iter().filter(|cell| cell.ages.from < ages.to && ages.from < cell.ages.to);
    overlapping.map(|cell| ages.contains(cell.ages).then_some(cell.value)).sum()
}

/// At the end of `last_period`, and with its births. A leaf has none without a population then, or with a break since
/// `base_year` whose jump cannot be measured. An area above has none unless all its parts have.
pub fn truths(inputs: Inputs, base_year: Year, last_period: Period) -> PerArea<Option<Truth>> {
    let Inputs { areas, tables, .. } = inputs;
    let year = last_period.last + 1;
    let break_years = break_years(inputs);
    let mut leaves = PerArea::in_parallel(areas, |id| {
        let rows = tables[TableKind::Population].of(id).iter().find(|it| it.period.first == year);
        let given = &rows.filter(|_| areas[id].is_leaf())?.breakdown;
        let jump = jump_since(inputs, id, &break_years[id], base_year, year)?;
        let comparable = match jump.ln().abs() <= MOST_JUMP_WITH_AGES {
            true => given.scaled(1.0 / jump),
            false => Breakdown::from_totals(given.total() / jump, None, given.location.clone()),
        };
        Some(Truth::new(&comparable, births(inputs, id, last_period)))
    });
    PerArea::bottom_up(areas, |id, parts: Vec<&Option<Truth>>| match parts.is_empty() {
        true => leaves[id].take(),
        false => Some(Truth::sum(&parts.into_iter().map(Option::as_ref).collect::<Option<Vec<_>>>()?)),
    })
}

/// Those declared for each area and for the areas above it.
fn break_years(inputs: Inputs) -> PerArea<Vec<Year>> {
    let Inputs { areas, tables, .. } = inputs;
    let mut own = PerArea::new(areas, |_| Vec::new());
    for declared in &tables.breaks {
        for id in declared.area.map_or_else(|| areas.roots().collect(), |id| vec![id]) {
            own[id].push(declared.year);
        }
    }
    PerArea::new(areas, |id| areas.lineage(id).flat_map(|above| &own[above]).copied().collect())
}

/// The factor by which breaks have raised the count. Nothing after `year` is used, so that no test sees past its own end.
fn jump_since(inputs: Inputs, id: AreaId, break_years: &[Year], base_year: Year, year: Year) -> Option<f64> {
    let is_broken = |start: Year, end: Year| break_years.iter().any(|&broken| start < broken && broken <= end);
    if !is_broken(base_year, year) {
        return Some(1.0);
    }
    let totals = past_totals(inputs.tables, id, year);
    let since_base = totals.iter().position(|total| total.year == base_year)?;
    jumps(&totals, is_broken, &change_by_events(inputs.tables, id)).into_iter().skip(since_base).product()
}

fn births(inputs: Inputs, id: AreaId, period: Period) -> Option<f64> {
    let rows = inputs.tables[TableKind::Births].of(id);
    let in_period = |period: Period| Some(rows.iter().find(|it| it.period == period)?.breakdown.total());
    in_period(period).or_else(|| period.years().map(|year| in_period(Period::of_year(year))).sum())
}
