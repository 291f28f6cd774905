//! The migration of all projected areas, whichever model each of them has.

use std::sync::Arc;

use super::led::PreparedPlans;
use super::ledger::MigrationLedger;
use super::model::{MigrationModel, MigrationPath};
use super::others::{Linkage, Others};
use super::start::StepStart;
use crate::error::Result;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::assumption::scope::Scope;
use crate::model::finding::{Attempt, Finding};
use crate::model::migration::{Sides, StepPart};
use crate::model::scenario::{Assumption, ByArea};

pub struct MigrationPlan<'a> {
    ground: Ground<'a>,
    others: Others,
    /// Those that meet totals come last, from the bottom up.
    parts: Vec<Part<'a>>,
    pub led: PreparedPlans<'a>,
}

struct Part<'a> {
    scope: Scope<'a>,
    path: MigrationPath<'a>,
    meets_totals: bool,
}

impl<'a> MigrationPlan<'a> {
    pub fn new(
        ground: Ground<'a>,
        assumptions: &'a ByArea<Assumption<Arc<dyn MigrationModel>>>,
        findings: &mut Vec<Finding>,
    ) -> Result<Self> {
        let areas = ground.areas();
        let linkages = PerArea::new(areas, |id| assumptions.of(areas, id).model.linkage());
        // Net counts do not tell moves abroad from others, unless there are none or another area's model does.
        let is_one_exchange = |root: AreaId| {
            let has_exchange = areas.leaves_in(root).into_iter().any(|leaf| linkages[leaf] == Linkage::Exchange);
            (root, has_exchange || ground.base.is_closed(areas, root, StepPart::Whole))
        };
        let by_age = &[StepPart::Early, StepPart::Late];
        let match_by_age = linkages.values().all(|&linkage| linkage != Linkage::Exchange)
            && areas.roots().all(|root| by_age.iter().all(|&part| ground.base.is_closed(areas, root, part)));
        let step_parts: &[StepPart] = if match_by_age { by_age } else { &[StepPart::Whole] };
        let others = Others { is_one_exchange: areas.roots().map(is_one_exchange).collect(), linkages, step_parts };
        let mut parts = Vec::new();
        let mut led = PreparedPlans::default();
        for (scope, model) in Scope::all(ground, assumptions) {
            let path = model.prepare(&scope, &others, findings)?;
            model.plan().map(|plan| led.add(plan, &scope, findings)).transpose()?;
            parts.push(Part { scope, path, meets_totals: model.linkage() == Linkage::MeetsTotals });
        }
        parts.sort_by_key(|part| (part.meets_totals, std::cmp::Reverse(part.scope.declared_for)));
        Ok(Self { ground, others, parts, led })
    }

    /// The areas that got much less than their model asked for, since no other area sent or took those people.
    pub fn scaled_back(&self, ledger: &MigrationLedger) -> Vec<(AreaId, Attempt)> {
        const NOTABLE_SHARE: f64 = 0.25;
        let attempt = |id: AreaId| {
            let account = ledger.accounts[id].as_ref().filter(|_| self.others.linkages[id] != Linkage::MeetsTotals)?;
            let Sides { gains, losses } = account.taken_back_beyond(NOTABLE_SHARE)?;
            let reached = account.net().total();
            Some((id, Attempt::with_misplaced(reached + gains - losses, reached, gains + losses)))
        };
        self.ground.areas().leaves().filter_map(attempt).collect()
    }

    /// Capped and balanced.
    pub fn ledger(&self, start: &dyn StepStart) -> MigrationLedger {
        let mut ledger = MigrationLedger::empty(self.ground);
        for Part { scope, path, .. } in &self.parts {
            path(scope, start, &mut ledger);
        }
        // A cut that no other area feels can be left to the step itself.
        let has_totals = self.parts.iter().any(|part| part.meets_totals);
        ledger.settle(self.ground, start, self.others.step_parts, |id, account| {
            self.others.linkages[id] != Linkage::MeetsTotals && (has_totals || account.has_counterpart())
        });
        // They now change only what comes from abroad, which leaves the balance whole.
        for Part { scope, path, .. } in self.parts.iter().filter(|part| part.meets_totals) {
            path(scope, start, &mut ledger);
        }
        ledger
    }
}
