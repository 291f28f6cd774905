//! An area that has rows in a table of flows, and how its parts share them.

use super::free_ages::{FreeAges, FreePart, meet_ages, size, take_ages};
use super::given::{Given, GivenNet, MOST_SCALING, model_ages};
use super::ledger::MigrationLedger;
use super::shortages::hand_on_shortages;
use super::start::StepStart;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::scope::Scope;
use crate::model::finding::Attempt;
use crate::model::migration::{NetMigration, NetTotal, with_total};
use crate::model::numeric::ratio;

/// An empty area has this weight, so that it can still be given migrants.
const TRACE: f64 = 1e-9;

type Nets = PerArea<Option<NetMigration>>;

/// An area with rows, and who brings in its flows.
pub struct Anchor {
    pub id: AreaId,
    pub by_step: Vec<Given>,
    /// Those of the nearest area above whose rows have ages.
    pub above: Option<Vec<Given>>,
    /// The leaves that share the flows. Those outside the area that the model was set for only stand in for their share.
    pub sharers: Vec<AreaId>,
    /// Leaves whose migration is settled otherwise: by another model, or by rows further down.
    pub settled: Vec<AreaId>,
    /// Cities, which get a share like a leaf's and are in no sum.
    pub followers: Vec<AreaId>,
}

pub fn sum_of(scope: &Scope, ids: &[AreaId], nets: &Nets) -> NetMigration {
    ids.iter().flat_map(|&id| &nets[id]).fold(NetMigration::none(scope.ground.base.grid), |sum, net| sum.plus(net))
}

impl Anchor {
    /// The ages for a `total` without any: those that the areas observed, and for what goes beyond these, the ages of the
    /// flows of an area above. Others would have to be cancelled in the other parts of that area.
    fn ages_for(&self, total: f64, base: &NetMigration, scope: &Scope, step: usize) -> NetMigration {
        let Some(GivenNet::ByAge(whole)) = self.above.as_ref().map(|above| &above[step].net) else {
            return base.clone();
        };
        let has_own_ages = self.sharers.iter().all(|&id| scope.ground.base.areas[id].has_own_migrant_ages);
        let own = base.scaled(f64::from(has_own_ages));
        match (total - own.total()) / whole.total() {
            share if share > 0.0 && share.is_finite() => own.plus(&whole.scaled(share.min(1.0))),
            _ => base.clone(),
        }
    }

    /// Flows by age set the ages of the parts that have only a total. Observed ages give way only if nothing else can.
    pub fn hand_down_ages(&self, scope: &Scope, step: usize, ledger: &mut MigrationLedger, nets: &mut Nets) {
        let ground = scope.ground;
        let whole = match &self.by_step[step].net {
            GivenNet::ByAge(whole) => whole,
            GivenNet::WithoutAges(total) => {
                let by_sex = matches!(total, NetTotal::BySex(_));
                for &id in &self.sharers {
                    let are_modelled = self.above.is_none() && !ground.base.areas[id].has_own_migrant_ages;
                    ledger.free_ages.insert(id, FreeAges { by_sex, are_modelled });
                }
                for id in self.settled.iter().filter(|_| by_sex && self.sharers.is_empty()) {
                    ledger.free_ages.entry(*id).and_modify(|free| free.by_sex = true);
                }
                return;
            }
        };
        let mut rest = whole.clone();
        let mut parts = Vec::new();
        for &id in &self.settled {
            let Some(net) = nets[id].clone() else { continue };
            match ledger.free_ages.remove(&id).filter(|free| free.are_modelled || self.sharers.is_empty()) {
                Some(FreeAges { by_sex, .. }) => parts.push(FreePart { id, net, by_sex }),
                None => rest = rest.less(&net),
            }
        }
        if self.sharers.is_empty() {
            meet_ages(ground, &rest, &mut parts);
        } else {
            take_ages(ground, &rest, &mut parts);
        }
        for FreePart { id, net, .. } in parts {
            if let Some(account) = &mut ledger.accounts[id] {
                account.set_net(net.clone());
            }
            nets[id] = Some(net);
        }
    }

    /// Each area keeps what is `left` of its base migration, and takes a share by size of what the flows then still need.
    pub fn share_out(&self, scope: &Scope, start: &dyn StepStart, left: f64, nets: &mut Nets) -> Attempt {
        let ground = scope.ground;
        let given = &self.by_step[start.step()].net;
        let own = |id: AreaId| &scope.base_rates(id).migration;
        let weight = |id: AreaId| ground.base.areas[id].population.total().max(TRACE);
        let base = self.sharers.iter().fold(NetMigration::none(ground.base.grid), |sum, &id| sum.plus(own(id)));
        let wanted = match given.less(&sum_of(scope, &self.settled, nets)) {
            GivenNet::ByAge(net) => net,
            GivenNet::WithoutAges(total) => {
                let pattern = self.ages_for(total.people(), &base, scope, start.step());
                with_total(&pattern, total, MOST_SCALING, &model_ages(ground, self.id))
            }
        };
        let needed = wanted.less(&base.scaled(left));
        let people: f64 = self.sharers.iter().map(|&id| weight(id)).sum();
        for &id in self.sharers.iter().chain(&self.followers) {
            nets[id] = Some(own(id).scaled(left).plus(&needed.scaled(ratio(weight(id), people).unwrap_or(0.0))));
        }
        // An area first looks among its own people of other ages, if the ages are free.
        if let GivenNet::WithoutAges(_) = given {
            for &id in self.sharers.iter().chain(&self.followers) {
                hand_on_shortages(&[id], start, given, nets);
            }
        }
        let unplaced = hand_on_shortages(&self.sharers, start, given, nets);
        let planned = sum_of(scope, &self.sharers, nets).plus(&sum_of(scope, &self.settled, nets));
        let misplaced = match given.less(&planned) {
            GivenNet::ByAge(missing) => size(&missing),
            GivenNet::WithoutAges(NetTotal::BySex(missing)) => missing.male.abs() + missing.female.abs(),
            GivenNet::WithoutAges(NetTotal::Together(missing)) => missing.abs(),
        };
        Attempt::with_misplaced(given.people(), planned.total() + unplaced, misplaced + unplaced.abs())
    }
}
