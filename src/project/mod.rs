//! The project file, and the tables that it names.

mod boundaries;
mod models;
mod scenario;
mod section;
mod settings;

use std::path::Path;

pub(crate) use models::{Assumption, Context};
pub(crate) use scenario::Scenario;
pub(crate) use settings::{FORMAT, Settings};

use crate::area::Hierarchy;
use crate::error::{Error, Location, Result};
use crate::gis::Geography;
use crate::grid::Timeline;
use crate::input::{self, Files, Tables};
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
        let path = path.as_ref();
        let bytes = std::fs::read(path).map_err(|cause| Error::cannot("read the project file", path, cause))?;
        let file = Location::file(path.display().to_string());
        let text = input::decode(&bytes, &file)?;
        let document = Document::parse(&text, file)?;
        let root = document.root();
        let settings = Settings::read(&root, &path.file_stem().unwrap_or_default().to_string_lossy())?;

        let mut warnings = Vec::new();
        let mut files = Files::beside(path, &bytes);
        let areas = input::read_areas(&settings.areas, &mut files)?;
        let tables = Tables::read(&settings.tables, &areas, &mut files, &mut warnings)?;
        let base_year = match &settings.base_year {
            Some(year) if !tables.population.has_year(year.value) => {
                return Err(year
                    .location
                    .error(format!("there is no population on 1 January {}", year.value))
                    .with_help(format!("the population tables cover {}.", tables.population.years_covered())));
            }
            Some(year) => year.value,
            None => tables.population.latest_common_year(&areas).ok_or_else(|| {
                root.location
                    .error("no year has a population for every area")
                    .with_help("set `base_year` to see which are missing.")
            })?,
        };
        let timeline = settings.timeline(base_year)?;
        let scenarios = Scenario::read_all(&root, Context { areas: &areas, timeline: &timeline })?;
        let sources = boundaries::read_sources(&root, &areas)?;
        let geography =
            (!sources.is_empty()).then(|| Geography::read(&sources, &areas, &mut files, &mut warnings)).transpose()?;
        Ok(Self { settings, timeline, areas, tables, scenarios, geography, files, warnings })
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
