//! What the whole history says beyond the data window. The recommended models lean on it.

use super::area_base::AreaBase;
use super::history::Snapshot;
use super::inputs::EstimateInputs;
use super::residual;
use crate::model::area::{AreaId, PerArea};
use crate::model::grid::{AgeRange, Year};
use crate::model::migration::{Movers, NetMigration};
use crate::model::numeric::{left_after, ratio};

/// Half-lives of memory, in years. National booms and slumps pass; an area's standing within the nation shifts sooner.
const NATIONAL_MEMORY: f64 = 20.0;
const LOCAL_MEMORY: f64 = 4.0;
/// Yearly growth by chance has about this variance times the number of people: births, deaths and moves of whole households.
const CHANCE_VARIANCE: f64 = 0.2;
/// True yearly growth differs among neighbours by at least this, and by this much where too few show it.
const LEAST_SPREAD: f64 = 0.002;
const USUAL_SPREAD: f64 = 0.006;
const FEWEST_NEIGHBOURS: usize = 5;
/// No area is expected to keep outgrowing the nation by more than this a year; the bound is approached smoothly.
const MOST_DEPARTURE: f64 = 0.06;
/// Fertility is not expected to return further than this to its past, since a fall may be for good.
const MOST_REVERSION: f64 = 0.1;
/// Above this age an old residual mostly shows that mortality was higher then.
pub const OLDEST_MIGRANT_SIGNAL: u16 = 60;
/// Children born between two dates would show past fertility, not migration.
const YOUNGEST_MIGRANT_SIGNAL: u16 = 5;
/// An empty area counts as this many people, so that its growth has a logarithm.
const FEWEST_PEOPLE: f64 = 0.5;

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

#[derive(Clone, Copy)]
struct PastGrowth {
    yearly: f64,
    /// How many years of evidence it is worth.
    years: f64,
}

impl Trends {
    pub(super) fn new(inputs: &EstimateInputs, bases: &PerArea<AreaBase>) -> Self {
        let areas = inputs.areas;
        let national = PerArea::new(areas, |id| areas[id].parent.is_none().then(|| national(inputs, id, &bases[id])));
        Self { national, departure: shrunk_departures(inputs, bases) }
    }
}

fn shrunk_departures(inputs: &EstimateInputs, bases: &PerArea<AreaBase>) -> PerArea<f64> {
    let areas = inputs.areas;
    let raw = PerArea::in_parallel(areas, |id| raw_departure(inputs, id, bases));
    let chance = |id: AreaId| CHANCE_VARIANCE / (bases[id].population.total().max(1.0) * raw[id].years);
    // The variance among each area's parts that chance does not explain.
    let spreads = PerArea::new(areas, |id| {
        let parts = &areas[id].parts;
        let weight = |part: AreaId| 1.0 / (chance(part) + USUAL_SPREAD.powi(2));
        let excess = |part: AreaId| (raw[part].yearly - raw[id].yearly).powi(2) - chance(part);
        let weighted_excess = parts.iter().map(|&part| weight(part) * excess(part)).sum();
        ratio(weighted_excess, parts.iter().map(|&part| weight(part)).sum())
            .filter(|_| parts.len() >= FEWEST_NEIGHBOURS)
            .map_or(USUAL_SPREAD.powi(2), |variance| variance.max(LEAST_SPREAD.powi(2)))
    });
    PerArea::top_down(areas, |id, done: &PerArea<f64>| {
        let Some(parent) = areas[id].parent else { return 0.0 };
        let shrunk = done[parent] + (raw[id].yearly - done[parent]) * spreads[parent] / (spreads[parent] + chance(id));
        MOST_DEPARTURE * (shrunk / MOST_DEPARTURE).tanh()
    })
}

/// From the history, or else from the window's events.
fn raw_departure(inputs: &EstimateInputs, id: AreaId, bases: &PerArea<AreaBase>) -> PastGrowth {
    let root = inputs.areas.root_of(id);
    let nation = &inputs.stocks.histories[root];
    let national_change = |start: Year, end: Year| log_change(nation.total_at(start), nation.total_at(end));
    growth(inputs, id, LOCAL_MEMORY, national_change).unwrap_or(PastGrowth {
        yearly: bases[id].growth() - bases[root].growth(),
        years: inputs.timeline.window.length(),
    })
}

