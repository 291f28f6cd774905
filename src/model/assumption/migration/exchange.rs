//! Migration through a pool of all areas of a country, plus what the country gains from abroad.
//!
//! Migrants from abroad are taken to settle by the size of the areas and then to move on like anybody. The ledger
//! books them where they end up.

use std::collections::BTreeMap;

use super::abroad::FromAbroad;
use super::ledger::MigrationLedger;
use super::national::{national_sums, shared_by_size};
use super::origins::Origins;
use super::start::{AtRisk, at_risk_in_window, window_nets};
use super::turnover;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::assumption::scope::Scope;
use crate::model::migration::{Account, ByCohort, GrossBasis, Leaving, Member};
use crate::model::scenario::Smoothing;

/// The share of people who leave an area in a year, where no outflow is known: the usual level among regions.
const USUAL_TURNOVER: f64 = 0.025;

pub struct Exchange {
    members: PerArea<Option<Member>>,
    /// All arrivals through the pool in the window, by top area.
    base_pools: BTreeMap<AreaId, ByCohort>,
    /// The size of each area's net moves through the pool in the window, added up over the cohorts.
    pub window_flows: PerArea<Option<f64>>,
    /// Each area's share of the net migrants from abroad.
    foreign: PerArea<Option<FromAbroad>>,
    /// To the rest of the country, as the ledger books them.
    departures: PerArea<Option<Leaving>>,
}

impl Exchange {
    /// The nation's net migration is from abroad, and each area's difference from its share of that is internal.
    ///
    /// `shift` gives a nation's migrants from abroad to come, less those of the window.
    fn new(
        ground: Ground,
        nets: &PerArea<Option<ByCohort>>,
        base_at_risk: &AtRisk,
        shift: impl Fn(AreaId) -> Option<ByCohort>,
    ) -> Self {
        let areas = ground.areas();
        let base = ground.base;
        let foreign =
            shared_by_size(ground, base_at_risk, |root| Some(ByCohort::of(&base.areas[root].observed.migration)));

        let propensity = ByCohort::propensity(base.grid);
        let usual = |at_risk: &ByCohort| {
            propensity.times(at_risk).at_total(f64::from(base.grid.width()) * USUAL_TURNOVER * at_risk.total())
        };
        let each_way = PerArea::in_parallel(areas, |id| {
            base.areas[id].each_way.clone().or_else(|| base_at_risk[id].as_ref().map(usual))
        });
        let members = PerArea::in_parallel(areas, |id| {
            let internal = nets[id].as_ref()?.less(foreign[id].as_ref()?);
            Some(Member::new(&internal, each_way[id].as_ref()?, base_at_risk[id].as_ref()?))
        });
        let origins = Origins::of(ground, nets);
        let departures = PerArea::in_parallel(areas, |id| {
            let net = nets[id].as_ref()?;
            let within = net.less(&net.times(&origins.unmatched(ground, id, net)));
            Some(Leaving::new(&each_way[id].as_ref()?.plus(&within.losses()), base_at_risk[id].as_ref()?))
        });
        let base_pools = national_sums(ground, |id| Some(&members[id].as_ref()?.arrivals));
        let window_flows = PerArea::in_parallel(areas, |id| {
            let Member { leaving, arrivals } = members[id].as_ref()?;
            Some(arrivals.less(&leaving.of(base_at_risk[id].as_ref()?)).size())
        });
        let shifts = shared_by_size(ground, base_at_risk, shift);
        let foreign = PerArea::in_parallel(areas, |id| {
            let mut to_come = foreign[id].clone()?;
            shifts[id].iter().for_each(|shift| to_come.add_scaled(shift, 1.0));
            Some(FromAbroad::new(&to_come, base_at_risk[id].as_ref()?))
        });
        Self { members, base_pools, window_flows, foreign, departures }
    }

    pub fn as_in_window(ground: Ground, smoothing: Smoothing) -> Self {
        Self::new(ground, &window_nets(ground, smoothing), &at_risk_in_window(ground, smoothing), |_| None)
    }

