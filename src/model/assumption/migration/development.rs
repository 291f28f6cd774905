//! The people of a known development, on top of any model's migrants.

use super::ledger::MigrationLedger;
use super::profile::by_profile;
use super::start::StepStart;
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::finding::Attempt;
use crate::model::grid::{BySexAge, Period};
use crate::model::migration::{Account, ByCohort, NetMigration};
use crate::model::scenario::{Development, Origin};

/// Keeps an empty area in the sharing.
const TRACE: f64 = 1e-9;

/// It balances in itself. Returns how many people it brought in `period`, if it has any then.
pub fn add_development(
    development: &Development,
    ground: Ground,
    period: Period,
    start: &dyn StepStart,
    people: &PerArea<Option<BySexAge>>,
    ledger: &mut MigrationLedger,
) -> Option<Attempt> {
    let Development { area, years, origin, .. } = *development;
    let wanted = development.people * f64::from(years.shared_years(period)) / years.length();
    if wanted == 0.0 {
        return None;
    }
    let areas = ground.areas();
    let mut arrivals = by_profile(&development.profile, ground.base.grid, wanted);
    let mut entry = Entry { areas, people, ledger };
    match origin {
        Origin::OutsideProject => {
            // Newcomers to a city are newcomers to its district too.
            let around = areas.lineage(area).filter(|&id| areas[id].partial).filter_map(|city| areas[city].parent);
            for whole in [area].into_iter().chain(around) {
                entry.book(&areas.leaves_in(whole), &arrivals, None, Account::add_from_abroad);
            }
        }
        // They leave the rest of the district, which is no area: it is the district less the city.
        Origin::RestOfParent if !areas.is_counted(area) => {
            entry.book(&areas.leaves_in(area), &arrivals, None, Account::add_arrivals);
        }
        Origin::RestOfParent => {
            let parent = areas.ancestors(area).find(|&id| areas[id].parts.len() > 1)?;
            let mut others = areas.leaves_in(parent);
            others.retain(|&leaf| !areas.holds(area, leaf));
            arrivals = entry.draw_from(&others, &arrivals, parent, start);
            entry.book(&areas.leaves_in(area), &arrivals, Some(parent), Account::add_arrivals);
        }
    }
    Some(Attempt::new(wanted, arrivals.total()))
}

struct Entry<'a> {
    areas: &'a Hierarchy,
    /// At the start of the step.
    people: &'a PerArea<Option<BySexAge>>,
    ledger: &'a mut MigrationLedger,
}

impl Entry<'_> {
    /// By the size of each cohort.
    fn shares(&self, leaves: &[AreaId], movers: &NetMigration) -> Vec<NetMigration> {
        let size = |&leaf: &AreaId| {
            let sizes = self.people[leaf].as_ref().map_or_else(|| ByCohort::zeros(movers.grid()), ByCohort::sizes);
            sizes.map(|people| people + TRACE)
        };
        let sizes: Vec<ByCohort> = leaves.iter().map(size).collect();
        let sum = sizes.iter().fold(ByCohort::zeros(movers.grid()), |sum, size| sum.plus(size));
        sizes.iter().map(|size| size.over(&sum).applied_to(movers)).collect()
    }

    fn book(
        &mut self,
        leaves: &[AreaId],
        movers: &NetMigration,
        inside: Option<AreaId>,
        add: fn(&mut Account, &NetMigration),
    ) {
        for (&leaf, own) in leaves.iter().zip(self.shares(leaves, movers)) {
            self.book_in(leaf, &own, inside, add);
        }
    }

    /// Areas above that are projected on their own, for a constraint, count them too, unless the move stays `inside`.
    fn book_in(
        &mut self,
        leaf: AreaId,
        movers: &NetMigration,
        inside: Option<AreaId>,
        add: fn(&mut Account, &NetMigration),
    ) {
        for id in self.areas.counted_in(leaf).take_while(|&id| Some(id) != inside) {
            if let Some(account) = &mut self.ledger.accounts[id] {
                add(account, movers);
            }
        }
    }

    /// Returns those who could be found.
    fn draw_from(
        &mut self,
        leaves: &[AreaId],
        wanted: &NetMigration,
        inside: AreaId,
        start: &dyn StepStart,
    ) -> NetMigration {
        let mut found = NetMigration::none(wanted.grid());
        for (&leaf, mut own) in leaves.iter().zip(self.shares(leaves, wanted)) {
            if let Some(shortage) = self.ledger.net(leaf).and_then(|net| start.shortage(leaf, &net.less(&own))) {
                own = shortage.per_person(&ByCohort::of(&own)).map(|lacking| (1.0 - lacking).max(0.0)).applied_to(&own);
            }
            self.book_in(leaf, &own, Some(inside), Account::add_departures);
            found = found.plus(&own);
        }
        found
    }
}
