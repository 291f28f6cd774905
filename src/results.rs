//! Running a project.

use std::collections::HashSet;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::error::{Error, ErrorKind, Result};
use crate::model::area::AreaId;
use crate::model::assumption::{self, RECOMMENDED};
use crate::model::estimate::{Base, estimate};
use crate::model::evaluate::{Calibration, plausibility};
use crate::model::evidence::Inputs;
use crate::model::finding::{Finding, InScenario};
use crate::model::grid::Year;
use crate::model::indicator::{Background, Column, Figures, IndicatorTable, Kept};
use crate::model::mortality::LifeTable;
use crate::model::progress::{OnProgress, Progress, Task};
use crate::model::projection::{Projected, Projection, check_possible, findings_in, project, project_all};
use crate::model::stop::Stop;
use crate::parallel;
use crate::project::{ComposedScenario, Project, Scenario};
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
    pub(crate) calibration: Calibration,
    /// In the order of the project's scenarios.
    pub(crate) projections: Vec<Projection>,
    pub(crate) table: IndicatorTable,
    /// By scenario: the indicators that have been asked for.
    kept: Vec<Kept>,
    base_findings: Vec<Finding>,
    /// By scenario.
    model_findings: Vec<Vec<Finding>>,
    warnings: Vec<Warning>,
}

impl Project {
    /// Estimates the base rates and projects every scenario. Nothing is written.
    ///
    /// # Errors
    /// If an area has no base population, or the evidence has a gap or contradicts itself.
    pub fn run(self) -> Result<Results> {
        self.run_with_progress(&|_| {})
    }

    pub(crate) fn run_with_progress(self, on_progress: OnProgress) -> Result<Results> {
        let mut base_findings = Vec::new();
        let base = estimate(self.inputs(), &mut base_findings).map_err(evidence_error)?;
        let (inputs, scenarios) = (self.inputs(), &self.scenarios);
        // The two run side by side, but one task at a time is shown.
        let has_projected = AtomicBool::new(false);
        let on_past_progress = |progress: Progress| {
            if has_projected.load(Ordering::Relaxed) {
                on_progress(progress);
            }
        };
        let (projected, (doubts, calibration)) = parallel::join(
            || {
                let projected = project_each(inputs, &base, scenarios.iter(), on_progress);
                has_projected.store(true, Ordering::Relaxed);
                projected
            },
            || (plausibility::of_evidence(inputs, &base), Calibration::from_history(inputs, &base, &on_past_progress)),
        );
        self.stop.check()?;
        base_findings.extend(doubts);
        let mut results = Results {
            calibration,
            table: IndicatorTable::new(&self.derived, &self.planning, &self.groups),
            project: self,
            base,
            projections: Vec::new(),
            kept: Vec::new(),
            base_findings,
            model_findings: Vec::new(),
            warnings: Vec::new(),
        };
        results.take_in(projected?.into_iter().map(|projected| (projected, Kept::default())).collect());
        Ok(results)
    }
}

fn project_each<'a>(
    inputs: Inputs,
    base: &Base,
    scenarios: impl Iterator<Item = &'a ComposedScenario>,
    on_progress: OnProgress,
) -> Result<Vec<Projected>> {
    let steps = inputs.timeline.steps().count();
    let scenarios: Vec<_> = scenarios.map(|it| &it.assumed).collect();
    let on_step = |scenario: &assumption::Scenario, steps_done| {
        on_progress(Progress { task: Task::Scenario(&scenario.name), steps_done, steps });
    };
    let all = parallel::within_pool(|| project_all(inputs, base, &scenarios, on_step)).map_err(evidence_error)?;
    for (scenario, projected) in scenarios.iter().zip(&all) {
        check_possible(inputs.areas, &scenario.name, &projected.projection).map_err(evidence_error)?;
    }
    Ok(all)
}

pub(crate) fn evidence_error(error: Error) -> Error {
    error.of_kind(ErrorKind::Evidence)
}

impl Results {
    /// The project that was run.
    pub fn project(&self) -> &Project {
        &self.project
    }

    /// In place of the project's. See [`Stop`] for an example.
    pub fn set_stop(&mut self, stop: Stop) {
        self.project.set_stop(stop);
    }

    /// What was borrowed from a standard, capped or left out, the most serious first. Show these with the figures.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Adds a scenario or replaces the one of its name, and projects it and those that extend it.
    ///
    /// The base rates and the intervals are not estimated again, and no file that the project has read is read again.
    ///
    /// ```
    /// use kohorta::{Model, Project};
    ///
    /// let mut results = Project::load("examples/czech-regions")?.run()?;
    /// for half_life in [5, 10, 20] {
    ///     let fading = Model::new("decay").set("half_life", half_life);
    ///     results.set_scenario(results.project().scenario("decay")?.migration(fading))?;
    ///     println!("{half_life}: {:?}", results.value("decay", "CZ", 2050, "population")?);
    /// }
    /// # Ok::<(), kohorta::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the scenario is wrong or cannot run. The results then stay as they were.
    pub fn set_scenario(&mut self, scenario: Scenario) -> Result<()> {
        self.replace_scenarios(self.project.scenarios_with(scenario)?, &|_| {})
    }

