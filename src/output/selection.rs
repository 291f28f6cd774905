//! The levels and years that a run writes, for those who want less than all.

use crate::error::{Error, Result};
use crate::model::area::AreaId;
use crate::project::Project;
use crate::text::suggest;

pub struct Selection<'a> {
    /// From the top down.
    pub levels: Vec<&'a str>,
    /// Those on these levels, in their own order.
    pub areas: Vec<AreaId>,
    /// Positions, in order of time.
    pub dates: Vec<usize>,
}

impl<'a> Selection<'a> {
    pub fn all(project: &'a Project) -> Self {
        Self {
            levels: project.areas.reported_levels(),
            areas: project.areas.reported().collect(),
            dates: (0..project.timeline.dates().count()).collect(),
        }
    }

    /// An empty list means all.
    pub fn new(project: &'a Project, levels: &[String], years: &[i32]) -> Result<Self> {
        let mut selection = Self::all(project);
        if let Some(unknown) = levels.iter().find(|level| !selection.levels.contains(&level.as_str())) {
            let error = Error::new(format!("there is no level \"{unknown}\""));
            return Err(error.with_help(suggest(unknown, &selection.levels)));
        }
        if !levels.is_empty() {
            selection.levels.retain(|level| levels.iter().any(|wanted| wanted == level));
            selection.areas.retain(|&id| levels.contains(&project.areas[id].level));
        }
        let dates = years.iter().map(|&year| project.date(year)).collect::<Result<Vec<_>>>()?;
        selection.dates.retain(|date| dates.is_empty() || dates.contains(date));
        Ok(selection)
    }
}
