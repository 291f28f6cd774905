//! Migration as an exchange among all areas of a country, plus what the country gains from abroad.

use std::collections::BTreeMap;

use super::Ground;
use crate::area::{AreaId, PerArea};
use crate::error::{Error, Result};
use crate::estimate::{InWindow, OLDEST_MIGRANT_SIGNAL, spread};
use crate::grid::{AgeGrid, BySexAge};
use crate::input::{Flow, Moves, TableKind};
use crate::migration::{ByCohort, Member, NetMigration, rogers_castro};
use crate::numeric::{mean, ratio};

/// The share of people who leave an area in a year, where no outflow is known: the usual level among regions.
const USUAL_TURNOVER: f64 = 0.025;

/// Each projected area's survivors in the step.
pub type AtRisk = PerArea<Option<ByCohort>>;

enum Internal {
    Pool(PerArea<Option<Member>>),
    /// The rates from an origin to a destination.
    Matrix(Vec<(AreaId, AreaId, ByCohort)>),
}

pub struct Exchange {
    internal: Internal,
    /// Each area's net migrants from abroad in the window.
    foreign: PerArea<Option<ByCohort>>,
    base_at_risk: AtRisk,
    pub propensity: ByCohort,
}

/// The sum over the leaves that count, for each top area.
pub fn national_sums<'v>(ground: Ground, value: impl Fn(AreaId) -> Option<&'v ByCohort>) -> BTreeMap<AreaId, ByCohort> {
    let areas = ground.areas();
    let mut sums: BTreeMap<AreaId, ByCohort> =
        areas.roots().map(|root| (root, ByCohort::zeros(ground.base.grid))).collect();
    for leaf in areas.counted_leaves() {
        if let Some((sum, value)) = sums.get_mut(&areas.root_of(leaf)).zip(value(leaf)) {
            sum.add_scaled(value, 1.0);
        }
    }
    sums
}

impl Exchange {
    /// With `long_run`, migration from abroad is that of the whole history, and observed outflows are not used.
    pub fn new(ground: Ground, smooth: bool, long_run: bool, matrix: Option<&Moves>) -> Result<Self> {
        let (areas, base, grid) = (ground.areas(), ground.base, ground.base.grid);
        let base_at_risk = ground.each_projected(|id| {
            ByCohort::survivors(&base.areas[id].movers_from, &base.areas[id].rates(smooth).mortality.survival(grid))
        });
        let net = ground.each_projected(|id| ByCohort::of(&base.areas[id].rates(smooth).migration));
        let propensity = ByCohort::propensity(grid);
        if let Some(moves) = matrix {
            let (mut foreign, rates) = (net, matrix_rates(ground, moves, &base_at_risk)?);
            add_moves(ground, &rates, &base_at_risk, &mut foreign, -1.0);
            return Ok(Self { internal: Internal::Matrix(rates), foreign, base_at_risk, propensity });
        }
        let people = national_sums(ground, |id| base_at_risk[id].as_ref());
        let share = |id: AreaId, of: &NetMigration| {
            base_at_risk[id].as_ref().map(|own| ByCohort::of(of).times(&own.over(&people[&areas.root_of(id)])))
        };
        let foreign = PerArea::in_parallel(areas, |id| share(id, &base.areas[areas.root_of(id)].observed.migration));
        let member = |id: AreaId| {
            let internal = net[id].as_ref()?.zip_with(foreign[id].as_ref()?, |net, foreign| net - foreign);
            let turnover =
                f64::from(grid.width()) * observed_turnover(ground, id).filter(|_| !long_run).unwrap_or(USUAL_TURNOVER);
            Some(Member::synthetic(&internal, base_at_risk[id].as_ref()?, &propensity, turnover))
        };
        let (internal, mut foreign) = (Internal::Pool(PerArea::in_parallel(areas, member)), foreign.clone());
        for id in areas.ids().filter(|_| long_run) {
            let shift = base.trends.national[areas.root_of(id)]
                .as_ref()
                .and_then(|national| share(id, &national.migration_shift));
            foreign[id].iter_mut().zip(shift).for_each(|(foreign, shift)| foreign.add_scaled(&shift, 1.0));
        }
        Ok(Self { internal, foreign, base_at_risk, propensity })
    }

