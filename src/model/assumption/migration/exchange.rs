//! Migration as an exchange among all areas of a country, plus what the country gains from abroad.

use std::collections::BTreeMap;

use super::matrix::MatrixRates;
use super::model::AtRisk;
use crate::error::Result;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::estimate::{InWindow, OLDEST_MIGRANT_SIGNAL};
use crate::model::evidence::{Flow, Moves, TableKind};
use crate::model::grid::AgeGrid;
use crate::model::migration::{ByCohort, Member, NetMigration};
use crate::model::numeric::{mean, ratio};
use crate::model::scenario::Smoothing;

/// The share of people who leave an area in a year, where no outflow is known: the usual level among regions.
const USUAL_TURNOVER: f64 = 0.025;
/// In a step, no cohort gains or loses more than this share of itself at the rates of migration from abroad.
const MOST_FOREIGN_RATE: f64 = 0.5;

enum Internal {
    Pool(PerArea<Option<Member>>),
    Matrix(MatrixRates),
}

pub struct Exchange {
    internal: Internal,
    /// Each area's net migrants from abroad in the window.
    foreign: PerArea<Option<ByCohort>>,
    base_at_risk: AtRisk,
}

impl Exchange {
    /// What the matrix leaves of an area's net migration is from abroad.
    pub fn along_matrix(ground: Ground, smoothing: Smoothing, moves: &Moves) -> Result<Self> {
        let base_at_risk = at_risk_in_window(ground, smoothing);
        let rates = MatrixRates::new(ground, moves, &base_at_risk)?;
        let mut foreign = ground.each_projected(|id| ByCohort::of(&ground.base.areas[id].rates(smoothing).migration));
        rates.add_moves(ground.areas(), &base_at_risk, &mut foreign, -1.0);
        Ok(Self { internal: Internal::Matrix(rates), foreign, base_at_risk })
    }

    pub fn as_in_window(ground: Ground, smoothing: Smoothing) -> Self {
        Self::through_pool(ground, smoothing, |id| observed_turnover(ground, id).unwrap_or(USUAL_TURNOVER))
    }

    /// Migration from abroad is that of the whole history, and observed outflows are not used.
    pub fn over_long_run(ground: Ground) -> Self {
        let mut exchange = Self::through_pool(ground, Smoothing::TowardParent, |_| USUAL_TURNOVER);
        let shifts = shared_by_size(ground, &exchange.base_at_risk, |root| {
            ground.base.trends.national[root].as_ref().map(|national| &national.migration_shift)
        });
        for id in ground.projected() {
            if let (Some(foreign), Some(shift)) = (&mut exchange.foreign[id], &shifts[id]) {
                foreign.add_scaled(shift, 1.0);
            }
        }
        exchange
    }

    /// The nation's net migration is from abroad, and each area's difference from its share of that is internal.
    fn through_pool(ground: Ground, smoothing: Smoothing, yearly_turnover: impl Fn(AreaId) -> f64 + Sync) -> Self {
        let base = ground.base;
        let base_at_risk = at_risk_in_window(ground, smoothing);
        let foreign = shared_by_size(ground, &base_at_risk, |root| Some(&base.areas[root].observed.migration));
        let propensity = ByCohort::propensity(base.grid);
        let members = PerArea::in_parallel(ground.areas(), |id| {
            let at_risk = base_at_risk[id].as_ref()?;
            let internal = ByCohort::of(&base.areas[id].rates(smoothing).migration).less(foreign[id].as_ref()?);
            Some(Member::synthetic(&internal, at_risk, &propensity, f64::from(base.grid.width()) * yearly_turnover(id)))
        });
        Self { internal: Internal::Pool(members), foreign, base_at_risk }
    }

    /// Net moves within the country. Over the leaves that count, they add up to zero in every cohort.
    pub fn internal(&self, ground: Ground, at_risk: &AtRisk) -> PerArea<Option<ByCohort>> {
        match &self.internal {
            Internal::Pool(members) => net_through_pool(ground, members, at_risk),
            Internal::Matrix(rates) => {
                let mut net = ground.each_projected(|_| ByCohort::zeros(ground.base.grid));
                rates.add_moves(ground.areas(), at_risk, &mut net, 1.0);
                net
            }
        }
    }

