//! Scaling areas to a total from elsewhere. What this adds or takes is the ledger's `adjustment`.

use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::estimate::spread;
use crate::model::evidence::Observation;
use crate::model::grid::{BySexAge, Dated, Year};
use crate::model::numeric::ratio;
use crate::model::scenario::Constraint;

/// Of the areas that are projected.
pub type Populations = PerArea<Option<BySexAge>>;

/// From the bottom up, so that where constraints disagree the highest area's holds.
pub fn apply(constraints: &[Constraint], areas: &Hierarchy, date: Year, people: &mut Populations) {
    let Some(grid) = people.values().flatten().next().map(BySexAge::grid) else { return };
    for id in areas.ids().rev() {
        for constraint in constraints {
            let sum_of_leaves = || BySexAge::sum(grid, areas.leaves_in(id).into_iter().flat_map(|leaf| &people[leaf]));
            let target = match constraint {
                Constraint::OwnProjection(wholes) if wholes.contains(&id) => people[id].clone(),
                Constraint::OwnProjection(_) => None,
                Constraint::Table(table) => given_at(table.of(id), date, sum_of_leaves),
            };
            if let Some(target) = target {
                scale_leaves(areas, id, &sum_of_leaves(), &target, people);
            }
        }
    }
}

/// None outside the years of the rows. Totals and wide groups take the `projected` ages.
fn given_at(rows: &[Observation], date: Year, projected: impl Fn() -> BySexAge) -> Option<BySexAge> {
    let before = rows.iter().rposition(|it| it.period.first <= date)?;
    let after = rows.iter().position(|it| it.period.first >= date)?;
    let projected = projected();
    let around = rows[before..=after].iter().map(|it| (it.period, spread(&it.breakdown, &[&projected])));
    Some(Dated::new(around)?.in_year(date.into()))
}

/// Cities within the area change as it does.
fn scale_leaves(areas: &Hierarchy, whole: AreaId, sum: &BySexAge, target: &BySexAge, people: &mut Populations) {
    let even_share = 1.0 / areas.leaves_in(whole).len() as f64;
    let mut within = vec![whole];
    while let Some(id) = within.pop() {
        within.extend(areas[id].parts.iter().chain(&areas[id].partial_children));
        let Some(own) = people[id].as_mut().filter(|_| areas[id].is_leaf()) else { continue };
        // Where nobody is, the people wanted go by the size of the areas.
        let by_size = ratio(own.total(), sum.total()).unwrap_or(even_share);
        *own = target.times(&own.zip_with(sum, |own, sum| ratio(own, sum).unwrap_or(by_size)));
    }
}

/// No more than the parent in any cell. What is taken off goes to the cells that have room, as far as they do.
pub fn within(own: &BySexAge, parent: &BySexAge) -> BySexAge {
    let capped = own.zip_with(parent, f64::min);
    let room = parent.zip_with(&capped, |parent, capped| parent - capped);
    let filled = ratio(own.total() - capped.total(), room.total()).unwrap_or(0.0).clamp(0.0, 1.0);
    capped.towards(parent, filled).zip_with(parent, f64::min)
}
