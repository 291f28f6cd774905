//! Moving people between the leaves of an area, so that its total stays what it would have been.

use crate::model::area::AreaId;
use crate::model::assumption::ground::Ground;
use crate::model::assumption::migration::ledger::MigrationLedger;
use crate::model::assumption::migration::start::StepStart;
use crate::model::grid::BySexAge;
use crate::model::migration::{Account, ByCohort, NetMigration};
use crate::model::numeric::{ratio, solve};

/// Keeps an empty area in the sharing.
pub const TRACE: f64 = 1e-9;

/// A step whose ledger is still open.
pub struct Books<'a> {
    pub ground: Ground<'a>,
    pub start: &'a dyn StepStart,
    pub ledger: &'a mut MigrationLedger,
}

impl Books<'_> {
    /// A leaf's people at the end of the step, with `more` migrants than the ledger has.
    pub fn end(&self, id: AreaId, more: Option<&NetMigration>) -> BySexAge {
        let net = self.ledger.net(id).map(|net| more.map_or_else(|| net.clone(), |more| net.plus(more)));
        net.and_then(|net| self.start.end(id, &net)).unwrap_or_else(|| BySexAge::zeros(self.ground.base.grid))
    }

    /// The same by cohort. The two that end in the open group share it as their survivors would.
    pub fn present(&self, id: AreaId) -> ByCohort {
        let end = self.end(id, None);
        let open = end.grid().groups() - 1;
        let at_risk = self.start.at_risk()[id].as_ref();
        ByCohort::from_fn(end.grid(), |sex, cohort| {
            let survivors = |cohort: usize| at_risk.map_or(0.0, |it| it.get(sex, cohort)) + TRACE;
            let share = if cohort < open { 1.0 } else { survivors(cohort) / (survivors(open) + survivors(open + 1)) };
            share * end[sex][cohort.min(open)]
        })
    }

    /// Areas above that are projected on their own, for a constraint, count them too.
    pub fn book(&mut self, leaf: AreaId, movers: &NetMigration, add: fn(&mut Account, &NetMigration)) {
        for id in self.ground.areas().counted_in(leaf) {
            self.ledger.accounts[id].iter_mut().for_each(|account| add(account, movers));
        }
    }

    /// Takes `gained` from the leaves by the size of their cohorts, and gives them what was lost. Returns what they could not supply.
    pub fn offset(
        &mut self,
        leaves: &[AreaId],
        gained: &NetMigration,
        add: fn(&mut Account, &NetMigration),
    ) -> NetMigration {
        let present: Vec<ByCohort> =
            leaves.iter().map(|&leaf| self.present(leaf).map(|people| people + TRACE)).collect();
        let all = present.iter().fold(ByCohort::zeros(gained.grid()), |sum, own| sum.plus(own));
        let found = ByCohort::of(gained).zip_with(&all, |wanted, all| if wanted > all { all / wanted } else { 1.0 });
        let found = found.applied_to(gained).scaled(f64::from(!leaves.is_empty()));
        for (&leaf, own) in leaves.iter().zip(&present) {
            self.book(leaf, &own.over(&all).applied_to(&found).scaled(-1.0), add);
        }
        gained.less(&found)
    }

    /// Moved people live and die at their new area's rates. Migration from outside to `free` leaves makes up for that.
    pub fn restore_total(&mut self, leaves: &[AreaId], free: &[AreaId], total: f64) {
        let excess = leaves.iter().map(|&leaf| self.end(leaf, None).total()).sum::<f64>() - total;
        let present: Vec<ByCohort> = free.iter().map(|&leaf| self.present(leaf)).collect();
        let people: f64 = present.iter().map(ByCohort::total).sum();
        let Some(needed) = ratio(excess.abs(), people).filter(|&share| share > 1e-12) else { return };
        let more = |own: &ByCohort, share: f64| own.scaled(share).as_late_movers();
        let of_free = |share: f64| {
            free.iter().zip(&present).map(|(&leaf, own)| self.end(leaf, Some(&more(own, share))).total()).sum()
        };
        let share = solve((-2.0 * needed).max(-1.0), 2.0 * needed, people - excess, of_free);
        for (&leaf, own) in free.iter().zip(&present) {
            self.book(leaf, &more(own, share), Account::add_from_abroad);
        }
    }
}