    /// Only those that have changed are projected. On an error the results stay as they were.
    pub(crate) fn replace_scenarios(
        &mut self,
        scenarios: Vec<ComposedScenario>,
        on_progress: OnProgress,
    ) -> Result<()> {
        let former = |new: &ComposedScenario| self.project.scenarios.iter().position(|old| old.is_same_as(new));
        let formers: Vec<Option<usize>> = scenarios.iter().map(former).collect();
        let changed = scenarios.iter().zip(&formers).filter(|(_, former)| former.is_none()).map(|(new, _)| new);
        let mut fresh = project_each(self.project.inputs(), &self.base, changed, on_progress)?.into_iter();
        self.project.stop.check()?;
        let outcomes = self.projections.drain(..).zip(self.model_findings.drain(..)).zip(self.kept.drain(..));
        let mut old: Vec<_> =
            outcomes.map(|((projection, findings), kept)| Some((Projected { projection, findings }, kept))).collect();
        let outcomes = formers.into_iter().filter_map(|former| match former {
            Some(position) => old[position].take(),
            None => Some((fresh.next()?, Kept::default())),
        });
        self.project.scenarios = scenarios;
        self.take_in(outcomes.collect());
        for (replaced, _) in old.into_iter().flatten() {
            replaced.projection.drop_in_parallel();
        }
        Ok(())
    }

    /// The life table that an area starts from, observed or borrowed, before any smoothing.
    ///
    /// ```
    /// let results = kohorta::Project::load("examples/czech-regions")?.run()?;
    /// let years = results.base_life_table("Ostrava")?.life_expectancy(kohorta::Sex::Female, 0);
    /// assert!(years.is_some_and(|years| years > 75.0));
    /// # Ok::<(), kohorta::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no area of this code or name.
    pub fn base_life_table(&self, area: &str) -> Result<&LifeTable> {
        Ok(&self.base.areas[self.project.areas.find(area)?.0].observed.mortality)
    }

    /// The indicators of a scenario, by its position.
    pub(crate) fn figures(&self, position: usize) -> Figures<'_> {
        self.figures_of(&self.project.scenarios[position].assumed, &self.projections[position], &self.kept[position])
    }

    fn figures_of<'a>(
        &'a self,
        scenario: &'a assumption::Scenario,
        projection: &'a Projection,
        kept: &'a Kept,
    ) -> Figures<'a> {
        let Self { project, base, calibration, table, .. } = self;
        let square_km = project.geography.as_ref().map(|geography| &geography.square_km);
        let background =
            Background { table, inputs: project.inputs(), base, calibration, derived: &project.derived, square_km };
        Figures { background, scenario, projection, kept }
    }

    /// None where the indicator is undefined.
    pub(crate) fn get(&self, area: AreaId, Column { scenario, date, indicator }: Column) -> Option<f64> {
        self.figures(scenario).get(area, date, indicator)
    }

    /// Reads the indicators of the recommended projection, whether or not the project has it as a scenario.
    pub(crate) fn with_recommended<T>(&self, read: impl FnOnce(&Figures) -> T) -> Result<T> {
        if let Some(position) = self.project.scenarios.iter().position(|scenario| scenario.assumed.is_recommended()) {
            return Ok(read(&self.figures(position)));
        }
        let inputs = self.project.inputs();
        let steps = inputs.timeline.steps().count();
        let projected = project(inputs, &self.base, &RECOMMENDED, steps, |_| {}).map_err(evidence_error)?;
        Ok(read(&self.figures_of(&RECOMMENDED, &projected.projection, &Kept::default())))
    }

    /// One for each scenario.
    fn take_in(&mut self, outcomes: Vec<(Projected, Kept)>) {
        for (Projected { projection, findings }, kept) in outcomes {
            self.projections.push(projection);
            self.kept.push(kept);
            self.model_findings.push(findings);
        }
        self.warnings = self.gather_warnings();
    }

    fn gather_warnings(&self) -> Vec<Warning> {
        let named = self.project.scenario_names().zip(&self.projections);
        let projections: Vec<_> = named.map(|(name, value)| InScenario { scenario: name.into(), value }).collect();
        let mut findings = [self.base_findings.clone(), self.model_findings.concat()].concat();
        findings.extend(findings_in(self.project.inputs(), &projections));
        let mut warnings = [self.project.warnings(), Warning::of_findings(findings)].concat();
        // Scenarios that share a model share its warnings.
        let mut seen = HashSet::new();
        warnings.retain(|warning| seen.insert(format!("{warning:?}")));
        warnings.sort_by_key(Warning::rank);
        warnings
    }

    /// One cell of `indicators.csv`, for an area's code or name. None where it is undefined.
    ///
    /// # Errors
    /// If there is no such scenario, area, year or indicator, or the indicator is a typology.
    pub fn value(&self, scenario: &str, area: &str, year: i32, indicator: &str) -> Result<Option<f64>> {
        let column = Column {
            scenario: self.project.scenario_position(scenario)?,
            date: self.project.date(year)?,
            indicator: self.table.position(indicator)?,
        };
        if self.table.indicators[column.indicator].is_category() {
            return Err(Error::new(format!("`{indicator}` is a type, not a number"))
                .with_help("read it from the indicators table."));
        }
        Ok(self.get(self.project.areas.find_reported(area)?.0, column))
    }

    pub(crate) fn dates(&self) -> Vec<Year> {
        self.project.timeline.dates().collect()
    }

    /// All areas, or one and what lies in it; from the top down, and catchments last.
    pub(crate) fn areas_within(&self, top: Option<&str>) -> Result<Vec<AreaId>> {
        let areas = &self.project.areas;
        let Some(top) = top else { return Ok(areas.reported().collect()) };
        let (top, _) = areas.find_reported(top)?;
        Ok(areas.reported().filter(|&id| areas.holds(top, id)).collect())
    }
}
