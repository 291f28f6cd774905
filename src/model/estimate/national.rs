//! A nation's long run, beside its data window.

use std::collections::{BTreeMap, BTreeSet};

use super::ages_by_stocks::OLDEST_MIGRANT_SIGNAL;
use super::area_base::AreaBase;
use super::growth::{MOST_GROWTH, Stretch};
use super::history::Snapshot;
use super::inputs::EstimateInputs;
use super::vital::Vital;
use super::window::is_evidence;
use super::{ages_by_stocks, growth, residual};
use crate::model::area::{AreaId, PerArea};
use crate::model::evidence::TableKind;
use crate::model::grid::{AgeRange, Period, Year};
use crate::model::migration::{ByCohort, Movers, NetMigration};
use crate::model::numeric::{left_after, mean, ratio};

/// The half-life of memory, in years. National booms and slumps pass.
const MEMORY: f64 = 20.0;
/// Of a nation's people, in a year.
const MOST_LASTING_GROWTH: f64 = 0.0125;
/// Up to this, natural increase may be the echo of a boom, whose migrants were young. Beyond it, fertility is high.
const MOST_PASSING_INCREASE: f64 = 0.01;
/// Fertility is not expected to return further than this to its past, since a fall may be for good.
const MOST_REVERSION: f64 = 0.1;
/// The half-life for the latest births, in years. Fertility drifts, so its last level is the best start.
const RECENT_MEMORY: f64 = 1.0;
/// At old ages, an earlier residual mostly shows that mortality was higher then, by up to this part of the deaths.
const DOUBTFUL_SHARE_OF_DEATHS: f64 = 0.5;
/// Children born between two dates would show past fertility, not migration.
const YOUNGEST_MIGRANT_SIGNAL: u16 = 5;

/// Of the top of a hierarchy.
#[derive(Debug, Clone)]
pub struct National {
    /// Yearly, over the long run.
    growth: f64,
    /// The part of it that natural change does not account for.
    pub growth_by_migration: f64,
    /// The long run's net migrants in a step, less the window's.
    pub migration_shift: NetMigration,
    /// The long run's fertility over that of the base rates.
    pub fertility_factor: f64,
    /// Where births were counted.
    pub recent_fertility: Option<RecentFertility>,
}

/// That of the last year or two.
#[derive(Debug, Clone, Copy)]
pub struct RecentFertility {
    /// Over the window's mean, less 1.
    pub lead: f64,
    /// Of the window.
    pub years_after_centre: f64,
}

impl National {
    pub fn new(
        inputs: &EstimateInputs,
        id: AreaId,
        bases: &PerArea<AreaBase>,
        births: &Vital,
        stretches: &[Stretch],
    ) -> Self {
        let base = &bases[id];
        let past = growth::by_year(stretches);
        let growth = growth::remembered(&past, inputs.timeline.base_year, MEMORY).unwrap_or(base.growth());
        let growth = growth.clamp(-MOST_GROWTH, MOST_GROWTH);
        let fertility_factor = long_run_fertility(inputs, id, base).unwrap_or(1.0);

        Self {
            growth,
            growth_by_migration: growth - base.natural_growth.clamp(growth.min(0.0), growth.max(0.0)),
            migration_shift: migration_shift(inputs, id, bases),
            fertility_factor: fertility_factor.clamp(1.0 - MOST_REVERSION, 1.0 + MOST_REVERSION),
            recent_fertility: recent_fertility(inputs, id, base, births),
        }
    }

    /// The yearly growth to extrapolate. A trickle goes on as it has, and a boom or an exodus does not.
    pub fn outlook(&self) -> f64 {
        let natural = self.growth - self.growth_by_migration;
        let steady = natural - natural.clamp(0.0, MOST_PASSING_INCREASE);
        let passing = self.growth - steady;
        steady + passing / (passing / MOST_LASTING_GROWTH).hypot(1.0)
    }
}

fn weight(inputs: &EstimateInputs, snapshot: &Snapshot) -> f64 {
    left_after(f64::from(inputs.timeline.base_year - snapshot.year), MEMORY)
}

/// None unless the history is longer than one pair of dates, which is the window itself.
fn long_run_migration(inputs: &EstimateInputs, id: AreaId, base: &AreaBase) -> Option<NetMigration> {
    let history = &inputs.stocks.histories[id];
    let survival = base.observed.mortality.survival(inputs.stocks.grid);
    let mut long_run = NetMigration::none(inputs.stocks.grid);
    let mut weights = 0.0;
    for end in history.structures() {
        let start = history.structures().find(|start| start.year == end.year - 5);
        let Some(start) = start.filter(|start| !inputs.breaks.between(id, start.year, end.year)) else { continue };
        let residual = residual::between(start, end, &survival, &base.observed.fertility, inputs.male_share_of_births);
        long_run = long_run.plus(&residual.scaled(weight(inputs, end)));
        weights += weight(inputs, end);
    }
    (weights > 1.0).then(|| long_run.scaled(1.0 / weights))
}

