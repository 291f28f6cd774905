//! The people and rates with which a step starts.

use std::sync::OnceLock;

use super::shortcuts;
use super::step::{Step, advance_noting_cuts};
use super::vital_plans::{VitalPlans, VitalRates};
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::migration::{AtRisk, MigrationLedger, Outlook, StepStart};
use crate::model::assumption::{Ground, Scenario};
use crate::model::grid::{BySexAge, Sex};
use crate::model::migration::{Account, ByCohort, CohortRow, NetMigration};

/// Of the areas that are projected.
pub type Populations = PerArea<Option<BySexAge>>;

#[derive(Clone, Copy)]
pub struct Conditions<'a> {
    pub ground: Ground<'a>,
    pub scenario: &'a Scenario,
    pub step: usize,
    pub vitals: &'a PerArea<Option<VitalRates>>,
    pub recommended_plans: &'a VitalPlans<'a>,
}

pub struct Start<'a> {
    conditions: Conditions<'a>,
    people: &'a Populations,
    without_developments: Option<&'a Start<'a>>,
    at_risk: OnceLock<AtRisk>,
}

impl<'a> Start<'a> {
    pub fn new(conditions: Conditions<'a>, people: &'a Populations, without_developments: Option<&'a Self>) -> Self {
        Self { conditions, people, without_developments, at_risk: OnceLock::new() }
    }

    /// The area's step, with the migrants of its account.
    pub fn step_with(&self, id: AreaId, account: &Account) -> Option<Step> {
        let mut step = self.advance(id, &account.net(), |_, _, _| {})?;
        step.outflow_cut += account.cut;
        Some(step)
    }

    fn advance(&self, id: AreaId, migrants: &NetMigration, on_cut: impl FnMut(Sex, usize, f64)) -> Option<Step> {
        let male_share = self.conditions.ground.inputs.male_share_of_births;
        let (people, VitalRates { survival, fertility, .. }) = self.people_and_rates(id)?;
        Some(advance_noting_cuts(people, survival, fertility, migrants, male_share, on_cut))
    }

    fn people_and_rates(&self, id: AreaId) -> Option<(&'a BySexAge, &'a VitalRates)> {
        self.people[id].as_ref().zip(self.conditions.vitals[id].as_ref())
    }

    /// Of all leaves in the area. None unless any has institutions that are held.
    fn turnover_of_institutions(&self, id: AreaId) -> Option<NetMigration> {
        let Conditions { ground, vitals, .. } = self.conditions;
        let institutions = ground.base.planning.institutions.as_ref()?;
        let survival = &vitals[id].as_ref()?.survival;
        let of_leaves =
            ground.areas().leaves_in(id).into_iter().filter_map(|leaf| institutions.turnover(leaf, survival));
        of_leaves.reduce(|sum, turnover| sum.plus(&turnover))
    }

    /// On top of any model's migrants.
    pub fn hold_institutions(&self, ledger: &mut MigrationLedger) {
        for id in self.conditions.ground.projected() {
            if let (Some(turnover), Some(account)) = (self.turnover_of_institutions(id), &mut ledger.accounts[id]) {
                account.add_from_abroad(&turnover);
            }
        }
    }
}

impl Drop for Start<'_> {
    fn drop(&mut self) {
        self.at_risk.take().into_iter().for_each(PerArea::drop_in_parallel);
    }
}

/// Not `get_or_init`: a thread that waits there for parallel work may be handed a task that asks for the same value.
fn once<T>(cell: &OnceLock<T>, make: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = make();
        cell.get_or_init(|| value)
    })
}

impl StepStart for Start<'_> {
    fn step(&self) -> usize {
        self.conditions.step
    }

    fn fetch(&self, id: AreaId) {
        if let Some((people, VitalRates { survival, fertility, .. })) = self.people_and_rates(id) {
            people.fetch();
            survival.fetch();
            fertility.0.fetch();
        }
    }

    fn at_risk(&self) -> &AtRisk {
        let Conditions { ground, vitals, .. } = self.conditions;
        let survivors = |id| Some(ByCohort::survivors(self.people[id].as_ref()?, &vitals[id].as_ref()?.survival));
        once(&self.at_risk, || PerArea::in_parallel(ground.areas(), survivors))
    }

    fn write_at_risk(&self, id: AreaId, at_risk: &mut CohortRow) {
        let next = self.conditions.ground.areas().soon_after(id);
        if let Some((people, rates)) = next.and_then(|next| self.people_and_rates(next)) {
            people.fetch();
            rates.survival.ageing.fetch();
        }
        if let Some((people, rates)) = self.people_and_rates(id) {
            at_risk.set_to_survivors(people, &rates.survival);
        }
    }

    fn outlook(&self, id: AreaId) -> Option<Outlook> {
        let Conditions { ground, scenario, step, vitals, recommended_plans } = self.conditions;
        let people = self.people[id].as_ref()?.total();
        let (own, male_share) = (vitals[id].as_ref()?, ground.inputs.male_share_of_births);
        let needs =
            |is_recommended: bool| !(is_recommended && ground.base.groups.is_empty() && scenario.shifts.are_none());
        let needs_fertility = needs(scenario.fertility.of(ground.areas(), id).is_recommended);
        match ground.areas().soon_after(id) {
            Some(next) if needs_fertility => recommended_plans.fertility.base_rates(next).fertility.0.fetch(),
            Some(next) => vitals[next].iter().for_each(|rates| rates.fertility.0.fetch()),
            None => {}
        }
        let survival = needs(scenario.mortality.of(ground.areas(), id).is_recommended)
            .then(|| recommended_plans.mortality.rates(id, step).survival(ground.base.grid));
        let fertility = needs_fertility.then(|| recommended_plans.fertility.rates(id, step));
        let natural_change = shortcuts::natural_change(
            self.people[id].as_ref()?,
            survival.as_ref().unwrap_or(&own.survival),
            fertility.as_ref().unwrap_or(&own.fertility),
            male_share,
        );
        let replaced = self.turnover_of_institutions(id).map_or(0.0, |turnover| turnover.total());
        Some(Outlook { people, natural_change: natural_change + replaced })
    }

    fn shortage(&self, id: AreaId, migrants: &NetMigration) -> Option<ByCohort> {
        let mut shortage = None;
        self.advance(id, migrants, |sex, cohort, cut| {
            shortage.get_or_insert_with(|| ByCohort::zeros(migrants.grid())).set(sex, cohort, cut);
        });
        shortage
    }

    fn surely_supplies(&self, id: AreaId, migrants: [&NetMigration; 2]) -> bool {
        let male_share = self.conditions.ground.inputs.male_share_of_births;
        let start = self.people_and_rates(id);
        start.is_some_and(|(people, rates)| shortcuts::surely_supplies(people, rates, migrants, male_share))
    }

    fn end(&self, id: AreaId, migrants: &NetMigration) -> Option<BySexAge> {
        Some(self.advance(id, migrants, |_, _, _| {})?.population)
    }

    fn without_developments(&self) -> &dyn StepStart {
        self.without_developments.unwrap_or(self)
    }
}
