//! The migration of all areas in one step. Models, caps and developments all write here.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};

use super::balance;
use super::free_ages::FreeAges;
use super::start::StepStart;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::assumption::scope::Scope;
use crate::model::finding::Attempt;
use crate::model::migration::{Account, Gross, NetMigration, StepPart};

/// Cuts change what others receive, and so their births and what those can supply. That dies away at once.
const SETTLING_ROUNDS: usize = 3;

pub struct MigrationLedger {
    /// Of the areas that are projected.
    pub accounts: PerArea<Option<Account>>,
    /// Totals that a scenario gave, beside what the areas could make of them.
    pub totals: BTreeMap<AreaId, Attempt>,
    /// Arrivals and departures that a scenario gave.
    pub given_turnover: BTreeMap<AreaId, f64>,
    /// Areas for which a scenario gave only a total, so that flows by age further up may still set their ages.
    pub free_ages: BTreeMap<AreaId, FreeAges>,
}

impl MigrationLedger {
    pub fn empty(ground: Ground) -> Self {
        Self {
            accounts: PerArea::new(ground.areas(), |_| None),
            totals: BTreeMap::new(),
            given_turnover: BTreeMap::new(),
            free_ages: BTreeMap::new(),
        }
    }

    /// For each area of a scope.
    pub fn enter(&mut self, scope: &Scope, account: impl Fn(AreaId) -> Option<Account> + Sync) {
        self.accounts.change_some_in_parallel(&scope.areas, |id, entry| *entry = account(id));
    }

    pub fn net(&self, id: AreaId) -> Option<NetMigration> {
        self.accounts[id].as_ref().map(|account| account.net().into_owned())
    }

    /// Uses up each account, with its gross flows. Those are none if the area's model knows only net moves.
    pub fn close<T: Send>(
        mut self,
        outcome: impl Fn(AreaId, &Account, Option<Gross>) -> Option<T> + Sync,
    ) -> PerArea<Option<T>> {
        self.accounts.map_mut(|account| account).map_in_parallel(|id, account| {
            let account = account.take()?;
            let given = self.given_turnover.get(&id).map(|&each_way| Gross::given(each_way, account.net().total()));
            outcome(id, &account, given.or_else(|| account.gross()))
        })
    }

    /// Nobody leaves who is not there, and whoever arrives from within the country left somewhere.
    pub fn settle(
        &mut self,
        ground: Ground,
        start: &dyn StepStart,
        parts: &[StepPart],
        needs_cap: impl Fn(AreaId, &Account) -> bool + Sync,
    ) {
        self.balance(ground, parts);
        let areas = ground.areas();
        // Balancing only ever makes a leaf's moves smaller, so most leaves need to be asked just once.
        let is_safe = PerArea::in_parallel(areas, |id| {
            let Some(account) = self.accounts[id].as_ref().filter(|account| needs_cap(id, account)) else {
                return true;
            };
            areas[id].is_leaf() && account.within_and_abroad().is_some_and(|moves| start.surely_supplies(id, moves))
        });
        for _ in 0..SETTLING_ROUNDS {
            let is_any_cut = AtomicBool::new(false);
            self.accounts.change_in_parallel(|id, account| {
                let Some(account) = account.as_mut().filter(|_| !is_safe[id]) else { return };
                if let Some(shortage) = start.shortage(id, &account.net()) {
                    account.cut_departures(&shortage);
                    is_any_cut.store(true, Ordering::Relaxed);
                }
            });
            if !is_any_cut.into_inner() {
                break;
            }
            self.balance(ground, parts);
        }
    }

    fn balance(&mut self, ground: Ground, parts: &[StepPart]) {
        if self.accounts.values().flatten().any(Account::has_counterpart) {
            for &part in parts {
                balance::leaves(ground, &mut self.accounts, part);
            }
            balance::wholes(ground, &mut self.accounts);
        }
    }
}
