//! What one constraint asks of one area at one date.

use super::start::Populations;
use crate::model::area::{AreaId, Hierarchy};
use crate::model::estimate::spread;
use crate::model::evidence::{Cell, Observation};
use crate::model::finding::Demand;
use crate::model::grid::{AgeGrid, BySexAge, Dated, Year};
use crate::model::scenario::Constraint;

pub struct Binding<'a> {
    pub area: AreaId,
    pub demand: Demand,
    target: Target<'a>,
}

enum Target<'a> {
    Cells(BySexAge),
    /// The rows on either side of a date. Totals and wide groups take the projected ages.
    Rows(&'a [Observation], Year),
}

impl<'a> Binding<'a> {
    /// None if the constraint says nothing of the area then.
    pub fn new(
        constraint: &'a Constraint,
        areas: &Hierarchy,
        area: AreaId,
        date: Year,
        people: &Populations,
    ) -> Option<Self> {
        let rows = match constraint {
            Constraint::OwnProjection(wholes) => {
                let own = people[area].as_ref().filter(|_| wholes.contains(&area))?;
                return Some(Self { area, demand: Demand::OwnProjection, target: Target::Cells(own.clone()) });
            }
            Constraint::Table(table) => rows_around(table.of(area), date)?,
        };
        let mut binding = Self { area, demand: Demand::Population, target: Target::Rows(rows, date) };
        // Between rows of different detail, the ages would creep to the finer ones in each round.
        if rows.iter().any(|it| !it.breakdown.cells.is_labelled_like(&rows[0].breakdown.cells)) {
            binding.target = Target::Cells(binding.wanted(&sum_of(&areas.leaves_in(area), people)?));
        }
        Some(binding)
    }

    pub fn wanted(&self, projected: &BySexAge) -> BySexAge {
        match &self.target {
            Target::Cells(cells) => cells.clone(),
            Target::Rows(rows, date) => {
                let around = Dated::new(rows.iter().map(|it| (it.period, spread(&it.breakdown, &[projected]))));
                around.map_or_else(|| projected.clone(), |around| around.in_year((*date).into()))
            }
        }
    }

    /// Whether it leaves no freedom by sex or age.
    pub fn fixes_every_cell(&self, grid: AgeGrid) -> bool {
        let is_one_cell = |cell: Cell| cell.sex.is_some() && grid.groups_in(cell.ages).count() == 1;
        match &self.target {
            Target::Cells(_) => true,
            Target::Rows(rows, _) => rows[0].breakdown.cells.iter().all(is_one_cell),
        }
    }
}

/// None outside the years of the rows.
pub fn rows_around(rows: &[Observation], date: Year) -> Option<&[Observation]> {
    let before = rows.iter().rposition(|it| it.period.first <= date)?;
    let after = rows.iter().position(|it| it.period.first >= date)?;
    Some(&rows[before..=after])
}

/// None of no leaves.
pub fn sum_of(leaves: &[AreaId], people: &Populations) -> Option<BySexAge> {
    let grid = people[*leaves.first()?].as_ref()?.grid();
    Some(BySexAge::sum(grid, leaves.iter().flat_map(|&leaf| &people[leaf])))
}
