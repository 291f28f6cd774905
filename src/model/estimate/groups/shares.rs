//! Dividing the base population among the groups.

use crate::error::Result;
use crate::model::area::{AreaId, PerArea};
use crate::model::estimate::base::Base;
use crate::model::estimate::spread::spread_stock;
use crate::model::evidence::{Breakdown, Inputs, TableKind};
use crate::model::finding::{Assumed, Finding};
use crate::model::grid::{AgeGrid, BySexAge, Year};
use crate::model::numeric::differ_beyond_rounding;

/// Of fitting the groups' rows and the whole's cells in turn.
const FITTING_ROUNDS: usize = 40;

/// By area and group. In every cell they add up to the whole.
pub fn base_populations(inputs: Inputs, whole: &Base, findings: &mut Vec<Finding>) -> Result<PerArea<Vec<BySexAge>>> {
    let (areas, base_year) = (inputs.areas, inputs.timeline.base_year);
    let mut divided = PerArea::top_down(areas, |id, done: &PerArea<Option<Vec<BySexAge>>>| {
        let people = &whole.areas[id].population;
        let like_parent =
            areas[id].parent.and_then(|parent| done[parent].as_ref()).map(|parts| people.divided_like(parts));
        let Some((_, rows)) = latest_rows(inputs, id) else { return like_parent };
        Some(fitted(people, &rows, like_parent.unwrap_or_else(|| vec![people.clone(); rows.len()])))
    });
    let mut borrowed = Vec::new();
    for leaf in areas.leaves() {
        let people = whole.areas[leaf].population.total();
        match latest_rows(inputs, leaf) {
            Some((year, rows)) if year == base_year => {
                check_sum(inputs, leaf, &rows, people)?;
                borrowed.extend((!rows.iter().flatten().all(|rows| rows.has_ages())).then_some(leaf));
            }
            _ if divided[leaf].is_some() => borrowed.push(leaf),
            _ => {
                let message = format!(
                    "{} has no population by group in {base_year} and no earlier one of every group, nor has an area above it",
                    areas[leaf]
                );
                return Err(areas[leaf].location.error(message).with_help("give `population` a column `group`."));
            }
        }
    }
    findings.extend(Finding::assumed(Assumed::GroupShares, areas, borrowed));
    Ok(PerArea::bottom_up(areas, |id, parts: Vec<&Vec<BySexAge>>| match parts[..] {
        [] => divided[id].take().unwrap_or_default(),
        _ => (0..inputs.groups.len())
            .map(|group| BySexAge::sum(whole.grid, parts.iter().map(|part| &part[group])))
            .collect(),
    }))
}

/// By group. In the base year a group may lack rows, and is then the rest; an earlier year must have them all.
fn latest_rows(inputs: Inputs<'_>, id: AreaId) -> Option<(Year, Vec<Option<&Breakdown>>)> {
    let base_year = inputs.timeline.base_year;
    let tables = || inputs.groups.iter().map(|group| group.tables[TableKind::Population].of(id));
    let year = tables().flatten().map(|it| it.period.first).filter(|&year| year <= base_year).max()?;
    let rows: Vec<_> =
        tables().map(|rows| rows.iter().find(|it| it.period.first == year).map(|it| &it.breakdown)).collect();
    (year == base_year || rows.iter().all(Option::is_some)).then_some((year, rows))
}

fn fitted(people: &BySexAge, rows: &[Option<&Breakdown>], mut parts: Vec<BySexAge>) -> Vec<BySexAge> {
    let grid = people.grid();
    // Rows may go on above the open age of the projection.
    let even = BySexAge::from_fn(AgeGrid::full(grid.width()), |_, _| 1.0);
    let detailed = people.split_like(&even);
    let is_exact = |rows: &&Breakdown| {
        rows.structure_to().is_some_and(|age| age >= grid.open_age()) && (grid.width() > 1 || rows.has_single_ages())
    };
    for _ in 0..if rows.iter().flatten().all(is_exact) { 1 } else { FITTING_ROUNDS } {
        let mut rest = people.clone();
        for (part, rows) in parts.iter_mut().zip(rows) {
            let Some(rows) = rows else { continue };
            *part = spread_stock(rows, &[&part.split_like(&even), &detailed, &even]).merged(grid);
            rest = rest.zip_with(part, |rest, own| (rest - own).max(0.0));
        }
        let lacking: Vec<usize> = (0..rows.len()).filter(|&group| rows[group].is_none()).collect();
        let shares = rest.divided_like(&lacking.iter().map(|&group| parts[group].clone()).collect::<Vec<_>>());
        lacking.into_iter().zip(shares).for_each(|(group, share)| parts[group] = share);
        parts = people.divided_like(&parts);
    }
    parts
}

fn check_sum(inputs: Inputs, id: AreaId, rows: &[Option<&Breakdown>], people: f64) -> Result<()> {
    let sum: f64 = rows.iter().flatten().map(|rows| rows.total()).sum();
    let lacking: Vec<&str> = inputs
        .groups
        .iter()
        .zip(rows)
        .filter(|(_, rows)| rows.is_none())
        .map(|(group, _)| group.name.as_str())
        .collect();
    let Some(first) = rows.iter().flatten().next().filter(|_| differ_beyond_rounding(sum, people, people)) else {
        return Ok(());
    };
    let area = &inputs.areas[id];
    match lacking[..] {
        [_] if sum < people => Ok(()),
        [_, _, ..] if sum < people => Err(first.location.error(format!(
            "{area} has no rows for the groups {}, and only one can be the rest",
            lacking.join(" and ")
        ))),
        _ => Err(first
            .location
            .error(format!("the groups of {area} add up to {sum:.0}, but it has {people:.0} people"))
            .with_help("declare a group for the rest; it needs no rows.")),
    }
}
