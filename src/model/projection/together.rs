//! Projecting scenarios. Those with the same mortality and fertility go step by step together, and share their rates.

use super::caveats;
use super::ledger::Projection;
use super::projector::Projector;
use super::vital_plans::VitalPlans;
use crate::error::Result;
use crate::model::area::PerArea;
use crate::model::assumption::{Ground, Scenario};
use crate::model::estimate::Base;
use crate::model::evidence::Inputs;
use crate::model::finding::Finding;
use crate::parallel;

/// More would save little time, and each holds its models' working tables.
const MOST_TOGETHER: usize = 4;
/// So that one has the cores while the other does what cannot be shared out.
const AT_A_TIME: usize = 2;

pub struct Projected {
    pub projection: Projection,
    pub findings: Vec<Finding>,
}

/// The first `steps` steps of a scenario. `on_step` is told how many are done.
pub fn project(
    inputs: Inputs,
    base: &Base,
    scenario: &Scenario,
    steps: usize,
    on_step: impl Fn(usize),
) -> Result<Projected> {
    Ok(project_together(inputs, base, &[scenario], steps, on_step)?.swap_remove(0))
}

/// To the end, in the order given. `on_step` is told of one scenario at a time.
pub fn project_all(
    inputs: Inputs,
    base: &Base,
    scenarios: &[&Scenario],
    on_step: impl Fn(&Scenario, usize) + Sync,
) -> Result<Vec<Projected>> {
    let mut teams: Vec<Vec<usize>> = Vec::new();
    for (position, scenario) in scenarios.iter().enumerate() {
        let can_join =
            |team: &&mut Vec<usize>| team.len() < MOST_TOGETHER && scenario.shares_vital_rates(scenarios[team[0]]);
        match teams.iter_mut().find(can_join) {
            Some(team) => team.push(position),
            None => teams.push(vec![position]),
        }
    }
    let steps = inputs.timeline.steps().count();
    let run = |rank: usize, team: &[usize]| {
        let members: Vec<&Scenario> = team.iter().map(|&position| scenarios[position]).collect();
        let on_step = |done| {
            if rank == 0 {
                on_step(members[0], done);
            }
        };
        project_together(inputs, base, &members, steps, on_step)
    };
    let mut all = Vec::new();
    for teams in teams.chunks(AT_A_TIME) {
        for (team, projected) in teams.iter().zip(parallel::numbered(teams.len(), 1, |nth| run(nth, &teams[nth]))) {
            all.extend(team.iter().zip(projected?));
        }
    }
    all.sort_by_key(|(position, _)| *position);
    Ok(all.into_iter().map(|(_, projected)| projected).collect())
}

/// All have the vital rates of the first.
fn project_together(
    inputs: Inputs,
    base: &Base,
    scenarios: &[&Scenario],
    steps: usize,
    on_step: impl Fn(usize),
) -> Result<Vec<Projected>> {
    let is_projected = scenarios[0].projected_areas(inputs.areas);
    let ground = Ground { inputs, base, is_projected: &is_projected };
    let mut shared_findings = Vec::new();
    let vital_plans = VitalPlans::new(ground, scenarios[0], &mut shared_findings)?;
    let begin = |&scenario| {
        let mut findings = shared_findings.clone();
        Ok((Projector::new(ground, scenario, &mut findings)?, findings))
    };
    let begun: Vec<Result<_>> = parallel::map(scenarios, begin);
    let mut projectors: Vec<(Projector, Vec<Finding>)> = begun.into_iter().collect::<Result<_>>()?;
    on_step(0);
    let mut vitals = PerArea::new(inputs.areas, |_| None);
    for (step, period) in inputs.timeline.steps().take(steps).enumerate() {
        inputs.stop.check()?;
        vital_plans.renew(ground, step, &mut vitals);
        for projectors in projectors.chunks_mut(AT_A_TIME) {
            parallel::change(projectors, 1, |_, (projector, findings)| {
                let draft = projector.draft(step, period, &vitals);
                projector.finish(draft, findings);
            });
        }
        on_step(step + 1);
    }
    vitals.drop_in_parallel();
    let finish = |((projector, mut findings), scenario): ((Projector, Vec<Finding>), &&Scenario)| {
        let projection = projector.into_projection();
        findings.extend(caveats::emptied_institutions(inputs.areas, base, &scenario.name, &projection));
        Projected { projection, findings }
    };
    Ok(parallel::map_owned(projectors.into_iter().zip(scenarios).collect(), finish))
}
