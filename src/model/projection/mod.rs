//! The cohort-component projection of all areas.

mod aggregate;
mod between;
mod binding;
mod caveats;
mod cities;
mod constraint;
mod groups;
mod ledger;
mod projector;
mod start;
mod step;
mod vital_plans;

use super::assumption::{Ground, Scenario};
use super::estimate::Base;
use super::evidence::Inputs;
use super::finding::Finding;
use crate::error::Result;
use projector::Projector;

pub use between::within_step;
pub use caveats::{check_possible, findings_in};
pub use ledger::{Ledger, Projection, State};
pub use step::{Step, step};

/// The first `steps` steps of a scenario. `on_step` is told how many are done.
pub fn project(
    inputs: Inputs,
    base: &Base,
    scenario: &Scenario,
    steps: usize,
    findings: &mut Vec<Finding>,
    on_step: impl Fn(usize),
) -> Result<Projection> {
    let is_projected = scenario.projected_areas(inputs.areas);
    let mut projector = Projector::new(Ground { inputs, base, is_projected: &is_projected }, scenario, findings)?;
    on_step(0);
    for (step, period) in inputs.timeline.steps().take(steps).enumerate() {
        let draft = projector.draft(step, period);
        projector.finish(draft, findings);
        on_step(step + 1);
    }
    let projection = projector.into_projection();
    findings.extend(caveats::emptied_institutions(inputs.areas, base, &scenario.name, &projection));
    Ok(projection)
}