    /// Migration from abroad is that of the whole history, and the areas' ages lean on their past populations.
    pub fn over_long_run(ground: Ground) -> Self {
        let base_at_risk = at_risk_in_window(ground, Smoothing::TowardParent);
        let by_stocks = &ground.base.trends.ages_by_stocks;
        // What all areas have in common is the nation's, which comes in below.
        let sums = national_sums(ground, |id| by_stocks[id].as_ref());
        let with_history =
            PerArea::new(ground.areas(), |id| base_at_risk[id].clone().filter(|_| by_stocks[id].is_some()));
        let common = shared_by_size(ground, &with_history, |root| sums.get(&root).cloned());
        let mut nets = window_nets(ground, Smoothing::TowardParent);
        nets.change_in_parallel(|id, net| {
            if let (Some(net), Some(own), Some(common)) = (net, &by_stocks[id], &common[id]) {
                net.add_scaled(&own.less(common), 1.0);
            }
        });
        Self::new(ground, &nets, &base_at_risk, |root| {
            ground.base.trends.national[root].as_ref().map(|national| ByCohort::of(&national.migration_shift))
        })
    }

    /// Those whom the area sends into the pool.
    pub fn leaving(&self, id: AreaId, at_risk: &AtRisk) -> Option<ByCohort> {
        Some(self.members[id].as_ref()?.leaving.of(at_risk[id].as_ref()?))
    }

    /// Of a country's pool, over that of the window.
    pub fn pool_growth(&self, root: AreaId, pool: &ByCohort) -> ByCohort {
        pool.per_person(&self.base_pools[&root])
    }

    /// An area's net moves through the pool. Over the leaves that count, they add up to zero in every cohort.
    pub fn internal(&self, ground: Ground, id: AreaId, leaving: ByCohort, pool_growth: &ByCohort) -> Option<ByCohort> {
        let mut net = leaving;
        net.change(|people| -people);
        net.add_products(&self.members[id].as_ref()?.arrivals, pool_growth);
        Some(if ground.areas()[id].parent.is_some() { net } else { ByCohort::zeros(net.grid()) })
    }

    /// The area's share, by size, of the nation's migrants from abroad.
    pub fn foreign(&self, id: AreaId, at_risk: &AtRisk) -> Option<ByCohort> {
        Some(self.foreign[id].as_ref()?.of(at_risk[id].as_ref()?))
    }

    /// `nets` are those of all areas, as if all had the scope's model. What comes from abroad is scaled by `abroad_left`.
    pub fn enter(
        &self,
        scope: &Scope,
        at_risk: &AtRisk,
        nets: PerArea<Option<ByCohort>>,
        abroad_left: f64,
        ledger: &mut MigrationLedger,
    ) {
        let ground = scope.ground;
        let origins = Origins::of(ground, &nets);
        let areas = ground.areas();
        let page = |id: AreaId, turnover_factor: f64| {
            let net = nets[id].as_ref()?;
            let mut abroad = origins.unmatched(ground, id, net);
            abroad.change_with(net, |unmatched, net| net * unmatched);
            let within = net.less(&abroad);
            abroad.change(|people| people * abroad_left);
            let mut moves = self.departures[id].as_ref()?.of(at_risk[id].as_ref()?);
            moves.change_with(&within, |departures, net| turnover_factor * (departures + net.min(0.0)).max(0.0));
            let basis =
                if ground.base.areas[id].each_way.is_some() { GrossBasis::Observed } else { GrossBasis::Modelled };
            let account = Account::of_gross(&within, &moves, &abroad, areas.has_neighbours(id).then_some(basis));
            Some(Page { account, each_way: moves.total() })
        };
        let mut pages = PerArea::in_parallel(areas, |id| page(id, 1.0));
        for (id, factor) in turnover::corrections(ground, |id| pages[id].as_ref().map_or(0.0, |page| page.each_way)) {
            pages[id] = page(id, factor);
        }
        for &id in &scope.areas {
            ledger.accounts[id] = pages[id].take().map(|page| page.account);
        }
        nets.drop_in_parallel();
    }
}

struct Page {
    account: Account,
    /// The moves that cancel out.
    each_way: f64,
}
