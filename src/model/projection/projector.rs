//! One population under one scenario, a step at a time.
//!
//! A step is drafted and then finished. Population groups are projectors side by side, each with inputs of its own,
//! and people change group between the two calls. No other type needs to know of groups.

use std::cell::OnceCell;

use super::aggregate::{Outcome, aggregate};
use super::constraint::Populations;
use super::ledger::Projection;
use super::step::{Step, advance};
use super::{between, constraint};
use crate::error::Result;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::migration::{AtRisk, MigrationPlan, Outlook, StepStart, add_development};
use crate::model::assumption::{Ground, Plan, RECOMMENDED, Scenario};
use crate::model::fertility::FertilityRates;
use crate::model::finding::Finding;
use crate::model::grid::{AgeGrid, BySexAge, Period, Timeline};
use crate::model::migration::{ByCohort, NetMigration};
use crate::model::mortality::{LifeTable, SurvivalRatios};

pub struct Projector<'a> {
    ground: Ground<'a>,
    scenario: &'a Scenario,
    vital_plans: VitalPlans<'a>,
    recommended_plans: VitalPlans<'a>,
    migration: MigrationPlan<'a>,
    /// At the start of the next step.
    people: Populations,
    projection: Projection,
}

/// A step whose outcome may still be changed.
pub struct Draft {
    /// What is added to these or taken from them is the ledger's `adjustment`.
    pub ends: Populations,
    period: Period,
    vitals: PerArea<Option<VitalRates>>,
    steps: PerArea<Option<Step>>,
}

struct VitalRates {
    table: LifeTable,
    survival: SurvivalRatios,
    fertility: FertilityRates,
}

struct VitalPlans<'a> {
    mortality: Plan<'a, LifeTable>,
    fertility: Plan<'a, FertilityRates>,
    grid: AgeGrid,
}

impl<'a> VitalPlans<'a> {
    fn new(ground: Ground<'a>, scenario: &'a Scenario, findings: &mut Vec<Finding>) -> Result<Self> {
        Ok(Self {
            mortality: Plan::new(ground, &scenario.mortality, |model, scope| model.prepare(scope, findings))?,
            fertility: Plan::new(ground, &scenario.fertility, |model, scope| model.prepare(scope))?,
            grid: ground.base.grid,
        })
    }

    fn rates(&self, id: AreaId, step: usize) -> VitalRates {
        let table = self.mortality.rates(id, step);
        VitalRates { survival: table.survival(self.grid), table, fertility: self.fertility.rates(id, step) }
    }
}

impl<'a> Projector<'a> {
    pub fn new(ground: Ground<'a>, scenario: &'a Scenario, findings: &mut Vec<Finding>) -> Result<Self> {
        let areas = ground.areas();
        for constraint in &scenario.constraints {
            constraint.check(areas)?;
        }
        let dates = ground.timeline().steps().count() + 1;
        let mut projector = Self {
            ground,
            scenario,
            vital_plans: VitalPlans::new(ground, scenario, findings)?,
            recommended_plans: VitalPlans::new(ground, &RECOMMENDED, findings)?,
            migration: MigrationPlan::new(ground, &scenario.migration)?,
            people: ground.each_projected(|id| ground.base.areas[id].population.clone()),
            projection: PerArea::new(areas, |_| Vec::with_capacity(dates)),
        };
        let at_base = |id: AreaId| Outcome::at_base(&ground.base.areas[id], &ground.timeline());
        projector.record(PerArea::in_parallel(areas, |id| areas[id].is_leaf().then(|| at_base(id))));
        Ok(projector)
    }

    /// Births, deaths and migration.
    pub fn draft(&self, step: usize, period: Period) -> Draft {
        let areas = self.ground.areas();
        let vitals = self.ground.each_projected(|id| self.vital_plans.rates(id, step));
        let start =
            Start { projector: self, step, vitals: &vitals, at_risk: OnceCell::new(), outlooks: OnceCell::new() };
        let mut migrants = self.migration.migrants(&start);
        for development in &self.scenario.developments {
            add_development(development, self.ground, period, &self.people, &mut migrants);
        }
        let steps = PerArea::in_parallel(areas, |id| {
            Some(self.step(self.people[id].as_ref()?, vitals[id].as_ref()?, migrants[id].as_ref()?))
        });
        let ends = PerArea::new(areas, |id| steps[id].as_ref().map(|step| step.population.clone()));
        Draft { ends, period, vitals, steps }
    }

