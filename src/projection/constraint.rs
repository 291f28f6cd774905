//! Scaling areas to a total from elsewhere. What this adds or takes is the ledger's `adjustment`.

use std::sync::Arc;

use crate::area::{AreaId, Hierarchy, PerArea};
use crate::error::Result;
use crate::estimate::spread;
use crate::grid::{BySexAge, Dated, Year};
use crate::input::Observations;
use crate::numeric::ratio;

#[derive(Debug, Clone)]
pub enum Constraint {
    /// Each of these is also projected as a whole, and its parts are scaled to that by sex and age.
    OwnProjection(Vec<AreaId>),
    /// Populations, in total or by sex and age. They hold from their first year to their last.
    Table(Arc<Observations>),
}

pub type Populations = PerArea<Option<BySexAge>>;

impl Constraint {
    pub fn check(&self, areas: &Hierarchy) -> Result<()> {
        let Self::Table(table) = self else { return Ok(()) };
        for (id, given) in areas.ids().flat_map(|id| table.of(id).iter().map(move |given| (id, given))) {
            if let Some((sex, gap)) = given.breakdown.first_gap() {
                let message = format!(
                    "the constraint for {} in {} has no row for {} aged {gap}",
                    areas[id],
                    given.period,
                    sex.people()
                );
                return Err(given.breakdown.location.error(message).with_help("give every age, or only totals."));
            }
        }
        Ok(())
    }

    pub fn own_projections(&self) -> &[AreaId] {
        if let Self::OwnProjection(areas) = self { areas } else { &[] }
    }

    fn target(
        &self,
        id: AreaId,
        date: Year,
        people: &Populations,
        sum: impl FnOnce() -> BySexAge,
    ) -> Option<(BySexAge, BySexAge)> {
        match self {
            Self::OwnProjection(areas) => areas.contains(&id).then(|| Some((people[id].clone()?, sum())))?,
            Self::Table(table) => {
                let rows = table.of(id);
                let around = &rows[rows.iter().rposition(|it| it.period.first <= date)?
                    ..=rows.iter().position(|it| it.period.first >= date)?];
                let sum = sum();
                Some((
                    Dated::new(around.iter().map(|it| (it.period, spread(&it.breakdown, &[&sum]))))?
                        .in_year(date.into()),
                    sum,
                ))
            }
        }
    }
}

/// From the bottom up, so that where constraints disagree the highest area's holds.
pub fn apply(constraints: &[Constraint], areas: &Hierarchy, date: Year, people: &mut Populations) {
    let Some(grid) = people.values().flatten().next().map(BySexAge::grid).filter(|_| !constraints.is_empty()) else {
        return;
    };
    for (id, constraint) in areas.ids().rev().flat_map(|id| constraints.iter().map(move |constraint| (id, constraint)))
    {
        let sum = || BySexAge::sum(grid, areas.leaves_in(id).into_iter().flat_map(|leaf| &people[leaf]));
        let Some((target, sum)) = constraint.target(id, date, people, sum) else { continue };
        let (counted, mut within) = (areas.leaves_in(id).len() as f64, vec![id]);
        while let Some(next) = within.pop() {
            within.extend(areas[next].parts.iter().chain(&areas[next].partial_children));
            let Some(own) = people[next].as_mut().filter(|_| areas[next].is_leaf()) else { continue };
            // Where nobody is, the people wanted go by the size of the areas.
            let by_size = ratio(own.total(), sum.total()).unwrap_or(1.0 / counted);
            *own = target.times(&own.zip_with(&sum, |own, sum| ratio(own, sum).unwrap_or(by_size)));
        }
    }
}

/// No more than the parent in any cell. What is taken off goes to the cells that have room, as far as they do.
pub fn within(own: &BySexAge, parent: &BySexAge) -> BySexAge {
    let capped = own.zip_with(parent, f64::min);
    let room = parent.zip_with(&capped, |parent, capped| parent - capped);
    let filled = ratio(own.total() - capped.total(), room.total()).unwrap_or(0.0).clamp(0.0, 1.0);
    capped.towards(parent, filled).zip_with(parent, f64::min)
}
