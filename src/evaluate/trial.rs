//! The project as it could have been run at a past date, and what then happened.

use std::collections::BTreeSet;

use crate::area::{AreaId, PerArea};
use crate::error::Result;
use crate::estimate::{self, Base, spread};
use crate::grid::{AgeGrid, BySexAge, Period, Timeline, Year};
use crate::input::TableKind;
use crate::project::{Project, Scenario};
use crate::projection::{self, Projection};

/// Horizons are whole multiples of this, as are the gaps between default base years.
pub const SPAN: Year = 5;

/// An observed population. Its ages are only a guess unless `open_age` says how far they go.
#[derive(Clone)]
pub struct Truth {
    pub counts: BySexAge,
    pub open_age: Option<u16>,
}

/// None unless every area that counts has a population in that year and no break lies since `base_year`.
pub fn truth(project: &Project, base_year: Year, year: Year) -> Option<PerArea<Option<Truth>>> {
    let (areas, grid) = (&project.areas, AgeGrid::full(5));
    if project
        .tables
        .breaks
        .iter()
        .any(|it| base_year < it.year && it.year <= year && it.area.is_none_or(|id| areas.is_counted(id)))
    {
        return None;
    }
    let flat = BySexAge::from_fn(grid, |_, _| 1.0);
    let own = |id: AreaId| {
        let given = &project.tables[TableKind::Population].of(id).iter().find(|it| it.period.first == year)?.breakdown;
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
pub fn past_bases(project: &Project, latest: Year, most: usize) -> Vec<Year> {
    let population = &project.tables[TableKind::Population];
    let (complete, first): (BTreeSet<Year>, _) =
        (population.common_years(&project.areas), population.span().map_or(latest, |span| span.first));
    let mut years: Vec<Year> = (1..)
        .map(|back| latest - SPAN * back)
        .take_while(|year| year - SPAN >= first)
        .filter(|year| complete.contains(year))
        .take(most)
        .collect();
    years.reverse();
    years
}

pub struct Trial {
    pub timeline: Timeline,
    pub base: Base,
}

impl Trial {
    /// The window and the end move back with the base year. Estimation sees nothing later.
    pub fn new(project: &Project, base_year: Year, horizon: Year) -> Result<Self> {
        let (own, shift) = (project.timeline, project.timeline.base_year - base_year);
        let window = Period { first: own.window.first - shift, last: own.window.last - shift };
        let timeline = Timeline {
            window,
            base_year,
            end_year: (own.end_year - shift).max(base_year + horizon),
            reported_step: own.step,
            ..own
        };
        Ok(Self { base: estimate::estimate(project, &timeline, &mut Vec::new())?, timeline })
    }

    /// The position in a projection of the date `horizon` years on.
    pub fn date(&self, horizon: Year) -> usize {
        (horizon / Year::from(self.timeline.step)) as usize
    }

    pub fn project(&self, project: &Project, scenario: &Scenario, horizon: Year) -> Result<Projection> {
        projection::project(project, &self.timeline, &self.base, scenario, self.date(horizon), &mut Vec::new())
    }

    pub fn recommended(&self, project: &Project, horizon: Year) -> Result<Projection> {
        self.project(
            project,
            &Scenario::recommended(&format!("from {}", self.timeline.base_year), &project.areas, &self.timeline),
            horizon,
        )
    }
}