    /// Net moves within the country. Over the leaves that count, they add up to zero in every cohort.
    pub fn internal(&self, ground: Ground, at_risk: &AtRisk) -> PerArea<Option<ByCohort>> {
        let areas = ground.areas();
        match &self.internal {
            Internal::Pool(members) => {
                let leaving = PerArea::in_parallel(areas, |id| {
                    Some(members[id].as_ref()?.leaving_rates.times(at_risk[id].as_ref()?))
                });
                let (pools, base_pools) = (
                    national_sums(ground, |id| leaving[id].as_ref()),
                    national_sums(ground, |id| Some(&members[id].as_ref()?.arrivals)),
                );
                let growth: BTreeMap<AreaId, ByCohort> =
                    pools.iter().map(|(&root, pool)| (root, pool.over(&base_pools[&root]))).collect();
                let net = |id: AreaId| {
                    Some(
                        members[id]
                            .as_ref()?
                            .arrivals
                            .times(&growth[&areas.root_of(id)])
                            .zip_with(leaving[id].as_ref()?, |arriving, leaving| arriving - leaving),
                    )
                };
                PerArea::in_parallel(areas, net)
            }
            Internal::Matrix(rates) => {
                let mut net = ground.each_projected(|_| ByCohort::zeros(ground.base.grid));
                add_moves(ground, rates, at_risk, &mut net, 1.0);
                net
            }
        }
    }

    /// Arrivals from abroad are counts. Departures, and all figures for the old, follow the size of their cohort.
    pub fn foreign(&self, id: AreaId, at_risk: &ByCohort, grid: AgeGrid) -> Option<ByCohort> {
        let (foreign, base) = (self.foreign[id].as_ref()?, self.base_at_risk[id].as_ref()?);
        Some(ByCohort::from_fn(grid, |sex, cohort| match foreign.get(sex, cohort) {
            count if count > 0.0 && cohort < grid.group_of(OLDEST_MIGRANT_SIGNAL) => count,
            count => at_risk.get(sex, cohort) * ratio(count, base.get(sex, cohort)).unwrap_or(0.0).clamp(-0.5, 0.5),
        }))
    }
}

/// The smaller of an area's two gross flows, per person and year.
fn observed_turnover(ground: Ground, id: AreaId) -> Option<f64> {
    let rows = ground.project.tables[TableKind::Migration].of(id);
    let yearly = |flow| mean(InWindow::new(rows, flow, ground.timeline).totals().into_iter().flatten());
    ratio(yearly(Flow::In)?.min(yearly(Flow::Out)?), ground.base.areas[id].exposure.total())
}

/// A pair without a row in a year that the table covers had no moves.
fn matrix_rates(ground: Ground, moves: &Moves, at_risk: &AtRisk) -> Result<Vec<(AreaId, AreaId, ByCohort)>> {
    let (grid, full) = (ground.base.grid, AgeGrid::full(ground.timeline.step));
    let yearly: Vec<_> = moves
        .iter()
        .map(|(&pair, rows)| (pair, InWindow::new(rows, Flow::Out, ground.timeline).yearly(|_| true)))
        .collect();
    let covered = (0..ground.timeline.window.years().count())
        .filter(|&year| yearly.iter().any(|pair| pair.1[year].is_some()))
        .count();
    let per_step = ratio(grid.width().into(), covered as f64)
        .ok_or_else(|| Error::new(format!("the matrix has no moves in the data window, {}", ground.timeline.window)))?;
    let propensity = rogers_castro::rates(full);
    let mut leaving = PerArea::new(ground.areas(), |_| ByCohort::zeros(grid));
    let mut flows = Vec::new();
    for ((origin, destination), years) in yearly {
        let (movers, mut counts) =
            (propensity.times(&ground.base.areas[origin].exposure.merged(full)), BySexAge::zeros(full));
        years.iter().flatten().for_each(|it| {
            counts.add_scaled(&spread(&it.breakdown, &[&movers, &propensity]), per_step / it.period.length())
        });
        let counts = ByCohort::of(&NetMigration::from_ages(&counts.merged(grid)));
        leaving[origin].add_scaled(&counts, 1.0);
        flows.push((origin, destination, counts));
    }
    let rates = |(origin, destination, counts): (AreaId, AreaId, ByCohort)| {
        Some((
            origin,
            destination,
            counts.over(&leaving[origin]).times(&leaving[origin].leaving_rates(at_risk[origin].as_ref()?)),
        ))
    };
    Ok(flows.into_iter().filter_map(rates).collect())
}

/// A move counts for each projected area that holds one of its ends but not the other.
fn add_moves(
    ground: Ground,
    rates: &[(AreaId, AreaId, ByCohort)],
    at_risk: &AtRisk,
    net: &mut PerArea<Option<ByCohort>>,
    sign: f64,
) {
    for (origin, destination, rates) in rates {
        let Some(moving) = at_risk[*origin].as_ref().map(|people| rates.times(people)) else { continue };
        for (end, sign) in [(origin, -sign), (destination, sign)] {
            ground
                .areas()
                .lineage(*end)
                .for_each(|id| net[id].iter_mut().for_each(|net| net.add_scaled(&moving, sign)));
        }
    }
}