fn migration_shift(inputs: &EstimateInputs, id: AreaId, bases: &PerArea<AreaBase>) -> NetMigration {
    let (grid, base) = (inputs.stocks.grid, &bases[id]);
    let missed = missed_at_old_ages(inputs, id, bases).map_or_else(|| NetMigration::none(grid), |it| it.migrants());
    let Some(long_run) = long_run_migration(inputs, id, base) else { return missed };
    let window = base.observed.migration.plus(&missed);
    let shift = long_run.less(&window);
    let survival = base.observed.mortality.survival(grid);
    let from_window = NetMigration::by_cohort(grid, |sex, cohort| match cohort as u16 * grid.width() {
        // They come with the same families as the next cohort. The newborn are there for half of the step.
        ..YOUNGEST_MIGRANT_SIGNAL => {
            let of_next = shift.of_cohort(sex, grid.group_of(YOUNGEST_MIGRANT_SIGNAL)).total();
            Movers::possible(grid, cohort).scaled(of_next / 2.0)
        }
        // The past may still show that the window's flow was unusual, but it adds none.
        OLDEST_MIGRANT_SIGNAL.. => {
            let deaths =
                NetMigration::cohort_size(&base.movers_from, sex, cohort) * (1.0 - survival.of_cohort(sex, cohort));
            let flow = window.of_cohort(sex, cohort);
            let unusual =
                -shift.of_cohort(sex, cohort).total() * flow.total().signum() - DOUBTFUL_SHARE_OF_DEATHS * deaths;
            flow.scaled(-ratio(unusual, flow.total().abs()).unwrap_or(0.0).clamp(0.0, 1.0))
        }
        _ => shift.of_cohort(sex, cohort),
    });
    from_window.plus(&missed)
}

/// A residual makes up for what the life table misses among the old, and counted migrants do not.
///
/// It is no larger than the counted net migrants of all cohorts, so that a closed country stays closed.
fn missed_at_old_ages(inputs: &EstimateInputs, id: AreaId, bases: &PerArea<AreaBase>) -> Option<ByCohort> {
    let grid = inputs.stocks.grid;
    inputs.areas.leaves_in(id).into_iter().find(|&leaf| ages_by_stocks::has_counted_ages(&bases[leaf]))?;
    let are_old = ByCohort::from_fn(grid, |_, cohort| f64::from(cohort >= grid.group_of(OLDEST_MIGRANT_SIGNAL)));
    let missed = ages_by_stocks::beyond_counted(inputs, id, &bases[id])?.times(&are_old);
    let counted = ByCohort::of(&bases[id].observed.migration).size();
    Some(missed.scaled(ratio(counted, missed.size())?.min(1.0)))
}

/// The latest births over those that the window's mean rates give. Chance is allowed for, as in a project of one village.
fn recent_fertility(inputs: &EstimateInputs, id: AreaId, base: &AreaBase, births: &Vital) -> Option<RecentFertility> {
    /// With this many births a year, chance moves their number as much as fertility does.
    const TELLING_BIRTHS: f64 = 400.0;
    if !births.has_any_count() {
        return None;
    }
    let mut levels = BTreeMap::new();
    for ((year, born), people) in inputs.timeline.window.years().zip(&births.events).zip(&inputs.exposure[id]) {
        levels.insert(year, ratio(*born, base.observed.fertility.0.dot(&people.merged(inputs.stocks.grid)))?);
    }
    let recent = growth::remembered(&levels, inputs.timeline.base_year, RECENT_MEMORY)?;
    let trust = base.births_per_year / (base.births_per_year + TELLING_BIRTHS);
    let centre = inputs.timeline.window.centre();
    let after_centre = levels.keys().map(|&year| (year, Period::of_year(year).centre() - centre)).collect();
    Some(RecentFertility {
        years_after_centre: growth::remembered(&after_centre, inputs.timeline.base_year, RECENT_MEMORY)?,
        lead: trust * (ratio(recent, mean(levels.into_values())?)? - 1.0),
    })
}

/// Children under five per woman, as they usually were over as they were when the base rates were observed.
fn long_run_fertility(inputs: &EstimateInputs, id: AreaId, base: &AreaBase) -> Option<f64> {
    let EstimateInputs { tables, timeline, stocks, .. } = inputs;
    let index = |snapshot: &Snapshot| {
        let expected_births = base.observed.fertility.0.dot(&snapshot.counts.merged(stocks.grid));
        ratio(snapshot.counts.total_aged(AgeRange::new(0, 5)), expected_births)
    };
    let indices: Vec<(&Snapshot, f64)> =
        stocks.histories[id].structures().filter_map(|it| Some((it, index(it)?))).collect();
    let weights: f64 = indices.iter().map(|(snapshot, _)| weight(inputs, snapshot)).sum();
    let long_run = ratio(indices.iter().map(|(snapshot, index)| index * weight(inputs, snapshot)).sum(), weights)?;

    let five_years_before = |year: Year| Period::between(year - 5, year);
    let in_country: BTreeSet<AreaId> =
        inputs.areas.leaves_in(id).into_iter().flat_map(|leaf| inputs.areas.lineage(leaf)).collect();
    let rows = in_country
        .into_iter()
        .flat_map(|id| tables[TableKind::Births].of(id).iter().chain(tables[TableKind::FertilityRates].of(id)));
    let mut years: BTreeSet<Year> =
        rows.filter(|it| is_evidence(it.period, timeline)).flat_map(|it| it.period.years()).collect();
    years.retain(|&year| timeline.window.contains(year));
    if years.is_empty() {
        years.extend(five_years_before(stocks.histories[id].structure_for(timeline.window).year).years());
    }
    let overlap = |snapshot: &Snapshot| years.range(five_years_before(snapshot.year).years()).count();
    let most = indices.iter().map(|(snapshot, _)| overlap(snapshot)).max().filter(|&most| most > 0)?;
    ratio(long_run, mean(indices.iter().filter(|(snapshot, _)| overlap(snapshot) == most).map(|&(_, index)| index))?)
}
