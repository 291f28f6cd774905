//! The migration of all areas in one step. Models, caps and developments all write here.

use std::collections::BTreeMap;

use super::balance;
use super::borders::{self, BorderMoves};
use super::free_ages::FreeAges;
use super::start::StepStart;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::assumption::scope::Scope;
use crate::model::finding::Attempt;
use crate::model::migration::{Account, Gross, NetMigration, StepPart};

/// Cuts change what others receive, and so their births and what those can supply. That dies away at once.
const SETTLING_ROUNDS: usize = 3;

/// Whether an area has the people for its departures.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Supply {
    Unknown,
    /// Whatever happens in other areas.
    Safe,
    /// With the arrivals that it has so far.
    Enough,
    Cut,
}

pub struct MigrationLedger {
    /// Of the areas that are projected.
    pub accounts: PerArea<Option<Account>>,
    pub border_moves: BorderMoves,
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
            border_moves: BorderMoves::new(),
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
        self,
        start: &dyn StepStart,
        outcome: impl Fn(AreaId, &Account, Option<Gross>) -> Option<T> + Sync,
    ) -> PerArea<Option<T>> {
        let Self { mut accounts, given_turnover, .. } = self;
        let close = |id: AreaId, account: Account| {
            let given = given_turnover.get(&id).map(|&each_way| Gross::given(each_way, account.net().total()));
            outcome(id, &account, given.or_else(|| account.gross()))
        };
        let mut outcomes = accounts.map_mut(|_| None);
        accounts.map_mut(|account| account).zip(outcomes.map_mut(|outcome| outcome)).fetch_and_change(
            |id, (account, _)| fetch_for_step(start, id, account),
            |id, (account, outcome)| **outcome = account.take().and_then(|account| close(id, account)),
        );
        outcomes
    }

    /// Nobody leaves who is not there, and whoever arrives from within the country left somewhere.
    pub fn settle(
        &mut self,
        ground: Ground,
        start: &dyn StepStart,
        parts: &[StepPart],
        needs_cap: impl Fn(AreaId, &Account) -> bool + Sync,
    ) {
        borders::keep_matched(ground, &self.border_moves, &mut self.accounts);
        self.balance(ground, parts);
        let areas = ground.areas();
        // Balancing only ever makes a leaf's moves smaller, so most leaves need to be asked just once.
        let is_safe = |id: AreaId, account: &Account| {
            let surely_supplies = |moves| start.surely_supplies(id, moves);
            !needs_cap(id, account) || (areas[id].is_leaf() && account.within_and_abroad().is_some_and(surely_supplies))
        };
        let cut = |id: AreaId, account: &mut Option<Account>, before: Supply| {
            let Some(account) = account.as_mut().filter(|_| before != Supply::Safe) else { return Supply::Safe };
            if before == Supply::Unknown && is_safe(id, account) {
                return Supply::Safe;
            }
            let Some(shortage) = start.shortage(id, &account.net()) else { return Supply::Enough };
            account.cut_departures(&shortage);
            Supply::Cut
        };
        let mut supplies = PerArea::new(areas, |_| Supply::Unknown);
        for _ in 0..SETTLING_ROUNDS {
            self.accounts.map_mut(|account| account).zip(supplies.map_mut(|supply| supply)).fetch_and_change(
                |id, (account, supply)| {
                    if **supply != Supply::Safe && account.as_ref().is_some_and(|account| needs_cap(id, account)) {
                        fetch_for_step(start, id, account);
                    }
                },
                |id, (account, supply)| **supply = cut(id, account, **supply),
            );
            if !supplies.values().any(|&supply| supply == Supply::Cut) {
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

fn fetch_for_step(start: &dyn StepStart, id: AreaId, account: &Option<Account>) {
    if let Some(account) = account {
        account.fetch();
        start.fetch(id);
    }
}
