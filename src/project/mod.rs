//! The project file, and the tables that it names.

mod boundaries;
mod models;
mod planning;
mod scenario;
pub(crate) mod section;
mod settings;
mod sources;

use std::path::Path;

pub(crate) use models::{Assumption, Context, Model};
pub(crate) use scenario::{ByArea, Scenario};
pub(crate) use settings::{FORMAT, Settings};

use crate::area::Hierarchy;
use crate::error::{Error, Location, Result};
use crate::gis::Geography;
use crate::grid::{AgeGrid, Timeline, Year};
use crate::indicator::Derived;
use crate::input::{self, Changes, Diagnostics, Files, Reader, SideTables, TableKind, Tables};
use crate::text::suggest;
use crate::warning::Warning;
use section::Document;

/// Areas × scenarios × dates × sexes × ages. It takes 8 GB to hold them.
const MAX_CELLS: f64 = 1e9;

/// A project file with its tables read and checked, ready to [`run`](Self::run).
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
    pub(crate) scenarios: Vec<Scenario>,
    pub(crate) derived: Vec<Derived>,
    changes: Changes,
    pub(crate) geography: Option<Geography>,
    pub(crate) files: Files,
    pub(crate) warnings: Vec<Warning>,
}

impl Project {
    /// Reads a project file and its tables.
    ///
    /// # Errors
    /// If a file cannot be read or holds anything wrong or ambiguous. The error names file and line.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let mut diagnostics = Diagnostics::default();
        let project = Self::load_leniently(path.as_ref(), &mut diagnostics);
        Error::all(diagnostics.errors.into_iter().map(Err::<(), _>).chain(project.as_ref().err().cloned().map(Err)))?;
        project
    }

    /// Leaves out what is wrong and goes on, where it can. The project is only fit for finding further problems.
    pub(crate) fn load_leniently(path: &Path, diagnostics: &mut Diagnostics) -> Result<Self> {
        let bytes = input::read_file(path).map_err(|cause| Error::cannot("read the project file", path, cause))?;
        let file = Location::file(path.display().to_string());
        let text = input::decode(&bytes, &file)?;
        let document = Document::parse(&text, file)?;
        let root = document.root();
        let settings = Settings::read(&root, &path.file_stem().unwrap_or_default().to_string_lossy())?;

        let mut files = Files::beside(path, &bytes);
        let areas = input::read_areas(&settings.areas, &mut files, diagnostics)?;
        let changes = Changes::read(&settings.changes, &areas, &mut files, diagnostics)?;
        let mut tables =
            Tables::read(&settings.tables, Reader { areas: &areas, changes: &changes }, &mut files, diagnostics);
        let breaks = root.require("data")?.section()?.read("breaks", |entry| sources::series_breaks(entry, &areas));
        tables.breaks.extend(diagnostics.keep(breaks).flatten().unwrap_or_default());
        let geography = boundaries::read_sources(&root, &areas).and_then(|sources| {
            (!sources.is_empty())
                .then(|| Geography::read(&sources, &areas, &mut files, &mut diagnostics.warnings))
                .transpose()
        });
        let geography = diagnostics.keep(geography).flatten();

        let timeline =
            settings.timeline(base_year(&settings, &tables, &areas).map_err(|error| error.at(&root.location))?)?;
        let side_tables = SideTables {
            reader: Reader { areas: &areas, changes: &changes },
            files: files.into(),
            warnings: Default::default(),
        };
        let context = Context { areas: &areas, timeline: &timeline, tables: &side_tables };
        let scenarios = diagnostics.keep(Scenario::read_all(&root, context)).unwrap_or_default();
        let derived = diagnostics.keep(planning::derived(&root, context)).unwrap_or_default();
        diagnostics.keep(check_size(&areas, scenarios.len(), &timeline).map_err(|error| error.at(&root.location)));
        diagnostics.warnings.extend(side_tables.warnings.into_inner());
        let (files, warnings) = (side_tables.files.into_inner(), diagnostics.warnings.clone());
        Ok(Self { settings, timeline, areas, tables, scenarios, derived, changes, geography, files, warnings })
    }

    /// The project's title.
    pub fn name(&self) -> &str {
        &self.settings.name
    }

    /// The year on whose 1 January the projection starts.
    pub fn base_year(&self) -> i32 {
        self.timeline.base_year
    }

    /// The year on whose 1 January the projection ends.
    pub fn end_year(&self) -> i32 {
        self.timeline.end_year
    }

    /// The scenarios' names, in the order of the file.
    pub fn scenario_names(&self) -> impl Iterator<Item = &str> {
        self.scenarios.iter().map(|scenario| scenario.name.as_str())
    }

    /// The position of the scenario with this name.
    pub(crate) fn scenario(&self, name: &str) -> Result<usize> {
        let names: Vec<&str> = self.scenario_names().collect();
        let position = names.iter().position(|&known| known == name);
        position.ok_or_else(|| Error::new(format!("there is no scenario \"{name}\"")).with_help(suggest(name, &names)))
    }

    /// For models that are set after the project was read.
    pub(crate) fn with_context<T>(
        &self,
        warnings: &mut Vec<Warning>,
        read: impl FnOnce(Context) -> Result<T>,
    ) -> Result<T> {
        let reader = Reader { areas: &self.areas, changes: &self.changes };
        let tables = SideTables { reader, files: self.files.clone().into(), warnings: Default::default() };
        let outcome = read(Context { areas: &self.areas, timeline: &self.timeline, tables: &tables });
        warnings.extend(tables.warnings.into_inner());
        outcome
    }
}

fn check_size(areas: &Hierarchy, scenarios: usize, timeline: &Timeline) -> Result<()> {
    let (dates, ages) = (timeline.dates().count(), AgeGrid::full(timeline.step).groups());
    if [areas.len(), scenarios, dates, 2 * ages].map(|count| count as f64).iter().product::<f64>() <= MAX_CELLS {
        return Ok(());
    }
    Err(Error::new(format!(
        "{} areas in {scenarios} scenarios at {dates} dates make more than a billion counts by sex and age",
        areas.len()
    ))
    .with_help("run fewer scenarios at a time, or use five-year steps."))
}

/// As set, or else the latest year for which every area has a population.
fn base_year(settings: &Settings, tables: &Tables, areas: &Hierarchy) -> Result<Year> {
    let population = &tables[TableKind::Population];
    match &settings.base_year {
        Some(year) if population.has_year(year.value) => Ok(year.value),
        Some(year) => Err(year
            .location
            .error(format!("there is no population on 1 January {}", year.value))
            .with_help(format!("the population tables cover {}.", population.years_covered()))),
        None => (population.common_years(areas).last().copied()).ok_or_else(|| {
            Error::new("no year has a population for every area").with_help("set `base_year` to see which are missing.")
        }),
    }
}
