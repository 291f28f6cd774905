//! Which part of the areas' net migrants has no counterpart in the rest of the country.
//!
//! In each cohort, what some areas lose is what others gain. Only the excess of the larger side is left over, and it is
//! booked on the areas of that side. So an area that neither gains nor loses has no part in it.

use std::collections::BTreeMap;

use super::national::national_sums_by;
use super::others::Others;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::assumption::scope::Scope;
use crate::model::migration::{Account, ByCohort, CohortView, NetMigration, StepPart, Values};

pub struct Origins {
    /// By top area.
    nations: BTreeMap<AreaId, Excess>,
}

/// The shares of each cohort's gains and losses that are left over. One of the two is zero.
struct Excess {
    of_gains: ByCohort,
    of_losses: ByCohort,
}

impl Origins {
    pub fn of<'n>(ground: Ground, net_of: impl Fn(AreaId) -> Option<CohortView<'n>> + Sync) -> Self {
        let sums = national_sums_by(ground, |id, [all_nets, all_gains]| {
            if let Some(net) = net_of(id) {
                all_nets.add(&net);
                all_gains.change_with(&net, |sum, net| sum + net.max(0.0));
            }
        });
        Self::of_sums(ground, sums)
    }

    /// Of those who move in one part of the step.
    pub fn during<'n>(
        ground: Ground,
        part: StepPart,
        net_of: impl Fn(AreaId) -> Option<&'n NetMigration> + Sync,
    ) -> Self {
        let sums = national_sums_by(ground, |id, [all_nets, all_gains]| {
            ground.areas().soon_after(id).and_then(&net_of).into_iter().for_each(NetMigration::fetch);
            if let Some(net) = net_of(id) {
                all_nets.add_during(net, part, |net| net);
                all_gains.add_during(net, part, |net| net.max(0.0));
            }
        });
        Self::of_sums(ground, sums)
    }

    /// From each country's net migrants and gains.
    fn of_sums(ground: Ground, sums: BTreeMap<AreaId, [ByCohort; 2]>) -> Self {
        let excess = |(root, [net, gains]): (AreaId, [ByCohort; 2])| {
            let people = ground.base.areas[root].population.total();
            let share = |excess: ByCohort, all: &ByCohort| excess.per_person(&all.without_noise(people));
            (root, Excess { of_gains: share(net.gains(), &gains), of_losses: share(net.losses(), &gains.less(&net)) })
        };
        Self { nations: sums.into_iter().map(excess).collect() }
    }

    /// Whether no more is left over in a country than rounding explains.
    pub fn is_matched(&self, root: AreaId) -> bool {
        const ROUNDING: f64 = 1e-12;
        let Excess { of_gains, of_losses } = &self.nations[&root];
        of_gains.total() + of_losses.total() < ROUNDING
    }

    /// Takes back the area's moves within the country that are [unmatched](Self::unmatched).
    pub fn take_back(&self, ground: Ground, id: AreaId, account: &mut Account, part: StepPart) {
        let Excess { of_gains, of_losses } = &self.nations[&ground.areas().root_of(id)];
        if ground.areas().is_root(id) {
            let all = of_gains.map(|_| 1.0);
            account.take_back_shares(part, &all, &all);
        } else {
            account.take_back_shares(part, of_gains, of_losses);
        }
    }

    /// The share of each of an area's cohorts.
    pub fn unmatched(&self, ground: Ground, id: AreaId, net: &ByCohort<impl Values>) -> ByCohort {
        if ground.areas().is_root(id) {
            return net.map(|_| 1.0);
        }
        let Excess { of_gains, of_losses } = &self.nations[&ground.areas().root_of(id)];
        net.choose(of_gains, of_losses)
    }
}

/// Each area's net migrants of the window that moved within the country. None unless its country is one exchange.
pub fn window_moves_within(scope: &Scope, others: &Others) -> PerArea<Option<NetMigration>> {
    let ground = scope.ground;
    let is_linked = |id: AreaId| others.is_one_exchange[&ground.areas().root_of(id)];
    let mut within = PerArea::new(ground.areas(), |_| None);
    if !scope.areas.iter().copied().any(is_linked) {
        return within;
    }
    for &part in others.step_parts {
        let in_part = ground.each_projected(|id| scope.base_rates(id).migration.during(part));
        let origins = Origins::during(ground, part, |id| in_part[id].as_ref());
        for &id in scope.areas.iter().filter(|&&id| is_linked(id)) {
            let Some(net) = &in_part[id] else { continue };
            let matched = origins.unmatched(ground, id, &ByCohort::of(net)).map(|share| 1.0 - share).applied_to(net);
            within[id] =
                Some(within[id].take().map_or_else(|| matched.clone(), |earlier: NetMigration| earlier.plus(&matched)));
        }
    }
    within
}
