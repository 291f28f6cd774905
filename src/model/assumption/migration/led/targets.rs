//! The places that a plan gives one area, at each date.

use super::market::Yardstick;
use super::plan::{Counts, LedPlan};
use crate::error::{Error, Result};
use crate::model::area::AreaId;
use crate::model::assumption::ground::Ground;
use crate::model::evidence::{Observation, TableKind};
use crate::model::grid::{Dated, Period, Year};
use crate::model::numeric::differ_beyond_rounding;

/// A first planned stock below this part of today's is more likely what is to be built.
const LEAST_LIKELY_STOCK: f64 = 0.5;

pub struct Targets {
    pub places: Dated<f64>,
    /// The last date that the plan speaks of.
    pub until: Year,
}

impl Targets {
    /// None if the area has no rows for the future.
    pub fn new(plan: &LedPlan, yardstick: Yardstick, ground: Ground, id: AreaId) -> Result<Option<Self>> {
        let base_year = ground.timeline().base_year;
        let rows = plan.table.of(id);
        let until = rows.iter().map(|it| it.period.last + Year::from(plan.counts == Counts::Completions)).max();
        let Some(until) = until.filter(|&until| until > base_year) else { return Ok(None) };
        let at_base =
            places_at_base(plan, yardstick, ground, id).map_err(|error| error.at(&rows[0].breakdown.location))?;
        let mut points = vec![(Period::of_year(base_year), at_base)];
        if plan.counts == Counts::Completions {
            check_apart(rows)?;
            for year in base_year..until {
                let row = rows.iter().find(|it| it.period.contains(year));
                let built = row.map_or(0.0, |it| it.breakdown.total() / it.period.length());
                points.push((Period::of_year(year + 1), (points[points.len() - 1].1 + built).max(0.0)));
            }
        } else {
            check_stocks(plan, yardstick, ground, id, at_base)?;
            points.extend(
                rows.iter().filter(|it| it.period.first > base_year).map(|it| (it.period, it.breakdown.total())),
            );
        }
        Ok(Dated::new(points).map(|places| Self { places, until }))
    }
}

fn places_at_base(plan: &LedPlan, yardstick: Yardstick, ground: Ground, id: AreaId) -> Result<f64> {
    let of_leaf = |leaf: AreaId| {
        let counted = yardstick.usage.places[leaf];
        let area = &ground.areas()[leaf];
        if counted.is_none() && plan.table.kind == TableKind::Dwellings {
            return Err(Error::new(format!("a planned stock needs today's, and `dwellings` has none for {area}"))
                .with_help("name a table with the base year under [data]; it may be the plan itself."));
        }
        let filled = yardstick.places(leaf, &ground.base.areas[leaf].population, ground.timeline().base_year);
        let end = ground.timeline().end_year;
        let can_grow = counted != Some(0.0)
            || yardstick.places(leaf, &ground.base.areas[leaf].population.map(|_| 1.0), end) != Some(0.0);
        filled.filter(|_| can_grow).map(|filled| counted.unwrap_or(filled)).ok_or_else(|| {
            Error::new(format!("nothing tells how many people live in {area} for each job there"))
                .with_help("set `commuting`, or name the base year's `jobs` under [data].")
        })
    };
    ground.areas().leaves_in(id).into_iter().map(of_leaf).sum()
}

fn check_apart(rows: &[Observation]) -> Result<()> {
    match rows.array_windows().find(|[earlier, later]| later.period.first <= earlier.period.last) {
        Some([earlier, later]) => Err(later.breakdown.location.error(format!(
            "the completions of {} overlap those of {} at {}",
            later.period, earlier.period, earlier.breakdown.location
        ))),
        None => Ok(()),
    }
}

fn check_stocks(plan: &LedPlan, yardstick: Yardstick, ground: Ground, id: AreaId, at_base: f64) -> Result<()> {
    let (area, base_year, table) = (&ground.areas()[id], ground.timeline().base_year, plan.table.kind.key());
    let Some(first) = plan.table.of(id).iter().find(|it| it.period.first >= base_year) else { return Ok(()) };
    let (planned, location) = (first.breakdown.total(), &first.breakdown.location);
    if plan.counts == Counts::PresumedStock && planned < LEAST_LIKELY_STOCK * at_base {
        return Err(location
            .error(format!("{area} has {at_base:.0} dwellings, so {planned:.0} does not look like its planned stock"))
            .with_help("say what the plan holds, with counts = \"completions\" or counts = \"stock\"."));
    }
    let is_counted = ground.areas().leaves_in(id).into_iter().all(|leaf| yardstick.usage.places[leaf].is_some());
    if first.period.first == base_year && is_counted && differ_beyond_rounding(planned, at_base, at_base) {
        return Err(location
            .error(format!("the plan starts {area} from {planned:.0} {table}, but [data] gives it {at_base:.0}"))
            .with_help("give both the same figure for the base year."));
    }
    Ok(())
}
