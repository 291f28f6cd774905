//! The project as it could have been run at a past date, and what then happened.

use crate::error::Result;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::Scenario;
use crate::model::estimate::{Base, estimate, spread};
use crate::model::evidence::{Inputs, SeriesBreak, TableKind};
use crate::model::finding::Finding;
use crate::model::grid::{AgeGrid, BySexAge, Period, Timeline, Year};
use crate::model::progress::{OnProgress, Progress, Task};
use crate::model::projection::{Projection, project};

/// Horizons are whole multiples of this, as are the gaps between default base years.
pub const SPAN: Year = 5;

/// An observed population. Its ages are only a guess unless `open_age` says how far they go.
#[derive(Clone)]
pub struct Truth {
    pub counts: BySexAge,
    pub open_age: Option<u16>,
}

/// None unless every area that counts has a population in that year and no break lies since `base_year`.
pub fn truth(inputs: Inputs, base_year: Year, year: Year) -> Option<PerArea<Option<Truth>>> {
    let Inputs { areas, tables, .. } = inputs;
    let grid = AgeGrid::full(5);
    let spoils =
        |it: &SeriesBreak| base_year < it.year && it.year <= year && it.area.is_none_or(|id| areas.is_counted(id));
    if tables.breaks.iter().any(spoils) {
        return None;
    }
    let flat = BySexAge::from_fn(grid, |_, _| 1.0);
    let own = |id: AreaId| {
        let given = &tables[TableKind::Population].of(id).iter().find(|it| it.period.first == year)?.breakdown;
        Some(Truth { counts: spread(given, &[&flat]), open_age: given.structure_to() })
    };
    let truths = PerArea::bottom_up(areas, |id, parts: Vec<&Option<Truth>>| {
        let parts: Vec<&Truth> = parts.into_iter().map(Option::as_ref).collect::<Option<_>>()?;
        let open_age = parts.iter().map(|part| part.open_age).min();
        open_age.map_or_else(
            || own(id),
            |open_age| Some(Truth { counts: BySexAge::sum(grid, parts.iter().map(|part| &part.counts)), open_age }),
        )
    });
    areas.roots().all(|root| truths[root].is_some()).then_some(truths)
}

/// Every fifth year back from `latest` that has a population for all areas, and some population five years before it.
pub fn past_bases(inputs: Inputs, latest: Year, most: usize) -> Vec<Year> {
    let population = &inputs.tables[TableKind::Population];
    let complete = population.common_years(inputs.areas);
    let first = population.span().map_or(latest, |span| span.first);
    let mut years: Vec<Year> = (1..)
        .map(|back| latest - SPAN * back)
        .take_while(|year| year - SPAN >= first)
        .filter(|year| complete.contains(year))
        .take(most)
        .collect();
    years.reverse();
    years
}

pub struct Trial<'a> {
    inputs: Inputs<'a>,
    pub base: Base,
    /// Of estimating it.
    pub findings: Vec<Finding>,
}

impl<'a> Trial<'a> {
    /// The window and the end move back with the base year. Estimation sees nothing later.
    pub fn new(inputs: Inputs<'a>, base_year: Year, horizon: Year) -> Result<Self> {
        let own = inputs.timeline;
        let shift = own.base_year - base_year;
        let timeline = Timeline {
            window: Period { first: own.window.first - shift, last: own.window.last - shift },
            base_year,
            end_year: (own.end_year - shift).max(base_year + horizon),
            step: own.step,
            reported_step: own.step,
        };
        let inputs = Inputs { timeline, ..inputs };
        let mut findings = Vec::new();
        Ok(Self { inputs, base: estimate(inputs, &mut findings)?, findings })
    }

    pub fn base_year(&self) -> Year {
        self.inputs.timeline.base_year
    }

    /// The position in a projection of the date `horizon` years on.
    pub fn date(&self, horizon: Year) -> usize {
        (horizon / Year::from(self.inputs.timeline.step)) as usize
    }

    pub fn project(
        &self,
        scenario: &Scenario,
        horizon: Year,
        findings: &mut Vec<Finding>,
        on_progress: OnProgress,
    ) -> Result<Projection> {
        let steps = self.date(horizon);
        let on_step = |steps_done| on_progress(Progress { task: Task::Past(self.base_year()), steps_done, steps });
        project(self.inputs, &self.base, scenario, steps, findings, on_step)
    }
}

/// 5, 10, … years, up to `longest`.
pub fn horizons(longest: Year) -> impl Iterator<Item = Year> {
    (SPAN..=longest).step_by(SPAN as usize)
}
