use super::chosen::Chosen;
use super::context::Context;
use super::file::{Choice, ModelKeys};
use super::keys::{ByProducts, Placed, Setting, Spot};
use super::overridden::overridden;
use super::scenarios::ComposedScenario;
use super::settings::Settings;
use crate::error::{Error, ErrorKind, Result};
use crate::gis::Geography;
use crate::input::{Changes, Files, GroupLabels, Held, Reader, SideTables};
use crate::model::area::Hierarchy;
use crate::model::evidence::{Group, Inputs, PlanningTables, Tables};
use crate::model::grid::{AgeGrid, Day, Timeline};
use crate::model::scenario::Derived;
use crate::model::stop::Stop;
use crate::notice::Dating;
use crate::text::suggest;
use crate::warning::Warning;

/// Areas × scenarios × dates × sexes × ages. It takes 8 GB to hold them.
const MAX_CELLS: f64 = 1e9;

/// Areas, tables and scenarios, read and checked, and ready to [`run`](Self::run).
///
/// ```
/// let project = kohorta::Project::load("examples/czech-regions/project.toml")?;
/// assert_eq!(project.base_year(), 2020);
/// # Ok::<(), kohorta::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Project {
    pub(crate) settings: Settings,
    pub(crate) timeline: Timeline,
    pub(crate) areas: Hierarchy,
    pub(crate) tables: Tables,
    pub(crate) planning: PlanningTables,
    pub(crate) groups: Vec<Group>,
    pub(super) group_labels: Vec<GroupLabels>,
    pub(crate) scenarios: Vec<ComposedScenario>,
    pub(crate) derived: Vec<Derived>,
    pub(crate) geography: Option<Geography>,
    /// How the dates of the populations were read.
    pub(crate) datings: Vec<Dating>,
    pub(super) changes: Changes,
    /// What was read and noticed, but for the scenarios' tables.
    pub(super) files: Files,
    pub(super) warnings: Vec<Warning>,
    pub(crate) stop: Stop,
}

impl Project {
    /// The project's title.
    pub fn name(&self) -> &str {
        &self.settings.name
    }

    /// The year in which the projection starts: on 1 January, unless the base population is of another day.
    pub fn base_year(&self) -> i32 {
        self.timeline.base_year
    }

    /// The year in which the projection ends, on the same day as it starts.
    pub fn end_year(&self) -> i32 {
        self.timeline.end_year
    }

    /// The scenarios' names, in the order of the file.
    pub fn scenario_names(&self) -> impl Iterator<Item = &str> {
        self.scenarios.iter().map(|scenario| scenario.name.as_str())
    }

    /// What can end the project's work, and that of its results. See [`Stop`] for an example.
    pub fn set_stop(&mut self, stop: Stop) {
        self.stop = stop;
    }

    /// The day of the year that the results are for.
    pub(crate) fn base_day(&self) -> Day {
        let days = self.datings.iter().filter_map(|dating| dating.years.get(&self.timeline.base_year));
        days.copied().find(|day| !day.is_turn_of_year()).unwrap_or(Day::FIRST)
    }

    /// The position of a year among those that have results.
    pub(crate) fn date(&self, year: i32) -> Result<usize> {
        let timeline = &self.timeline;
        timeline.dates().position(|date| date == year).ok_or_else(|| {
            let help = format!(
                "results run from {} to {} in steps of {}.",
                timeline.base_year, timeline.end_year, timeline.reported_step
            );
            Error::new(format!("there are no results for {year}")).with_help(help)
        })
    }

    pub(crate) fn scenario_position(&self, name: &str) -> Result<usize> {
        let names: Vec<&str> = self.scenario_names().collect();
        let position = names.iter().position(|&known| known == name);
        position.ok_or_else(|| Error::new(format!("there is no scenario \"{name}\"")).with_help(suggest(name, &names)))
    }

    /// All that the model needs of the project, apart from a scenario.
    pub(crate) fn inputs(&self) -> Inputs<'_> {
        Inputs {
            areas: &self.areas,
            neighbours: self.geography.as_ref().map(|geography| &geography.neighbours),
            tables: &self.tables,
            planning: &self.planning,
            groups: &self.groups,
            timeline: self.timeline,
            open_age: self.settings.open_age,
            country: self.settings.country,
            male_share_of_births: self.settings.male_share_of_births,
            stop: &self.stop,
        }
    }

    /// With those of the scenarios.
    pub(crate) fn files(&self) -> Files {
        let mut files = self.files.clone();
        for scenario in &self.scenarios {
            files.absorb(scenario.own_layer().reading.files.clone());
        }
        files
    }

    pub(crate) fn record_edit(&mut self, project_file: &[u8]) {
        self.files.record_edit(project_file);
    }

    /// Of reading all tables and keys.
    pub(crate) fn warnings(&self) -> Vec<Warning> {
        let mut warnings = self.warnings.clone();
        for warning in self.scenarios.iter().flat_map(|scenario| &scenario.own_layer().reading.warnings) {
            if !warnings.contains(warning) {
                warnings.push(warning.clone());
            }
        }
        warnings.extend(self.scenarios.iter().flat_map(|scenario| overridden(scenario, &self.areas)));
        warnings
    }

    /// For tables that are named after the project was read. Those that its scenarios have read come from memory.
    pub(crate) fn side_tables(&self, in_memory: Vec<(String, Held)>) -> SideTables<'_> {
        let mut files = self.files().fresh();
        files.hold(in_memory);
        SideTables::new(Reader { areas: &self.areas, changes: &self.changes }, &self.group_labels, files)
    }

    /// For tables that become part of the project.
    pub(super) fn with_side_tables<T>(&mut self, read: impl FnOnce(Context) -> Result<T>) -> Result<T> {
        let tables = self.side_tables(Vec::new());
        let outcome = read(Context { areas: &self.areas, timeline: &self.timeline, tables: &tables })?;
        let reading = tables.finish();
        self.files.absorb(reading.files);
        self.warnings.extend(reading.warnings);
        Ok(outcome)
    }

    /// A model outside any scenario, read as the project file's would be.
    pub(crate) fn read_model<K: ModelKeys>(&self, keys: &Setting, warnings: &mut Vec<Warning>) -> Result<K::Model> {
        let mut by_products = ByProducts::default();
        let keys: Placed<Choice<K>> = Spot::of_key("", K::COMPONENT, keys).read(&mut by_products)?;
        let tables = self.side_tables(by_products.tables);
        let chosen = Chosen::read(&keys, Context { areas: &self.areas, timeline: &self.timeline, tables: &tables });
        warnings.extend(tables.finish().warnings);
        Ok(chosen.map_err(|error| error.of_kind(ErrorKind::Settings))?.assumption.model)
    }

    pub(super) fn check_size(&self, scenarios: usize) -> Result<()> {
        let areas = self.areas.len();
        let dates = self.timeline.dates().count();
        let cells = (1 + self.groups.len()) * 2 * AgeGrid::full(self.timeline.step).groups();
        if [areas, scenarios, dates, cells].map(|count| count as f64).iter().product::<f64>() <= MAX_CELLS {
            return Ok(());
        }
        let message = format!(
            "{areas} areas in {scenarios} scenarios at {dates} dates make more than a billion counts by sex and age"
        );
        Err(Error::new(message).with_help("run fewer scenarios at a time, or use five-year steps."))
    }
}