    /// Arrivals from abroad are counts. Departures, and all figures for the old, follow the size of their cohort.
    pub fn foreign(&self, id: AreaId, at_risk: &ByCohort, grid: AgeGrid) -> Option<ByCohort> {
        let foreign = self.foreign[id].as_ref()?;
        let base_at_risk = self.base_at_risk[id].as_ref()?;
        Some(ByCohort::from_fn(grid, |sex, cohort| {
            let count = foreign.get(sex, cohort);
            if count > 0.0 && cohort < grid.group_of(OLDEST_MIGRANT_SIGNAL) {
                return count;
            }
            let rate = ratio(count, base_at_risk.get(sex, cohort)).unwrap_or(0.0);
            at_risk.get(sex, cohort) * rate.clamp(-MOST_FOREIGN_RATE, MOST_FOREIGN_RATE)
        }))
    }
}

fn at_risk_in_window(ground: Ground, smoothing: Smoothing) -> AtRisk {
    ground.each_projected(|id| {
        let area = &ground.base.areas[id];
        ByCohort::survivors(&area.movers_from, &area.rates(smoothing).mortality.survival(ground.base.grid))
    })
}

fn net_through_pool(ground: Ground, members: &PerArea<Option<Member>>, at_risk: &AtRisk) -> PerArea<Option<ByCohort>> {
    let areas = ground.areas();
    let leaving =
        PerArea::in_parallel(areas, |id| Some(members[id].as_ref()?.leaving_rates.times(at_risk[id].as_ref()?)));
    let pools = national_sums(ground, |id| leaving[id].as_ref());
    let base_pools = national_sums(ground, |id| Some(&members[id].as_ref()?.arrivals));
    let growth: BTreeMap<AreaId, ByCohort> =
        pools.iter().map(|(&root, pool)| (root, pool.over(&base_pools[&root]))).collect();
    PerArea::in_parallel(areas, |id| {
        let arriving = members[id].as_ref()?.arrivals.times(&growth[&areas.root_of(id)]);
        Some(arriving.less(leaving[id].as_ref()?))
    })
}

/// Each area's part of its nation's migrants, by its share of each cohort.
fn shared_by_size<'m>(
    ground: Ground,
    at_risk: &AtRisk,
    of_nation: impl Fn(AreaId) -> Option<&'m NetMigration> + Sync,
) -> PerArea<Option<ByCohort>> {
    let nations = national_sums(ground, |id| at_risk[id].as_ref());
    PerArea::in_parallel(ground.areas(), |id| {
        let root = ground.areas().root_of(id);
        let shares = at_risk[id].as_ref()?.over(&nations[&root]);
        Some(ByCohort::of(of_nation(root)?).times(&shares))
    })
}

/// The sum over the leaves that count, for each top area.
fn national_sums<'v>(ground: Ground, value: impl Fn(AreaId) -> Option<&'v ByCohort>) -> BTreeMap<AreaId, ByCohort> {
    let areas = ground.areas();
    let mut sums = BTreeMap::new();
    for leaf in areas.counted_leaves() {
        let sum = sums.entry(areas.root_of(leaf)).or_insert_with(|| ByCohort::zeros(ground.base.grid));
        if let Some(value) = value(leaf) {
            sum.add_scaled(value, 1.0);
        }
    }
    sums
}

/// The smaller of an area's two gross flows, per person and year.
fn observed_turnover(ground: Ground, id: AreaId) -> Option<f64> {
    let rows = ground.inputs.tables[TableKind::Migration].of(id);
    let yearly = |flow| mean(InWindow::new(rows, flow, &ground.timeline()).totals().into_iter().flatten());
    ratio(yearly(Flow::In)?.min(yearly(Flow::Out)?), ground.base.areas[id].exposure.total())
}
