//! One population under one scenario, a step at a time.
//!
//! A step is drafted and then finished. Population groups are projectors side by side, each with inputs of its own,
//! and people change group between the two calls. No other type needs to know of groups.

use std::collections::BTreeSet;

use super::aggregate::{Outcome, aggregate};
use super::constraint::{Bindings, Demanded};
use super::ledger::{Projection, RateSummary};
use super::start::{Conditions, Populations, Start};
use super::step::Step;
use super::vital_plans::{VitalPlans, VitalRates};
use super::{between, cities, constraint};
use crate::error::Result;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::migration::{MigrationPlan, add_development};
use crate::model::assumption::{Ground, RECOMMENDED, Scenario};
use crate::model::estimate::Rates;
use crate::model::finding::{Demand, Finding};
use crate::model::grid::{Period, Timeline, Year};
use crate::model::migration::Gross;

pub struct Projector<'a> {
    ground: Ground<'a>,
    scenario: &'a Scenario,
    vital_plans: VitalPlans<'a>,
    recommended_plans: VitalPlans<'a>,
    migration: MigrationPlan<'a>,
    /// At the start of the next step.
    people: Populations,
    /// The same, had the scenario no developments. None if it has none.
    undeveloped: Option<Populations>,
    /// What has been reported as giving way, which is said once.
    given_way: BTreeSet<(AreaId, Demand)>,
    projection: Projection,
}

/// A step whose outcome may still be changed.
pub struct Draft {
    /// What is added to these or taken from them is the ledger's `adjustment`.
    pub ends: Populations,
    period: Period,
    vitals: PerArea<Option<VitalRates>>,
    steps: PerArea<Option<Step>>,
    undeveloped_steps: Option<PerArea<Option<Step>>>,
    gross: PerArea<Option<Gross>>,
    attempts: Vec<Demanded>,
}

impl<'a> Projector<'a> {
    pub fn new(ground: Ground<'a>, scenario: &'a Scenario, findings: &mut Vec<Finding>) -> Result<Self> {
        let areas = ground.areas();
        for constraint in &scenario.constraints {
            constraint.check(areas)?;
            findings.extend(constraint::rows_off_step(constraint, areas, &ground.timeline()));
        }
        let dates = ground.timeline().steps().count() + 1;
        let people = ground.each_projected(|id| ground.base.areas[id].population.clone());
        let mut projector = Self {
            ground,
            scenario,
            vital_plans: VitalPlans::new(ground, scenario, findings)?,
            recommended_plans: VitalPlans::new(ground, &RECOMMENDED, findings)?,
            migration: MigrationPlan::new(ground, &scenario.migration, findings)?,
            undeveloped: (!scenario.developments.is_empty()).then(|| people.clone()),
            people,
            given_way: BTreeSet::new(),
            projection: PerArea::new(areas, |_| Vec::with_capacity(dates)),
        };
        projector.record_base();
        Ok(projector)
    }

    /// Births, deaths and migration.
    pub fn draft(&self, step: usize, period: Period) -> Draft {
        let Self { ground, scenario, ref recommended_plans, .. } = *self;
        let areas = ground.areas();
        let vitals = ground.each_projected(|id| self.vital_plans.rates(id, step));
        let conditions = Conditions { ground, scenario, step, vitals: &vitals, recommended_plans };
        let undeveloped = self.undeveloped.as_ref().map(|people| Start::new(conditions, people, None));
        let start = Start::new(conditions, &self.people, undeveloped.as_ref());

        let mut ledger = self.migration.ledger(&start);
        let undeveloped_steps = undeveloped.as_ref().map(|start| start.steps(&ledger));
        let mut attempts: Vec<Demanded> =
            ledger.totals.iter().map(|(&area, &attempt)| Demanded { area, demand: Demand::Flows, attempt }).collect();
        let scaled_back = self.migration.scaled_back(&ledger).into_iter();
        attempts.extend(scaled_back.map(|(area, attempt)| Demanded { area, demand: Demand::Migration, attempt }));
        for development in &scenario.developments {
            let attempt = add_development(development, ground, period, &start, &self.people, &mut ledger);
            attempts.extend(attempt.map(|attempt| Demanded {
                area: development.area,
                demand: Demand::Development,
                attempt,
            }));
        }
        let steps = start.steps(&ledger);
        let ends = PerArea::in_parallel(areas, |id| steps[id].as_ref().map(|step| step.population.clone()));
        let gross = PerArea::in_parallel(areas, |id| ledger.gross(id));
        Draft { ends, period, vitals, steps, undeveloped_steps, gross, attempts }
    }

    /// Applies the constraints, and enters the step in the ledger.
    pub fn finish(&mut self, draft: Draft, findings: &mut Vec<Finding>) {
        let Draft { mut ends, period, vitals, steps, undeveloped_steps, gross, mut attempts } = draft;
        let areas = self.ground.areas();
        let date = period.last + 1;
        let bindings = Bindings::at(date, &self.scenario.constraints, areas, &ends);
        bindings.meet(&mut ends);
        let held_back = cities::keep_within(self.ground, |id| bindings.binds(id), &mut ends);
        attempts.extend(bindings.attempts(&ends));
        self.report(&attempts, date, findings);

        let outcome = |id: AreaId| {
            let VitalRates { fertility, table, .. } = vitals[id].as_ref()?;
            let mut outcome =
                Outcome::of_step(self.people[id].as_ref()?, ends[id].clone()?, steps[id].as_ref()?, fertility, table);
            outcome.state.ledger.held_back = held_back[id];
            outcome.state.gross = gross[id];
            Some(outcome)
        };
        self.record(PerArea::in_parallel(areas, |id| areas[id].is_leaf().then(|| outcome(id)).flatten()));
        // What was added to the step or taken from it holds without the developments too.
        self.undeveloped = undeveloped_steps.map(|undeveloped| {
            PerArea::new(areas, |id| {
                let mut people = undeveloped[id].as_ref()?.population.clone();
                people.add(ends[id].as_ref()?);
                Some(people.zip_with(&steps[id].as_ref()?.population, |sum, drafted| (sum - drafted).max(0.0)))
            })
        });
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

    fn report(&mut self, attempts: &[Demanded], year: Year, findings: &mut Vec<Finding>) {
        for &Demanded { area, demand, attempt } in attempts {
            if attempt.is_missed() && self.given_way.insert((area, demand)) {
                let area = self.ground.areas()[area].label();
                findings.push(Finding::GaveWay { scenario: self.scenario.name.clone(), area, demand, year, attempt });
            }
        }
    }

    /// A parent's rates are those of the events that were counted in it, which its parts' life tables no longer show.
    fn record_base(&mut self) {
        let Ground { base, inputs, .. } = self.ground;
        let at_base = |id: AreaId| Outcome::at_base(&base.areas[id], &inputs.timeline);
        self.record(PerArea::in_parallel(inputs.areas, |id| inputs.areas[id].is_leaf().then(|| at_base(id))));
        for id in inputs.areas.ids().filter(|&id| !inputs.areas[id].is_leaf()) {
            let Rates { fertility, mortality, .. } = &base.areas[id].observed;
            self.projection[id][0].rates = RateSummary::new(fertility, mortality);
        }
    }

    fn record(&mut self, leaves: PerArea<Option<Outcome>>) {
        let areas = self.ground.areas();
        for (id, outcome) in areas.ids().zip(aggregate(areas, self.ground.base.grid, leaves)) {
            self.projection[id].extend(outcome.map(|outcome| outcome.state));
        }
    }
}
