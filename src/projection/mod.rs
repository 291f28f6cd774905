//! The cohort-component projection of all areas.

mod aggregate;
mod between;
mod caveats;
mod constraint;
mod ledger;
mod pooled;
mod step;

pub(crate) use caveats::check;
pub(crate) use constraint::Constraint;
pub(crate) use ledger::{Ledger, State};
pub(crate) use pooled::PooledRates;
pub use step::{Step, step};

use crate::area::{AreaId, PerArea};
use crate::assumption::{FertilityModel, FertilityPlan, Ground, MigrationModel, MigrationPlan, MortalityPlan, Outlook};
use crate::error::Result;
use crate::estimate::Base;
use crate::fertility::FertilityRates;
use crate::grid::{BySexAge, Period, Timeline};
use crate::migration::{ByCohort, NetMigration};
use crate::mortality::{LifeTable, SurvivalRatios};
use crate::project::{Project, Scenario};
use crate::warning::Warning;
use aggregate::{Outcome, aggregate};
use constraint::Populations;

/// One scenario's result: every area at every date.
pub(crate) type Projection = PerArea<Vec<State>>;

/// The first `steps` steps of a scenario, at the dates that the timeline reports.
pub(crate) fn project(
    project: &Project,
    timeline: &Timeline,
    base: &Base,
    scenario: &Scenario,
    steps: usize,
    warnings: &mut Vec<Warning>,
) -> Result<Projection> {
    let areas = &project.areas;
    let mut is_projected = PerArea::new(areas, |id| areas[id].is_leaf());
    for constraint in &scenario.constraints {
        constraint.check(areas)?;
        constraint.own_projections().iter().for_each(|&id| is_projected[id] = true);
    }
    let ground = Ground { project, timeline, base, is_projected: &is_projected };
    let recommended = Scenario::recommended("", areas, timeline);
    let projector = Projector {
        ground,
        scenario,
        mortality: MortalityPlan::new(ground, &scenario.mortality, warnings)?,
        fertility: FertilityPlan::new(ground, &scenario.fertility, warnings)?,
        migration: MigrationPlan::new(ground, &scenario.migration)?,
        recommended: (
            MortalityPlan::new(ground, &recommended.mortality, warnings)?,
            FertilityPlan::new(ground, &recommended.fertility, warnings)?,
        ),
    };
    let mut people = ground.each_projected(|id| base.areas[id].population.clone());
    let mut projection: Projection = PerArea::new(areas, |_| Vec::with_capacity(steps + 1));
    let mut record = |outcomes: PerArea<Option<Outcome>>| {
        areas
            .ids()
            .zip(aggregate(areas, base.grid, outcomes))
            .for_each(|(id, outcome)| projection[id].extend(outcome.map(|outcome| outcome.state)));
    };
    record(PerArea::in_parallel(areas, |id| areas[id].is_leaf().then(|| Outcome::at_base(&base.areas[id], timeline))));
    let bar = crate::progress::steps(&format!("Projecting {}", scenario.name), steps);
    for (step, period) in bar.wrap_iter(timeline.steps().take(steps).enumerate()) {
        record(projector.advance(&mut people, step, period));
    }
    if timeline.reported_step < timeline.step {
        areas
            .ids()
            .for_each(|id| projection[id] = between::every_year(std::mem::take(&mut projection[id]), timeline.step));
    }
    Ok(projection)
}

struct Projector<'a> {
    ground: Ground<'a>,
    scenario: &'a Scenario,
    mortality: MortalityPlan<'a>,
    fertility: FertilityPlan<'a>,
    migration: MigrationPlan<'a>,
    recommended: (MortalityPlan<'a>, FertilityPlan<'a>),
}

struct Vital {
    table: LifeTable,
    survival: SurvivalRatios,
    fertility: FertilityRates,
}

