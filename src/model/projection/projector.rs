//! One population under one scenario, a step at a time.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use super::aggregate::{Leaf, aggregate};
use super::constraint::{Bindings, Demanded};
use super::groups::{GroupStep, Groups};
use super::leaf_state::Events;
use super::ledger::{Projection, RateSummary};
use super::start::{Conditions, Populations, Start};
use super::vital_plans::{VitalPlans, VitalRates, Vitals};
use super::{between, cities, constraint, leaf_state};
use crate::error::Result;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::migration::{Filling, MigrationLedger, MigrationPlan, Trend, add_development};
use crate::model::assumption::{Ground, RECOMMENDED, Scenario};
use crate::model::estimate::Rates;
use crate::model::finding::{Demand, Finding};
use crate::model::grid::{BySexAge, Period, Timeline, Year};
use crate::parallel;

pub struct Projector<'a> {
    ground: Ground<'a>,
    scenario: &'a Scenario,
    recommended_plans: VitalPlans<'a>,
    migration: MigrationPlan<'a>,
    groups: Option<Groups<'a>>,
    /// At the start of the next step.
    people: Populations,
    /// The same, had the scenario no developments or plans. None if it has none.
    undeveloped: Option<Populations>,
    /// What has been reported as giving way, which is said once.
    given_way: BTreeSet<(AreaId, Demand)>,
    projection: Projection,
}