    /// Applies the constraints, and enters the step in the ledger.
    pub fn finish(&mut self, draft: Draft) {
        let Draft { mut ends, period, vitals, steps } = draft;
        let areas = self.ground.areas();
        constraint::apply(&self.scenario.constraints, areas, period.last + 1, &mut ends);
        self.keep_cities_within(&mut ends);
        let outcome = |id: AreaId| {
            let VitalRates { fertility, table, .. } = vitals[id].as_ref()?;
            Some(Outcome::of_step(self.people[id].as_ref()?, ends[id].clone()?, steps[id].as_ref()?, fertility, table))
        };
        self.record(PerArea::in_parallel(areas, |id| areas[id].is_leaf().then(|| outcome(id)).flatten()));
        self.people = ends;
    }

    /// At the dates that the timeline reports.
    pub fn into_projection(mut self) -> Projection {
        let Timeline { step, reported_step, .. } = self.ground.timeline();
        if reported_step < step {
            for id in self.ground.areas().ids() {
                self.projection[id] = between::every_year(&self.projection[id], step);
            }
        }
        self.projection
    }

    fn step(&self, start: &BySexAge, rates: &VitalRates, migrants: &NetMigration) -> Step {
        advance(start, &rates.survival, &rates.fertility, migrants, self.ground.inputs.male_share_of_births)
    }

    fn record(&mut self, leaves: PerArea<Option<Outcome>>) {
        let areas = self.ground.areas();
        for (id, outcome) in areas.ids().zip(aggregate(areas, self.ground.base.grid, leaves)) {
            self.projection[id].extend(outcome.map(|outcome| outcome.state));
        }
    }

    /// Under the recommended migration, a partial area never exceeds its parent.
    fn keep_cities_within(&self, people: &mut Populations) {
        let areas = self.ground.areas();
        for id in areas.leaves().filter(|&id| areas[id].partial && self.scenario.migration.of(areas, id).is_recommended)
        {
            let leaves = areas[id].parent.map(|parent| areas.leaves_in(parent)).unwrap_or_default();
            let parent = BySexAge::sum(self.ground.base.grid, leaves.into_iter().flat_map(|leaf| &people[leaf]));
            people[id] = people[id].as_ref().map(|own| constraint::within(own, &parent));
        }
    }
}

struct Start<'a> {
    projector: &'a Projector<'a>,
    step: usize,
    vitals: &'a PerArea<Option<VitalRates>>,
    at_risk: OnceCell<AtRisk>,
    outlooks: OnceCell<PerArea<Option<Outlook>>>,
}

impl StepStart for Start<'_> {
    fn step(&self) -> usize {
        self.step
    }

    fn at_risk(&self) -> &AtRisk {
        let Self { projector, vitals, .. } = *self;
        let survivors = |id| Some(ByCohort::survivors(projector.people[id].as_ref()?, &vitals[id].as_ref()?.survival));
        self.at_risk.get_or_init(|| PerArea::in_parallel(projector.ground.areas(), survivors))
    }

    fn outlooks(&self) -> &PerArea<Option<Outlook>> {
        let Self { projector, step, vitals, .. } = *self;
        let areas = projector.ground.areas();
        let outlook = |id: AreaId| {
            let start = projector.people[id].as_ref()?;
            let Scenario { mortality, fertility, .. } = projector.scenario;
            let has_recommended = mortality.of(areas, id).is_recommended && fertility.of(areas, id).is_recommended;
            let recommended = (!has_recommended).then(|| projector.recommended_plans.rates(id, step));
            let rates = recommended.as_ref().or(vitals[id].as_ref())?;
            let closed = projector.step(start, rates, &NetMigration::none(start.grid()));
            Some(Outlook { people: start.total(), natural_change: closed.births - closed.deaths })
        };
        self.outlooks.get_or_init(|| PerArea::in_parallel(areas, outlook))
    }
}
