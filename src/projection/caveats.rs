//! Warnings about what happened in a projection: at most one of each kind per area.

use super::Projection;
use crate::area::AreaId;
use crate::error::Result;
use crate::project::Project;
use crate::text::{grouped, some_of};
use crate::warning::Warning;

/// Less than this is rounding error.
const NOTICEABLE: f64 = 1e-6;

/// A hundred times the people of the world. Only faulty input gets there, on its way to overflow.
const IMPOSSIBLE: f64 = 1e12;

pub fn check(project: &Project, projections: &[Projection], warnings: &mut Vec<Warning>) -> Result<()> {
    let areas = &project.areas;
    let by_scenario = || project.scenario_names().zip(projections);
    for (name, projection) in by_scenario() {
        let possible = |id: AreaId| projection[id].iter().all(|state| state.population.total() < IMPOSSIBLE);
        if let Some(id) = areas.leaves().find(|&id| !possible(id)) {
            let message = format!("{} grows beyond any real population in scenario {name}", areas[id]);
            return Err(areas[id]
                .location
                .error(message)
                .with_help("check its births and migration against its population."));
        }
    }
    let mut slightly_cut = Vec::new();
    for id in areas.leaves() {
        let cut = |projection: &Projection| projection[id].iter().map(|state| state.ledger.outflow_cut).sum::<f64>();
        let cuts = by_scenario().filter(|(_, projection)| cut(projection) >= 1.0);
        let cuts: Vec<_> =
            cuts.map(|(name, projection)| format!("{} in {name}", grouped(cut(projection), 0))).collect();
        if !cuts.is_empty() {
            let message =
                format!("{}: an outflow exceeded its cohort and was cut (people: {})", areas[id], cuts.join("; "));
            warnings.push(Warning::new("outflow_cut", message).about(&areas[id].code));
        } else if projections.iter().any(|projection| cut(projection) > NOTICEABLE) {
            slightly_cut.push(&areas[id]);
        }
    }
    if !slightly_cut.is_empty() {
        let message =
            format!("an outflow exceeded its cohort and was cut by less than one person in {}", some_of(slightly_cut));
        warnings.push(Warning::new("outflow_cut_slightly", message));
    }
    for id in areas.ids().filter(|&id| areas[id].partial) {
        let Some(parent) = areas[id].parent else { continue };
        let first_excess = |projection: &Projection| {
            let total = |id: AreaId, date: usize| projection[id][date].population.total();
            project.timeline.dates().enumerate().find(|&(date, _)| total(id, date) > total(parent, date) + 0.5)
        };
        let cases: Vec<_> = by_scenario()
            .filter_map(|(name, projection)| Some(format!("{name} from {}", first_excess(projection)?.1)))
            .collect();
        if !cases.is_empty() {
            let message = format!(
                "{} is projected on its own and outgrows {}, in which it lies ({})",
                areas[id],
                areas[parent],
                cases.join("; ")
            );
            warnings.push(Warning::new("exceeds_parent", message).about(&areas[id].code));
        }
    }
    Ok(())
}
