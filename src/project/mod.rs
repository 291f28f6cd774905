//! The project file, and the tables that it names.

mod boundaries;
mod models;
mod scenario;
pub(crate) mod section;
mod settings;
mod sources;

use std::path::Path;

pub(crate) use models::{Assumption, Context};
pub(crate) use scenario::Scenario;
pub(crate) use settings::{FORMAT, Settings};

use crate::area::Hierarchy;
use crate::error::{Error, Location, Result};
use crate::gis::Geography;
use crate::grid::{Timeline, Year};
use crate::input::{self, Changes, Diagnostics, Files, Reader, TableKind, Tables};
use crate::warning::Warning;
use section::Document;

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
        let scenarios = diagnostics
            .keep(Scenario::read_all(&root, Context { areas: &areas, timeline: &timeline }))
            .unwrap_or_default();
        Ok(Self {
            settings,
            timeline,
            areas,
            tables,
            scenarios,
            geography,
            files,
            warnings: diagnostics.warnings.clone(),
        })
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

    pub(crate) fn context(&self) -> Context<'_> {
        Context { areas: &self.areas, timeline: &self.timeline }
    }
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