fn log_change(before: f64, after: f64) -> f64 {
    (after.max(FEWEST_PEOPLE) / before.max(FEWEST_PEOPLE)).ln()
}

/// Less that of a benchmark, with recent years counting most. None without history.
fn growth(
    inputs: &EstimateInputs,
    id: AreaId,
    memory: f64,
    benchmark: impl Fn(Year, Year) -> f64,
) -> Option<PastGrowth> {
    let mut sum = 0.0;
    let mut years = 0.0;
    for [start, end] in inputs.stocks.histories[id].snapshots().array_windows() {
        if inputs.breaks.between(id, start.year, end.year) {
            continue;
        }
        let remembered = |year: Year| left_after(f64::from(inputs.timeline.base_year - year - 1), memory);
        let weight: f64 = (start.year..end.year).map(remembered).sum();
        let change = log_change(start.counts.total(), end.counts.total()) - benchmark(start.year, end.year);
        sum += weight * change / f64::from(end.year - start.year);
        years += weight;
    }
    Some(PastGrowth { yearly: ratio(sum, years)?, years })
}

fn national(inputs: &EstimateInputs, id: AreaId, base: &AreaBase) -> National {
    let growth = growth(inputs, id, NATIONAL_MEMORY, |_, _| 0.0).map_or(base.growth(), |growth| growth.yearly);
    let fertility_factor = long_run_fertility(inputs, id, base).unwrap_or(1.0);
    National {
        growth: growth.clamp(-MOST_DEPARTURE, MOST_DEPARTURE),
        migration_shift: migration_shift(inputs, id, base),
        fertility_factor: fertility_factor.clamp(1.0 - MOST_REVERSION, 1.0 + MOST_REVERSION),
    }
}

fn national_weight(inputs: &EstimateInputs, snapshot: &Snapshot) -> f64 {
    left_after(f64::from(inputs.timeline.base_year - snapshot.year), NATIONAL_MEMORY)
}

fn migration_shift(inputs: &EstimateInputs, id: AreaId, base: &AreaBase) -> NetMigration {
    let grid = inputs.stocks.grid;
    let history = &inputs.stocks.histories[id];
    let survival = base.observed.mortality.survival(grid);
    let mut long_run = NetMigration::none(grid);
    let mut weights = 0.0;
    for end in history.structures() {
        let start = history.structures().find(|start| start.year == end.year - 5);
        let Some(start) = start.filter(|start| !inputs.breaks.between(id, start.year, end.year)) else { continue };
        let residual = residual::between(start, end, &survival, &base.observed.fertility, inputs.male_share_of_births);
        long_run = long_run.plus(&residual.scaled(national_weight(inputs, end)));
        weights += national_weight(inputs, end);
    }
    // One pair is the window itself.
    if weights <= 1.0 {
        return NetMigration::none(grid);
    }
    let shift = long_run.scaled(1.0 / weights).plus(&base.observed.migration.scaled(-1.0));
    NetMigration::by_cohort(grid, |sex, cohort| {
        let is_telling = (YOUNGEST_MIGRANT_SIGNAL..OLDEST_MIGRANT_SIGNAL).contains(&(cohort as u16 * grid.width()));
        if is_telling { shift.of_cohort(sex, cohort) } else { Movers::default() }
    })
}

/// Children under five per woman, as they usually were over as they last were.
fn long_run_fertility(inputs: &EstimateInputs, id: AreaId, base: &AreaBase) -> Option<f64> {
    let mut sum = 0.0;
    let mut weights = 0.0;
    let mut latest = None;
    for snapshot in inputs.stocks.histories[id].structures() {
        let expected_births = base.observed.fertility.0.dot(&snapshot.counts.merged(inputs.stocks.grid));
        let Some(index) = ratio(snapshot.counts.total_aged(AgeRange::new(0, 5)), expected_births) else { continue };
        sum += index * national_weight(inputs, snapshot);
        weights += national_weight(inputs, snapshot);
        latest = Some(index);
    }
    ratio(ratio(sum, weights)?, latest?)
}
