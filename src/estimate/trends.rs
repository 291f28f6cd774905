//! What the whole history says beyond the data window. The recommended models lean on it.

use super::{AreaBase, Inputs, Snapshot, residual};
use crate::area::{AreaId, PerArea};
use crate::grid::{AgeRange, Year};
use crate::migration::{Movers, NetMigration};
use crate::numeric::{left_after, ratio};

/// Half-lives of memory, in years. National booms and slumps pass; an area's standing within the nation shifts sooner.
const NATIONAL_MEMORY: f64 = 20.0;
const LOCAL_MEMORY: f64 = 4.0;
/// Yearly growth by chance has about this variance times the number of people: births, deaths and moves of whole households.
const CHANCE_VARIANCE: f64 = 0.2;
/// True yearly growth differs among neighbours by at least this, and by this much where too few show it.
const LEAST_SPREAD: f64 = 0.002;
const USUAL_SPREAD: f64 = 0.006;
/// No area is expected to keep outgrowing the nation by more than this a year; the bound is approached smoothly.
const MOST_DEPARTURE: f64 = 0.06;
/// Fertility is not expected to return further than this to its past, since a fall may be for good.
const MOST_REVERSION: f64 = 0.1;
/// Above this age an old residual mostly shows that mortality was higher then.
pub const OLDEST_MIGRANT_SIGNAL: u16 = 60;

/// Of the top of a hierarchy.
#[derive(Debug, Clone)]
pub struct National {
    /// Yearly, over the long run.
    pub growth: f64,
    /// The long run's net migrants in a step, less the window's.
    pub migration_shift: NetMigration,
    /// The long run's fertility over the latest.
    pub fertility_factor: f64,
}

#[derive(Debug, Clone)]
pub struct Trends {
    pub national: PerArea<Option<National>>,
    /// Each area's yearly growth less its nation's, shrunk toward its parent's.
    pub departure: PerArea<f64>,
}

impl Trends {
    pub(super) fn new(inputs: &Inputs, bases: &PerArea<AreaBase>) -> Self {
        let areas = inputs.areas;
        let total_at = |id: AreaId, year: Year| inputs.stocks.histories[id].total_at(year);
        let raw = PerArea::in_parallel(areas, |id| {
            let root = areas.root_of(id);
            let nation = |start: Year, end: Year| (total_at(root, end).max(0.5) / total_at(root, start).max(0.5)).ln();
            growth(inputs, id, LOCAL_MEMORY, nation)
                .unwrap_or((bases[id].growth() - bases[root].growth(), inputs.timeline.window.length()))
        });
        let chance = |id: AreaId| CHANCE_VARIANCE / (bases[id].population.total().max(1.0) * raw[id].1);
        // The variance among each area's parts that chance does not explain.
        let spreads = PerArea::new(areas, |id| {
            let parts = &areas[id].parts;
            let weight = |part: AreaId| 1.0 / (chance(part) + USUAL_SPREAD.powi(2));
            let excess =
                parts.iter().map(|&part| weight(part) * ((raw[part].0 - raw[id].0).powi(2) - chance(part))).sum();
            ratio(excess, parts.iter().map(|&part| weight(part)).sum())
                .filter(|_| parts.len() >= 5)
                .map_or(USUAL_SPREAD.powi(2), |variance| variance.max(LEAST_SPREAD.powi(2)))
        });
        let departure = PerArea::top_down(areas, |id, done: &PerArea<f64>| {
            let Some(parent) = areas[id].parent else { return 0.0 };
            let shrunk = done[parent] + (raw[id].0 - done[parent]) * spreads[parent] / (spreads[parent] + chance(id));
            MOST_DEPARTURE * (shrunk / MOST_DEPARTURE).tanh()
        });
        Self {
            national: PerArea::new(areas, |id| areas[id].parent.is_none().then(|| national(inputs, id, &bases[id]))),
            departure,
        }
    }
}

/// Yearly growth less that of a benchmark, with recent years counting most, and the years that this is worth. None without history.
fn growth(inputs: &Inputs, id: AreaId, memory: f64, benchmark: impl Fn(Year, Year) -> f64) -> Option<(f64, f64)> {
    let (mut sum, mut weights) = (0.0, 0.0);
    for pair in inputs.stocks.histories[id]
        .snapshots()
        .windows(2)
        .filter(|pair| !inputs.breaks.between(id, pair[0].year, pair[1].year))
    {
        let (start, end) = (pair[0].year, pair[1].year);
        let weight: f64 =
            (start..end).map(|year| left_after(f64::from(inputs.timeline.base_year - year - 1), memory)).sum();
        let change = (pair[1].counts.total().max(0.5) / pair[0].counts.total().max(0.5)).ln() - benchmark(start, end);
        sum += weight * change / f64::from(end - start);
        weights += weight;
    }
    Some((ratio(sum, weights)?, weights))
}

fn national(inputs: &Inputs, id: AreaId, base: &AreaBase) -> National {
    let (grid, base_year, snapshots) =
        (inputs.stocks.grid, inputs.timeline.base_year, inputs.stocks.histories[id].snapshots());
    let structures = || snapshots.iter().filter(|snapshot| snapshot.structure_to.is_some());
    let weight = |snapshot: &Snapshot| left_after(f64::from(base_year - snapshot.year), NATIONAL_MEMORY);

    let survival = base.observed.mortality.survival(grid);
    let (mut long_run, mut weights) = (NetMigration::none(grid), 0.0);
    for end in structures() {
        if let Some(start) =
            structures().find(|start| start.year == end.year - 5 && !inputs.breaks.between(id, start.year, end.year))
        {
            long_run = long_run.plus(
                &residual::between(start, end, &survival, &base.observed.fertility, inputs.male_share_of_births)
                    .scaled(weight(end)),
            );
            weights += weight(end);
        }
    }
    // One pair is the window itself. Children born between the dates would show past fertility, not migration.
    let is_telling =
        |cohort: usize| weights > 1.0 && (5..OLDEST_MIGRANT_SIGNAL).contains(&(cohort as u16 * grid.width()));
    let migration_shift = NetMigration::by_cohort(grid, |sex, cohort| match is_telling(cohort) {
        true => long_run
            .of_cohort(sex, cohort)
            .scaled(1.0 / weights)
            .plus(base.observed.migration.of_cohort(sex, cohort).scaled(-1.0)),
        false => Movers::default(),
    });

    let children_per_woman = |snapshot: &Snapshot| {
        ratio(
            snapshot.counts.total_aged(AgeRange::new(0, 5)),
            base.observed.fertility.0.dot(&snapshot.counts.merged(grid)),
        )
    };
    let past: Vec<(f64, f64)> =
        structures().filter_map(|snapshot| Some((children_per_woman(snapshot)?, weight(snapshot)))).collect();
    let usual = ratio(past.iter().map(|(index, weight)| index * weight).sum(), past.iter().map(|pair| pair.1).sum());
    let factor = usual.zip(past.last()).and_then(|(usual, latest)| ratio(usual, latest.0));
    National {
        growth: growth(inputs, id, NATIONAL_MEMORY, |_, _| 0.0)
            .map_or(base.growth(), |growth| growth.0)
            .clamp(-MOST_DEPARTURE, MOST_DEPARTURE),
        migration_shift,
        fertility_factor: factor.unwrap_or(1.0).clamp(1.0 - MOST_REVERSION, 1.0 + MOST_REVERSION),
    }
}
