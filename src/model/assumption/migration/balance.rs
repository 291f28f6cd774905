//! Making sure that whoever arrives from within the country left somewhere.

use std::collections::BTreeMap;

use super::origins::Origins;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::migration::{Account, ByCohort, NetMigration, StepPart};

type Accounts = PerArea<Option<Account>>;

/// Where a cohort's gains and losses within a country differ, the larger side gives way. No area gets more than its model asked.
pub fn leaves(ground: Ground, accounts: &mut Accounts, part: StepPart) {
    let areas = ground.areas();
    let origins = Origins::during(ground, part, |id| accounts[id].as_ref()?.net_within());
    if areas.roots().all(|root| origins.is_matched(root) && !areas[root].is_leaf()) {
        return;
    }
    let fetch =
        |_, account: &Option<Account>| account.iter().flat_map(Account::net_within).for_each(NetMigration::fetch);
    accounts.fetch_and_change(fetch, |id, account| {
        if let Some(account) = account.as_mut().filter(|_| areas[id].is_leaf()) {
            origins.take_back(ground, id, account, part);
        }
    });
}

/// Areas that are projected as wholes stand in for their leaves, so they must balance with each other and with the other leaves.
pub fn wholes(ground: Ground, accounts: &mut Accounts) {
    let areas = ground.areas();
    let is_whole = |id: &AreaId| ground.is_projected[*id] && !areas[*id].is_leaf() && areas.is_counted(*id);
    // By country, and by how many wholes they lie in.
    let mut layers: BTreeMap<(AreaId, usize), Vec<AreaId>> = BTreeMap::new();
    for id in areas.ids().filter(is_whole) {
        layers.entry((areas.root_of(id), areas.ancestors(id).filter(is_whole).count())).or_default().push(id);
    }
    for wholes in layers.values() {
        let net = |id: AreaId| Some(ByCohort::of(accounts[id].as_ref()?.net_within()?));
        let mut excess = ByCohort::zeros(ground.base.grid);
        let mut sizes = excess.clone();
        for &whole in wholes {
            // The leaves balance, so a whole must bring what its own leaves do.
            areas.leaves_in(whole).into_iter().filter_map(net).for_each(|of_leaf| excess.add_scaled(&of_leaf, -1.0));
            if let Some(own) = net(whole) {
                excess.add(&own);
                sizes.add(&own.map(f64::abs));
            }
        }
        let per_mover = excess.per_person(&sizes);
        let changes: Vec<(AreaId, ByCohort)> =
            wholes.iter().filter_map(|&id| Some((id, net(id)?.map(f64::abs).times(&per_mover)))).collect();
        for (id, change) in changes {
            accounts[id].iter_mut().for_each(|account| account.take_back(&change.migrants()));
        }
    }
}
