//! Running a project.

use std::collections::HashSet;

use crate::area::AreaId;
use crate::error::{Error, Result};
use crate::estimate::{self, Base};
use crate::evaluate::Calibration;
use crate::grid::Year;
use crate::indicator::{Column, IndicatorTable};
use crate::language::Phrase;
use crate::project::Project;
use crate::projection::{self, Projection};
use crate::warning::Warning;

/// Every scenario of a project, projected.
///
/// ```
/// let results = kohorta::Project::load("examples/czech-regions/project.toml")?.run()?;
/// let people = results.value("decay", "CZ", 2020, "population")?;
/// assert_eq!(people.map(f64::round), Some(10_693_939.0));
/// # Ok::<(), kohorta::Error>(())
/// ```
#[derive(Debug)]
pub struct Results {
    pub(crate) project: Project,
    pub(crate) base: Base,
    /// In the order of the project's scenarios.
    pub(crate) projections: Vec<Projection>,
    pub(crate) calibration: Calibration,
    pub(crate) table: IndicatorTable,
    warnings: Vec<Warning>,
}

impl Project {
    /// Estimates the base rates and projects every scenario. Nothing is written.
    ///
    /// # Errors
    /// If an area has no base population, or the evidence has a gap or contradicts itself.
    pub fn run(self) -> Result<Results> {
        let mut warnings = self.warnings.clone();
        let base = estimate::estimate(&self, &self.timeline, &mut warnings)?;
        let steps = self.timeline.steps().count();
        let project = |scenario| projection::project(&self, &self.timeline, &base, scenario, steps, &mut warnings);
        let projections: Vec<Projection> = self.scenarios.iter().map(project).collect::<Result<_>>()?;
        projection::check(&self, &projections, &mut warnings)?;
        // Scenarios that share a model share its warnings.
        let mut seen = HashSet::new();
        warnings.retain(|warning| seen.insert(warning.to_string()));
        let calibration = Calibration::of_project(&self, &base);
        let table = IndicatorTable::new(&self, &base, &projections, &calibration);
        Ok(Results { project: self, base, projections, calibration, table, warnings })
    }
}

impl Results {
    /// The project that was run.
    pub fn project(&self) -> &Project {
        &self.project
    }

    /// What was borrowed from a standard, capped or left out. Show these with the figures.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// One cell of `indicators.csv`, for an area's code or name. None where it is undefined.
    ///
    /// # Errors
    /// If there is no such scenario, area, year or indicator, or the indicator is a typology.
    pub fn value(&self, scenario: &str, area: &str, year: i32, indicator: &str) -> Result<Option<f64>> {
        let column = Column {
            scenario: self.project.scenario(scenario)?,
            date: self.date(year)?,
            indicator: self.table.position(indicator)?,
        };
        if self.table.indicators[column.indicator].is_category() {
            return Err(Error::new(format!("`{indicator}` is a type, not a number"))
                .with_help("read it from the indicators table."));
        }
        Ok(self.table.get(self.project.areas.find(area)?.0, column))
    }

    /// What every reader should know: the author's notes, and ours.
    pub(crate) fn notes(&self) -> Vec<Phrase> {
        let settings = &self.project.settings;
        let between = Phrase::new(
            "Years between the five-year steps lie on a straight line.",
            "Roky mezi pětiletými kroky leží na přímce.",
        );
        let own = settings.notes.iter().map(|note| Phrase::new(note, note));
        own.chain((settings.years_between && settings.step > 1).then_some(between)).collect()
    }

    /// The notes, and then what the intervals rest on.
    pub(crate) fn notes_with_intervals(&self) -> Vec<Phrase> {
        [self.notes(), vec![self.calibration.in_words(self.project.base_year())]].concat()
    }

    pub(crate) fn dates(&self) -> Vec<Year> {
        self.project.timeline.dates().collect()
    }

    pub(crate) fn date(&self, year: Year) -> Result<usize> {
        let timeline = &self.project.timeline;
        timeline.dates().position(|date| date == year).ok_or_else(|| {
            let help = format!(
                "results run from {} to {} in steps of {}.",
                timeline.base_year, timeline.end_year, timeline.step
            );
            Error::new(format!("there are no results for {year}")).with_help(help)
        })
    }

    /// All areas, or one and what lies in it; from the top down.
    pub(crate) fn areas_within(&self, top: Option<&str>) -> Result<Vec<AreaId>> {
        let areas = &self.project.areas;
        let Some(top) = top else { return Ok(areas.ids().collect()) };
        let (top, _) = areas.find(top)?;
        Ok(areas.ids().filter(|&id| areas.lineage(id).any(|id| id == top)).collect())
    }
}
