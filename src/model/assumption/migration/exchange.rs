//! Migration through a pool of all areas of a country, plus what the country gains from abroad.
//!
//! Each area sends out a share of its people, and takes a fixed share of the pool that they make. Migrants from abroad
//! are taken to settle by the size of the areas and then to move on like anybody. The ledger books them where they end up.

use std::collections::BTreeMap;
use std::sync::Mutex;

use super::abroad::from_abroad;
use super::ledger::MigrationLedger;
use super::national::{change_and_sum, national_rates, national_sums};
use super::origins::Origins;
use super::start::{StepStart, at_risk_in_window, net_in_window};
use super::turnover;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::assumption::scope::Scope;
use crate::model::migration::{Account, ByCohort, CohortBlock, CohortFlow, CohortRow, FlowBlock, GrossBasis, InAndOut};
use crate::model::scenario::Smoothing;

/// The share of people who leave an area in a year, where no outflow is known: the usual level among regions.
const USUAL_TURNOVER: f64 = 0.025;

pub struct Exchange {
    into_pool: FlowBlock,
    /// Out of the pool, in the window. They grow and shrink with it.
    arrivals: CohortBlock,
    /// All of those, by top area.
    base_pools: BTreeMap<AreaId, ByCohort>,
    /// The size of each area's net moves through the pool in the window, added up over the cohorts.
    pub window_flows: PerArea<f64>,
    /// Each area's share of the net migrants from abroad.
    foreign: FlowBlock,
    /// To the rest of the country, as the ledger books them.
    departures: FlowBlock,
    gross_bases: PerArea<Option<GrossBasis>>,
    /// The last step's, whose blocks the next one writes over.
    spent: Mutex<Option<Draft>>,
}

/// A step's migrants while they are worked out. They are those of all areas, as if all had the same model.
pub struct Draft {
    pub at_risk: CohortBlock,
    /// Each area's share, by size, of its nation's migrants from abroad.
    pub foreign: CohortBlock,
    /// At first those sent into the pool, then the net moves through it, and at last all net migrants.
    pub moves: CohortBlock,
    /// By top area.
    pub nations: BTreeMap<AreaId, NationalDraft>,
}

pub struct NationalDraft {
    pub at_risk: ByCohort,
    pub foreign: ByCohort,
    /// The pool, over that of the window.
    pub pool_growth: ByCohort,
}

impl Exchange {
    /// The nation's net migration is from abroad, and each area's difference from its share of that is internal.
    ///
    /// `shift` gives a nation's migrants from abroad to come, less those of the window.
    fn new(
        ground: Ground,
        nets: &CohortBlock,
        at_risk: &CohortBlock,
        shift: impl Fn(AreaId) -> Option<ByCohort>,
    ) -> Self {
        let (areas, base) = (ground.areas(), ground.base);
        let people = national_sums(ground, |id| Some(at_risk.of(id)));
        let foreign_rates = national_rates(&people, |root| Some(ByCohort::of(&base.areas[root].observed.migration)));
        let foreign_in_window = |id: AreaId| at_risk.of(id).times(&foreign_rates[&areas.root_of(id)]);

        let propensity = ByCohort::propensity(base.grid);
        let each_way = ground.block_of_projected(|id| {
            let usual = || {
                let movers = f64::from(base.grid.width()) * USUAL_TURNOVER * at_risk.of(id).total();
                propensity.times(&at_risk.of(id)).at_total(movers)
            };
            base.areas[id].each_way.clone().unwrap_or_else(usual)
        });
        // Wilson's synthetic flows.
        let gross = |id: AreaId| InAndOut::around(&nets.of(id).less(&foreign_in_window(id)), &each_way.of(id));
        let arrivals = ground.block_of_projected(|id| gross(id).arrivals);
        let into_pool = ground.flows_of_projected(|id| CohortFlow::leaving(&gross(id).departures, &at_risk.of(id)));

        let origins = Origins::of(ground, |id| Some(nets.of(id)));
        let departures = ground.flows_of_projected(|id| {
            let net = nets.of(id);
            let within = net.less(&net.times(&origins.unmatched(ground, id, &net)));
            CohortFlow::leaving(&each_way.of(id).plus(&within.losses()), &at_risk.of(id))
        });
        let shift_rates = national_rates(&people, shift);
        let foreign = ground.flows_of_projected(|id| {
            let mut to_come = foreign_in_window(id);
            if let Some(rates) = shift_rates.get(&areas.root_of(id)) {
                to_come.add_products(rates, &at_risk.of(id));
            }
            from_abroad(&to_come, &at_risk.of(id))
        });
        let gross_basis = |id: AreaId| {
            let basis = if base.areas[id].each_way.is_some() { GrossBasis::Observed } else { GrossBasis::Modelled };
            areas.has_neighbours(id).then_some(basis)
        };
        Self {
            base_pools: national_sums(ground, |id| Some(arrivals.of(id))),
            window_flows: PerArea::in_parallel(areas, |id| {
                arrivals.of(id).less(&into_pool.of(id, &at_risk.of(id))).size()
            }),
            gross_bases: PerArea::in_parallel(areas, gross_basis),
            into_pool,
            arrivals,
            foreign,
            departures,
            spent: Mutex::new(None),
        }
    }

