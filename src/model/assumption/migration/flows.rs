//! `flows`: migrants given outright, by sex, age and year, for an area or for one above it.

use std::collections::{BTreeMap, BTreeSet};

use super::given::{Given, GivenNet, MOST_SCALING, given_by_step, model_ages};
use super::model::{MigrationModel, MigrationPath};
use super::origins::window_moves_within;
use super::others::{Linkage, Others};
use super::shortages::hand_on_shortages;
use super::start::StepStart;
use crate::error::{Location, Result};
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::scope::Scope;
use crate::model::evidence::Observations;
use crate::model::finding::{Attempt, Finding};
use crate::model::migration::{Account, ByCohort, NetMigration, with_total};
use crate::model::numeric::ratio;
use crate::model::scenario::Difference;

/// An empty area has this weight, so that it can still be given migrants.
const TRACE: f64 = 1e-9;

#[derive(Debug)]
pub struct GivenFlows {
    pub table: Observations,
    pub difference: Difference,
    /// Where the scenario sets it.
    pub location: Location,
}

/// An area with rows, and who brings in its flows.
struct Anchor {
    id: AreaId,
    by_step: Vec<Given>,
    /// Those of the nearest area above whose rows have ages.
    above: Option<Vec<Given>>,
    /// The leaves that share the flows. Those outside the area that the model was set for only stand in for their share.
    sharers: Vec<AreaId>,
    /// Leaves whose migration is settled otherwise: by another model, or by rows further down.
    settled: Vec<AreaId>,
    /// Cities, which get a share like a leaf's and are in no sum.
    followers: Vec<AreaId>,
}

impl MigrationModel for GivenFlows {
    fn prepare<'a>(
        &'a self,
        scope: &Scope<'a>,
        others: &Others,
        findings: &mut Vec<Finding>,
    ) -> Result<MigrationPath<'a>> {
        let anchors = self.anchors(scope, findings)?;
        let within = window_moves_within(scope, others);
        Ok(Box::new(move |scope, start, ledger| {
            let areas = scope.ground.areas();
            let left = self.difference.left_after(scope.elapsed_in(start.step()));
            let mut nets = PerArea::new(areas, |id| ledger.net(id));
            for anchor in &anchors {
                let attempt = anchor.share_out(scope, start, left, &mut nets);
                if areas.holds(scope.declared_for, anchor.id) {
                    ledger.totals.insert(anchor.id, attempt);
                }
                if let Some(each_way) = anchor.by_step[start.step()].each_way.filter(|_| scope.holds(anchor.id)) {
                    ledger.given_turnover.insert(anchor.id, each_way);
                }
            }
            for &id in &scope.areas {
                let net = sum_of(scope, &areas.leaves_in(id), &nets);
                match &mut ledger.accounts[id] {
                    Some(account) => account.set_net(net),
                    None => ledger.accounts[id] = Some(account_of(net, within[id].as_ref())),
                }
            }
        }))
    }

    fn has_dated_figures(&self) -> bool {
        true
    }

    fn linkage(&self) -> Linkage {
        Linkage::MeetsTotals
    }
}

/// Of the net migrants, no more come from within the country than did in the window.
fn account_of(net: NetMigration, within_in_window: Option<&NetMigration>) -> Account {
    let Some(before) = within_in_window else { return Account::from_outside(net) };
    let share = |before: f64, now: f64| if now == 0.0 { 0.0 } else { (before / now).clamp(0.0, 1.0) };
    let within = ByCohort::of(before).zip_with(&ByCohort::of(&net), share).applied_to(&net);
    Account::of_net(&within, net.less(&within))
}

fn sum_of(scope: &Scope, ids: &[AreaId], nets: &PerArea<Option<NetMigration>>) -> NetMigration {
    ids.iter().flat_map(|&id| &nets[id]).fold(NetMigration::none(scope.ground.base.grid), |sum, net| sum.plus(net))
}

impl GivenFlows {
    /// From the bottom up.
    fn anchors(&self, scope: &Scope, findings: &mut Vec<Finding>) -> Result<Vec<Anchor>> {
        let ground = scope.ground;
        let areas = ground.areas();
        let nearest = |id: AreaId| ground.nearest_with_rows(&self.table, id).map_err(|error| error.at(&self.location));
        let mut ids = BTreeSet::new();
        let mut followers: BTreeMap<AreaId, Vec<AreaId>> = BTreeMap::new();
        for &id in scope.areas.iter().filter(|&&id| areas[id].is_leaf()) {
            let anchor = nearest(id)?;
            ids.insert(anchor);
            if areas.counted_in(id).all(|above| above != anchor) {
                followers.entry(anchor).or_default().push(id);
            }
            // Totals further up are checked, even where rows below leave them nothing to share.
            let above = areas.counted_in(id).filter(|&above| areas.holds(scope.declared_for, above));
            ids.extend(above.filter(|&above| !self.table.of(above).is_empty()));
        }
        let stand_ins =
            ids.iter().flat_map(|&id| areas.leaves_in(id)).filter(|&leaf| !areas.holds(scope.declared_for, leaf));
        ids.extend(stand_ins.filter_map(|leaf| nearest(leaf).ok()).collect::<Vec<_>>());
        findings.extend(scope.unused_rows(&self.table, |id| ids.contains(&id)));
        findings.extend(ground.rows_outside_horizon(&self.table));

        let anchor = |&id: &AreaId| {
            let shares = |&leaf: &AreaId| {
                nearest(leaf).is_ok_and(|nearest| nearest == id)
                    && (scope.holds(leaf) || !areas.holds(scope.declared_for, leaf))
            };
            let (sharers, settled) = areas.leaves_in(id).into_iter().partition(shares);
            let followers = followers.remove(&id).unwrap_or_default();
            let with_ages =
                areas.ancestors(id).find(|&above| self.table.of(above).iter().any(|it| it.breakdown.has_ages()));
            let above = with_ages.map(|above| given_by_step(ground, &self.table, above)).transpose()?;
            Ok(Anchor { id, above, by_step: given_by_step(ground, &self.table, id)?, sharers, settled, followers })
        };
        ids.iter().rev().map(anchor).collect()
    }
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

    /// Each area keeps what is `left` of its base migration, and takes a share by size of what the flows then still need.
    fn share_out(
        &self,
        scope: &Scope,
        start: &dyn StepStart,
        left: f64,
        nets: &mut PerArea<Option<NetMigration>>,
    ) -> Attempt {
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
        let planned = sum_of(scope, &self.sharers, nets).total() + sum_of(scope, &self.settled, nets).total();
        Attempt::new(given.people(), planned + unplaced)
    }
}
