//! The project as it could have been run at a past date.

use crate::error::Result;
use crate::model::area::PerArea;
use crate::model::assumption::Scenario;
use crate::model::estimate::{Base, estimate};
use crate::model::evidence::Inputs;
use crate::model::finding::Finding;
use crate::model::grid::{Period, Timeline, Year};
use crate::model::progress::{OnProgress, Progress, Task};
use crate::model::projection::{Projection, State, project, within_step};

pub struct Trial<'a> {
    inputs: Inputs<'a>,
    steps: usize,
    pub base: Base,
    /// Of estimating it.
    pub findings: Vec<Finding>,
}

impl<'a> Trial<'a> {
    /// For projections `longest` years on. The window and the end move back with the base year, and estimation sees nothing later.
    pub fn new(inputs: Inputs<'a>, base_year: Year, longest: Year) -> Result<Self> {
        let own = inputs.timeline;
        let shift = own.base_year - base_year;
        let steps = (longest as usize).div_ceil(own.step.into());
        let timeline = Timeline {
            window: Period { first: own.window.first - shift, last: own.window.last - shift },
            base_year,
            end_year: (own.end_year - shift).max(base_year + steps as Year * Year::from(own.step)),
            step: own.step,
            reported_step: own.step,
        };
        let inputs = Inputs { timeline, ..inputs };
        let mut findings = Vec::new();
        Ok(Self { inputs, steps, base: estimate(inputs, &mut findings)?, findings })
    }

    pub fn base_year(&self) -> Year {
        self.inputs.timeline.base_year
    }

    pub fn project(
        &self,
        scenario: &Scenario,
        findings: &mut Vec<Finding>,
        on_progress: OnProgress,
    ) -> Result<Projection> {
        let steps = self.steps;
        let on_step = |steps_done| on_progress(Progress { task: Task::Past(self.base_year()), steps_done, steps });
        let projected = project(self.inputs, &self.base, scenario, steps, on_step)?;
        findings.extend(projected.findings);
        Ok(projected.projection)
    }

    /// Each area `horizon` years on. Within a step, it is as a run would report that year.
    pub fn states(&self, projection: &Projection, horizon: Year) -> PerArea<State> {
        let step = self.inputs.timeline.step;
        let steps_done = horizon as usize / usize::from(step);
        PerArea::of_reported(self.inputs.areas, |id| match horizon as u16 % step {
            0 => projection[id][steps_done].clone(),
            year => within_step(&projection[id][steps_done], &projection[id][steps_done + 1], year, step),
        })
    }

    /// The years whose events those states hold.
    pub fn last_period(&self, horizon: Year) -> Period {
        let step = Year::from(self.inputs.timeline.step);
        let year = self.base_year() + horizon;
        Period::between(year - if horizon % step == 0 { step } else { 1 }, year)
    }
}