/// A step whose outcome may still be changed.
pub struct Draft<'v> {
    /// What is added to these or taken from them is the ledger's `adjustment`.
    ends: Populations,
    period: Period,
    vitals: Cow<'v, Vitals>,
    events: PerArea<Option<Events>>,
    undeveloped_ends: Option<Populations>,
    group_ends: Option<PerArea<Option<Vec<BySexAge>>>>,
    /// The dwellings or jobs that areas are to fill.
    planned: BTreeMap<AreaId, f64>,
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
        let recommended_plans = VitalPlans::new(ground, &RECOMMENDED, findings)?;
        let migration = MigrationPlan::new(ground, &scenario.migration, findings)?;
        findings.extend(migration.led.early_ends(ground, &scenario.name));
        for development in &scenario.developments {
            migration.led.check_beside(development, ground)?;
        }
        let mut projector = Self {
            ground,
            scenario,
            recommended_plans,
            undeveloped: (!scenario.developments.is_empty() || !migration.led.is_empty()).then(|| people.clone()),
            migration,
            groups: Groups::new(ground, scenario, findings)?,
            people,
            given_way: BTreeSet::new(),
            projection: PerArea::of_reported(areas, |_| Vec::with_capacity(dates)),
        };
        projector.record_base();
        Ok(projector)
    }

    /// Births, deaths and migration.
    pub fn draft<'v>(&self, step: usize, period: Period, vitals: &'v Vitals) -> Draft<'v> {
        let Self { ground, scenario, ref recommended_plans, .. } = *self;
        let areas = ground.areas();
        let mut vitals = Cow::Borrowed(vitals);
        let groups = self.groups.as_ref().map(|groups| groups.begin(step, vitals.to_mut()));
        let conditions = Conditions { ground, scenario, step, vitals: &vitals, recommended_plans };
        let undeveloped = self.undeveloped.as_ref().map(|people| Start::new(conditions, people, None));
        let start = Start::new(conditions, &self.people, undeveloped.as_ref());

        let mut ledger = self.migration.ledger(&start);
        let group_nets = groups.as_ref().map(|groups| groups.divide(&mut ledger));
        start.hold_institutions(&mut ledger);
        let undeveloped_ends = undeveloped.as_ref().map(|start| self.ends_by_trend(start, &ledger, groups.as_ref()));
        let totals = ledger.totals.clone().into_iter().chain(groups.iter().flat_map(GroupStep::totals));
        let mut attempts: Vec<Demanded> =
            totals.map(|(area, attempt)| Demanded { area, demand: Demand::Flows, attempt }).collect();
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
        let trend =
            self.undeveloped.as_ref().zip(undeveloped_ends.as_ref()).map(|(starts, ends)| Trend { starts, ends });
        let planned = trend
            .map(|trend| Filling::new(ground, period, &start, trend, &mut ledger).meet(&self.migration.led))
            .unwrap_or_default();
        let (of_groups, group_ends) =
            groups.zip(group_nets).map(|(groups, nets)| groups.steps(period, &nets, &ledger)).unzip();
        let mut outcomes = ledger.close(&start, |id, account, gross| {
            let step = of_groups.as_ref().map_or_else(|| start.step_with(id, account), |steps| steps[id].clone())?;
            let events = Events::new(self.people[id].as_ref()?, &step, account, gross);
            Some((step.population, events))
        });
        let events = PerArea::new(areas, |id| outcomes[id].as_ref().map(|&(_, events)| events));
        let ends = PerArea::new(areas, |id| outcomes[id].take().map(|(end, _)| end));
        drop(start);
        drop(undeveloped);
        Draft { ends, period, vitals, events, undeveloped_ends, group_ends, planned, attempts }
    }

    /// A plan is measured against the trend, so that then gets migrants of its own.
    fn ends_by_trend(&self, start: &Start, ledger: &MigrationLedger, groups: Option<&GroupStep>) -> Populations {
        let own_ledger = (!self.migration.led.is_empty()).then(|| {
            let mut ledger = self.migration.ledger(start);
            if let Some(groups) = groups {
                groups.divide(&mut ledger);
            }
            start.hold_institutions(&mut ledger);
            ledger
        });
        let accounts = &own_ledger.as_ref().unwrap_or(ledger).accounts;
        PerArea::in_parallel(self.ground.areas(), |id| Some(start.step_with(id, accounts[id].as_ref()?)?.population))
    }

    /// Applies the constraints, and enters the step in the ledger.
    pub fn finish(&mut self, draft: Draft, findings: &mut Vec<Finding>) {
        let Draft { mut ends, period, vitals, mut events, undeveloped_ends, group_ends, planned, mut attempts } = draft;
        let undeveloped_and_drafted = undeveloped_ends.map(|undeveloped| (undeveloped, ends.clone()));
        let areas = self.ground.areas();
        let date = period.last + 1;
        let bindings = Bindings::at(date, &self.scenario.constraints, areas, &ends);
        bindings.meet(&mut ends);
        let mut held_back = cities::keep_within(self.ground, |id| bindings.binds(id), &mut ends);
        cities::keep_events_within(self.ground, &mut events, &mut held_back);
        attempts.extend(bindings.attempts(&ends));
        let filled = self.migration.led.attempts(areas, &planned, date, &ends).into_iter();
        attempts.extend(filled.map(|(area, attempt)| Demanded { area, demand: Demand::Plan, attempt }));
        self.report(&attempts, date, findings);
        if let (Some(groups), Some(group_ends)) = (&mut self.groups, &group_ends) {
            groups.finish(group_ends, &ends, findings);
        }

        let starts = std::mem::replace(&mut self.people, ends);
        let ends = &self.people;
        let fetch = |id: AreaId| {
            starts[id].iter().chain(&ends[id]).for_each(BySexAge::fetch);
            if let Some(VitalRates { fertility, table, .. }) = &vitals[id] {
                table.fetch();
                fertility.0.fetch();
            }
        };
        let states = aggregate(areas, self.ground.base.grid, |id| {
            areas.soon_after(id).into_iter().for_each(fetch);
            let (start, end, rates) = (starts[id].as_ref()?, ends[id].as_ref()?, vitals[id].as_ref()?);
            let VitalRates { fertility, table, .. } = rates;
            let mut state = leaf_state::after_step(end, events[id]?, rates, people_by_group(self.groups.as_ref(), id));
            state.ledger.held_back = held_back[id];
            Some(Leaf { state, fertility, table, exposure: start.towards(end, 0.5).split_like(table.person_years()) })
        });
        let record = || states.into_iter().flatten().for_each(|(id, state)| self.projection[id].push(state));
        parallel::join(record, || starts.drop_in_parallel());
        // What was added to the step or taken from it holds without the developments too.
        self.undeveloped = undeveloped_and_drafted.map(|(undeveloped, drafted)| {
            PerArea::new(areas, |id| {
                let mut people = undeveloped[id].clone()?;
                people.add(ends[id].as_ref()?);
                Some(people.zip_with(drafted[id].as_ref()?, |sum, drafted| (sum - drafted).max(0.0)))
            })
        });
    }

    /// At the dates that the timeline reports.
    pub fn into_projection(mut self) -> Projection {
        let Timeline { step, reported_step, .. } = self.ground.timeline();
        if reported_step < step {
            for id in self.ground.areas().reported() {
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
        let areas = inputs.areas;
        let states = aggregate(areas, base.grid, |id| {
            if let Some(next) = areas.soon_after(id) {
                leaf_state::fetch_base(&base.areas[next]);
            }
            let area = &base.areas[id];
            let state = leaf_state::at_base(area, &inputs.timeline, people_by_group(self.groups.as_ref(), id));
            let Rates { fertility, mortality, .. } = &area.observed;
            Some(Leaf { state, fertility, table: mortality, exposure: area.exposure.clone() })
        });
        for (id, mut state) in states.into_iter().flatten() {
            if !areas[id].is_catchment() && !areas[id].is_leaf() {
                let Rates { fertility, mortality, .. } = &base.areas[id].observed;
                state.rates = RateSummary::new(fertility, mortality);
            }
            self.projection[id].push(state);
        }
    }
}

fn people_by_group(groups: Option<&Groups>, id: AreaId) -> Box<[BySexAge]> {
    groups.map(|groups| groups.people(id)).unwrap_or_default()
}