    pub fn as_in_window(ground: Ground, smoothing: Smoothing) -> Self {
        let nets = ground.block_of_projected(|id| net_in_window(ground, id, smoothing));
        let at_risk = ground.block_of_projected(|id| at_risk_in_window(ground, id, smoothing));
        Self::new(ground, &nets, &at_risk, |_| None)
    }

    /// Migration from abroad is that of the whole history, and the areas' ages lean on their past populations.
    pub fn over_long_run(ground: Ground) -> Self {
        let at_risk = ground.block_of_projected(|id| at_risk_in_window(ground, id, Smoothing::TowardParent));
        let by_stocks = &ground.base.trends.ages_by_stocks;
        // What all areas have in common is the nation's, which comes in below.
        let sums = national_sums(ground, |id| by_stocks[id].as_ref().map(ByCohort::view));
        let with_history = national_sums(ground, |id| by_stocks[id].is_some().then(|| at_risk.of(id)));
        let common_rates = national_rates(&with_history, |root| sums.get(&root).cloned());
        let nets = ground.block_of_projected(|id| {
            let mut net = net_in_window(ground, id, Smoothing::TowardParent);
            if let Some(own) = &by_stocks[id] {
                net.add(&own.less(&at_risk.of(id).times(&common_rates[&ground.areas().root_of(id)])));
            }
            net
        });
        Self::new(ground, &nets, &at_risk, |root| {
            ground.base.trends.national[root].as_ref().map(|national| ByCohort::of(&national.migration_shift))
        })
    }

    /// `beside` works out more of each projected area while its people and rates are at hand, given its share of
    /// the migrants from abroad.
    pub fn begin<T: Default + Send>(
        &self,
        ground: Ground,
        start: &dyn StepStart,
        beside: impl Fn(AreaId, &CohortRow) -> T + Sync,
    ) -> (Draft, PerArea<T>) {
        let [mut at_risk, mut foreign, mut moves] = match self.spent.lock().ok().and_then(|mut spent| spent.take()) {
            Some(spent) => [spent.at_risk, spent.foreign, spent.moves],
            None => std::array::from_fn(|_| CohortBlock::zeros(ground.areas(), ground.base.grid)),
        };
        let mut others = PerArea::new(ground.areas(), |_| T::default());
        let mut rows = at_risk.rows().zip(foreign.rows()).zip(moves.rows().zip(others.map_mut(|other| other)));
        let sums = change_and_sum(ground, &mut rows, |id, ((at_risk, foreign), (leaving, other)), sums| {
            start.write_at_risk(id, at_risk);
            self.foreign.write(id, at_risk, foreign);
            self.into_pool.write(id, at_risk, leaving);
            **other = beside(id, foreign);
            let [all_at_risk, all_foreign, pool] = sums;
            all_at_risk.add(at_risk);
            all_foreign.add(foreign);
            pool.add(leaving);
        });
        let nation = |(root, [at_risk, foreign, pool]): (AreaId, [ByCohort; 3])| {
            (root, NationalDraft { at_risk, foreign, pool_growth: pool.per_person(&self.base_pools[&root]) })
        };
        (Draft { at_risk, foreign, moves, nations: sums.into_iter().map(nation).collect() }, others)
    }

    /// Turns those whom an area sends into the pool into its net moves through it. Over the leaves that count, these add
    /// up to zero in every cohort.
    pub fn take_from_pool(&self, ground: Ground, id: AreaId, moves: &mut CohortRow, nation: &NationalDraft) {
        if ground.areas().is_root(id) {
            moves.change(|_| 0.0);
        } else {
            moves.change(|leaving| -leaving);
            moves.add_products(&self.arrivals.of(id), &nation.pool_growth);
        }
    }

    /// Of a finished draft. What comes from abroad is scaled by `abroad_left`.
    pub fn enter(&self, scope: &Scope, draft: Draft, abroad_left: f64, ledger: &mut MigrationLedger) {
        let ground = scope.ground;
        let origins = Origins::of(ground, |id| Some(draft.moves.of(id)));
        // Gives the moves that cancel out.
        let enter_area = |id: AreaId, turnover_factor: f64, account: &mut Option<Account>| {
            let net = draft.moves.of(id);
            let mut abroad = origins.unmatched(ground, id, &net);
            abroad.change_with(&net, |unmatched, net| net * unmatched);
            let within = net.less(&abroad);
            let mut each_way = self.departures.of(id, &draft.at_risk.of(id));
            each_way.change_with(&within, |departures, net| turnover_factor * (departures + net.min(0.0)).max(0.0));
            if scope.holds(id) {
                abroad.change(|people| people * abroad_left);
                *account = Some(Account::of_gross(&within, &each_way, &abroad, self.gross_bases[id]));
            }
            each_way.total()
        };
        let accounts = ledger.accounts.map_mut(|account| account);
        let each_way = accounts.map_in_parallel(|id, account| enter_area(id, 1.0, account));
        for (id, factor) in turnover::corrections(ground, |id| each_way[id]) {
            enter_area(id, factor, &mut ledger.accounts[id]);
        }
        if let Ok(mut spent) = self.spent.lock() {
            *spent = Some(draft);
        }
    }
}
