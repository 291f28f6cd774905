//! What the zones of suburbanisation rest on: each municipality's people, completions and in-migrants in a period.

use std::collections::{BTreeMap, BTreeSet};

use crate::error::{Error, Result};
use crate::model::area::AreaId;
use crate::model::evidence::{Moves, Observation, TableKind};
use crate::model::grid::{Dated, Period, Year};
use crate::model::zones::Place;
use crate::project::Project;
use crate::text::some_of;

/// Populations lie on a line between their dates, and stay as they are outside them.
pub fn places(project: &Project, moves: &Moves, period: Period) -> Result<BTreeMap<AreaId, Place>> {
    let areas = &project.areas;
    check_years("the moves", moves.values().flatten(), period)?;
    let completions = project.planning.completions.as_ref();
    if let Some(table) = completions {
        check_years("the municipalities' completions", areas.counted_leaves().flat_map(|id| table.of(id)), period)?;
    }
    let mut places = BTreeMap::new();
    for id in areas.counted_leaves() {
        let counts =
            Dated::new(project.tables[TableKind::Population].of(id).iter().map(|it| (it.period, it.breakdown.total())));
        let counts = counts.ok_or_else(|| areas[id].location.error(format!("{} has no population", areas[id])))?;
        let mean_people = (counts.mean_over(period)
            + counts.mean_over(Period { first: period.first + 1, last: period.last + 1 }))
            / 2.0;
        let completions = completions.map(|table| sum_in(table.of(id), period)).transpose()?;
        places.insert(
            id,
            Place {
                people: counts.in_year(f64::from(period.last + 1)),
                mean_people,
                completions,
                arrivals: BTreeMap::new(),
            },
        );
    }
    for (&(origin, destination), rows) in moves {
        places.entry(destination).or_default().arrivals.insert(origin, sum_in(rows, period)?);
    }
    Ok(places)
}

/// An area without a row had none, but a year without any is a gap.
fn check_years<'a>(what: &str, rows: impl Iterator<Item = &'a Observation>, period: Period) -> Result<()> {
    let known: BTreeSet<Year> = rows.flat_map(|it| it.period.years()).collect();
    let missing: Vec<Year> = period.years().filter(|year| !known.contains(year)).collect();
    if missing.is_empty() {
        Ok(())
    } else {
        Err(Error::new(format!("{what} have no rows for {}", some_of(missing))).with_help("choose other --years."))
    }
}

fn sum_in(rows: &[Observation], period: Period) -> Result<f64> {
    let mut sum = 0.0;
    let mut next_year = period.first;
    for row in rows.iter().filter(|it| it.period.shared_years(period) > 0) {
        if row.period.first < next_year || row.period.last > period.last {
            return Err(row
                .breakdown
                .location
                .error(format!("the row for {} overlaps another, or an end of {period}", row.period)));
        }
        next_year = row.period.last + 1;
        sum += row.breakdown.total();
    }
    Ok(sum)
}
