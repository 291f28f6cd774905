//! What happened in the projections that a reader should know: at most one finding of each kind per area.

use super::ledger::{Projection, State};
use crate::error::Result;
use crate::model::area::{AreaId, AreaLabel, Hierarchy, PerArea};
use crate::model::estimate::Base;
use crate::model::evidence::Inputs;
use crate::model::fertility::standard::USUAL_TFR;
use crate::model::finding::{Assumed, Finding, InScenario};
use crate::parallel;

/// Less than this is rounding error.
const NOTICEABLE: f64 = 1e-6;
/// A hundred times the people of the world. Only faulty input gets there, on its way to overflow.
const IMPOSSIBLE: f64 = 1e12;

pub fn check_possible(areas: &Hierarchy, scenario: &str, projection: &Projection) -> Result<()> {
    let is_possible = |id: AreaId| projection[id].iter().all(|state| state.population.total() < IMPOSSIBLE);
    // No leaf has more people than the area that it counts in.
    if areas.ids().filter(|&id| areas.is_root(id) || areas[id].partial).all(is_possible) {
        return Ok(());
    }
    let Some(id) = areas.leaves().find(|&id| !is_possible(id)) else { return Ok(()) };
    let message = format!("{} grows beyond any real population in scenario {scenario}", areas[id]);
    Err(areas[id].location.error(message).with_help("check its births and migration against its population."))
}

pub fn findings_in(inputs: Inputs, projections: &[InScenario<&Projection>]) -> Vec<Finding> {
    let (mut findings, of_fertility) = parallel::join(
        || cut_outflows(inputs.areas, projections),
        || parallel::map(projections, |it| unusual_fertility(inputs.areas, it)),
    );
    findings.extend(inputs.areas.ids().filter_map(|id| exceeds_parent(inputs, id, projections)));
    findings.extend(of_fertility.into_iter().flatten());
    findings
}

pub fn emptied_institutions(
    areas: &Hierarchy,
    base: &Base,
    scenario: &str,
    projection: &Projection,
) -> Option<Finding> {
    let institutions = base.planning.institutions.as_ref()?;
    let emptied =
        areas.leaves().filter(|&id| projection[id].iter().any(|state| institutions.outnumber(id, &state.population)));
    Finding::assumed(Assumed::InstitutionsOutnumber { scenario: scenario.into() }, areas, emptied)
}

fn cut_outflows(areas: &Hierarchy, projections: &[InScenario<&Projection>]) -> Vec<Finding> {
    let cut = |id: AreaId, it: &InScenario<&Projection>| {
        it.value[id].iter().map(|state| state.ledger.outflow_cut).sum::<f64>()
    };
    let is_noticed = PerArea::in_parallel(areas, |id| projections.iter().any(|it| cut(id, it) > NOTICEABLE));
    let mut findings = Vec::new();
    let mut slightly_cut = Vec::new();
    for id in areas.leaves().filter(|&id| is_noticed[id]) {
        let by_whole_people = projections.iter().filter(|it| cut(id, it) >= 1.0);
        let people: Vec<_> =
            by_whole_people.map(|it| InScenario { scenario: it.scenario.clone(), value: cut(id, it) }).collect();
        if people.is_empty() {
            slightly_cut.push(areas[id].label());
        } else {
            let population = projections[0].value[id][0].population.total();
            findings.push(Finding::OutflowCut { area: areas[id].label(), people, population });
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
    let first_held = |InScenario { scenario, value: projection }: &InScenario<&Projection>| {
        let (_, year) =
            projection[id].iter().zip(inputs.timeline.dates()).find(|(state, _)| state.ledger.held_back > 0.5)?;
        Some(InScenario { scenario: scenario.clone(), value: year })
    };
    let since: Vec<_> = projections.iter().filter_map(first_held).collect();
    (!since.is_empty()).then(|| Finding::ExceedsParent {
        area: areas[id].label(),
        parent: areas[parent].label(),
        since,
    })
}

/// Rates of the scenario's own making that are hard to believe. Small areas inherit the noise of their base.
fn unusual_fertility(areas: &Hierarchy, projected: &InScenario<&Projection>) -> Option<Finding> {
    const FEWEST_PEOPLE: f64 = 5000.0;
    let is_unusual = |state: &State| !USUAL_TFR.contains(&state.rates.total_fertility);
    let turns_unusual = |&id: &AreaId| {
        let path = &projected.value[id];
        path[0].population.total() >= FEWEST_PEOPLE && !is_unusual(&path[0]) && path.iter().any(is_unusual)
    };
    let found: Vec<AreaLabel> = areas.leaves().filter(turns_unusual).map(|id| areas[id].label()).collect();
    (!found.is_empty()).then(|| Finding::UnusualFertilityAhead {
        scenario: projected.scenario.clone(),
        areas: found,
        usual: USUAL_TFR,
    })
}