impl Projector<'_> {
    /// Moves `people` to the end of the step, and gives the leaves' outcomes.
    fn advance(&self, people: &mut Populations, step: usize, period: Period) -> PerArea<Option<Outcome>> {
        let (ground, areas) = (self.ground, self.ground.areas());
        let vitals = ground.each_projected(|id| self.vital(&self.mortality, &self.fertility, id, step));
        let migrants = self.migrants(people, &vitals, step, period);
        let steps = PerArea::in_parallel(areas, |id| {
            Some(self.step(people[id].as_ref()?, vitals[id].as_ref()?, migrants[id].as_ref()?))
        });

        let mut ends = PerArea::new(areas, |id| steps[id].as_ref().map(|step| step.population.clone()));
        constraint::apply(&self.scenario.constraints, areas, period.last + 1, &mut ends);
        self.keep_cities_within(&mut ends);
        let outcome = |id: AreaId| {
            let (start, end, step, vital) =
                (people[id].as_ref()?, ends[id].clone()?, steps[id].as_ref()?, vitals[id].as_ref()?);
            Some(Outcome::of_step(start, end, step, &vital.fertility, &vital.table))
        };
        let outcomes = PerArea::in_parallel(areas, |id| areas[id].is_leaf().then(|| outcome(id)).flatten());
        *people = ends;
        outcomes
    }

    fn vital(&self, mortality: &MortalityPlan, fertility: &FertilityPlan, id: AreaId, step: usize) -> Vital {
        let table = mortality.table(id, step);
        Vital { survival: table.survival(self.ground.base.grid), table, fertility: fertility.rates(id, step) }
    }

    fn step(&self, start: &BySexAge, vital: &Vital, migrants: &NetMigration) -> Step {
        step::advance(
            start,
            &vital.survival,
            &vital.fertility,
            migrants,
            self.ground.project.settings.male_share_of_births,
        )
    }

    fn migrants(
        &self,
        people: &Populations,
        vitals: &PerArea<Option<Vital>>,
        step: usize,
        period: Period,
    ) -> PerArea<Option<NetMigration>> {
        let (ground, areas) = (self.ground, self.ground.areas());
        let at_risk = |id: AreaId| {
            Some(ByCohort::survivors(
                people[id].as_ref().filter(|_| self.migration.needs_survivors())?,
                &vitals[id].as_ref()?.survival,
            ))
        };
        let outlook = |id: AreaId| {
            let start = people[id].as_ref().filter(|_| self.migration.needs_outlooks())?;
            let is_recommended = self.scenario.mortality.of(areas, id).is_recommended()
                && matches!(self.scenario.fertility.of(areas, id).model, FertilityModel::Recommended);
            let other = (!is_recommended).then(|| self.vital(&self.recommended.0, &self.recommended.1, id, step));
            let closed = self.step(start, other.as_ref().or(vitals[id].as_ref())?, &NetMigration::none(start.grid()));
            Some(Outlook { people: start.total(), natural_change: closed.births - closed.deaths })
        };
        let mut migrants =
            self.migration.migrants(step, &PerArea::in_parallel(areas, at_risk), &PerArea::in_parallel(areas, outlook));
        self.scenario
            .developments
            .iter()
            .for_each(|development| development.add_to(&mut migrants, ground, period, people));
        migrants
    }

    /// Under the recommended migration, a partial area never exceeds its parent.
    fn keep_cities_within(&self, people: &mut Populations) {
        let areas = self.ground.areas();
        for id in areas.leaves().filter(|&id| {
            areas[id].partial && matches!(self.scenario.migration.of(areas, id).model, MigrationModel::Recommended)
        }) {
            let leaves = areas[id].parent.map(|parent| areas.leaves_in(parent)).unwrap_or_default();
            let parent = BySexAge::sum(self.ground.base.grid, leaves.into_iter().flat_map(|leaf| &people[leaf]));
            people[id] = people[id].as_ref().map(|own| constraint::within(own, &parent));
        }
    }
}
