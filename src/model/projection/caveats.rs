//! What happened in the projections that a reader should know: at most one finding of each kind per area.

use super::ledger::Projection;
use crate::error::Result;
use crate::model::area::{AreaId, Hierarchy};
use crate::model::evidence::Inputs;
use crate::model::finding::{Finding, InScenario};

/// Less than this is rounding error.
const NOTICEABLE: f64 = 1e-6;
/// A hundred times the people of the world. Only faulty input gets there, on its way to overflow.
const IMPOSSIBLE: f64 = 1e12;

pub fn check_possible(areas: &Hierarchy, scenario: &str, projection: &Projection) -> Result<()> {
    let is_possible = |id: AreaId| projection[id].iter().all(|state| state.population.total() < IMPOSSIBLE);
    let Some(id) = areas.leaves().find(|&id| !is_possible(id)) else { return Ok(()) };
    let message = format!("{} grows beyond any real population in scenario {scenario}", areas[id]);
    Err(areas[id].location.error(message).with_help("check its births and migration against its population."))
}

pub fn findings_in(inputs: Inputs, projections: &[InScenario<&Projection>]) -> Vec<Finding> {
    let mut findings = cut_outflows(inputs.areas, projections);
    findings.extend(inputs.areas.ids().filter_map(|id| exceeds_parent(inputs, id, projections)));
    findings
}

fn cut_outflows(areas: &Hierarchy, projections: &[InScenario<&Projection>]) -> Vec<Finding> {
    let mut findings = Vec::new();
    let mut slightly_cut = Vec::new();
    for id in areas.leaves() {
        let cut = |it: &InScenario<&Projection>| it.value[id].iter().map(|state| state.ledger.outflow_cut).sum::<f64>();
        let by_whole_people = projections.iter().filter(|it| cut(it) >= 1.0);
        let people: Vec<_> =
            by_whole_people.map(|it| InScenario { scenario: it.scenario.clone(), value: cut(it) }).collect();
        if !people.is_empty() {
            findings.push(Finding::OutflowCut { area: areas[id].label(), people });
        } else if projections.iter().any(|it| cut(it) > NOTICEABLE) {
            slightly_cut.push(areas[id].label());
        }
    }
    if !slightly_cut.is_empty() {
        findings.push(Finding::OutflowCutSlightly { areas: slightly_cut });
    }
    findings
}

fn exceeds_parent(inputs: Inputs, id: AreaId, projections: &[InScenario<&Projection>]) -> Option<Finding> {
    let areas = inputs.areas;
    let parent = areas[id].parent.filter(|_| areas[id].partial)?;
    let first_excess = |InScenario { scenario, value: projection }: &InScenario<&Projection>| {
        let total = |id: AreaId, date: usize| projection[id][date].population.total();
        let (_, year) =
            inputs.timeline.dates().enumerate().find(|&(date, _)| total(id, date) > total(parent, date) + 0.5)?;
        Some(InScenario { scenario: scenario.clone(), value: year })
    };
    let since: Vec<_> = projections.iter().filter_map(first_excess).collect();
    (!since.is_empty()).then(|| Finding::ExceedsParent {
        area: areas[id].label(),
        parent: areas[parent].label(),
        since,
    })
}
