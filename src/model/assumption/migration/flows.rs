//! `flows`: migrants given outright, by sex, age and year, for an area or for one above it.

use std::collections::{BTreeMap, BTreeSet};

use super::anchor::{Anchor, sum_of};
use super::given::given_by_step;
use super::model::{MigrationModel, MigrationPath};
use super::origins::window_moves_within;
use super::others::{Linkage, Others};
use crate::error::{Location, Result};
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::scope::Scope;
use crate::model::evidence::Observations;
use crate::model::finding::Finding;
use crate::model::migration::{Account, ByCohort, NetMigration};
use crate::model::scenario::Difference;

#[derive(Debug)]
pub struct GivenFlows {
    pub table: Observations,
    pub difference: Difference,
    /// Where the scenario sets it.
    pub location: Location,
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
                anchor.hand_down_ages(scope, start.step(), ledger, &mut nets);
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
