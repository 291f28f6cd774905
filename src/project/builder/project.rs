use super::scenario::Scenario;
use crate::error::Result;
use crate::input::Files;
use crate::project::keys::Setting;
use crate::project::load::strictly;
use crate::project::loaded::Project;

/// A project in the making. It has the keys of the project file, and paths start at the working directory.
///
/// ```
/// use kohorta::{Model, Project, Scenario, Table};
///
/// let areas = Table::new(&["code", "name", "parent", "level"]).row(&[&"T", &"Town", &"", &"town"]);
/// let mut population = Table::new(&["area", "year", "sex", "age", "value"]);
/// for sex in ["m", "f"] {
///     for age in (0..=85).step_by(5) {
///         population = population.row(&[&"T", &2020, &sex, &age, &500]);
///     }
/// }
/// let project = Project::builder()
///     .set("end_year", 2040)
///     .data("areas", areas)
///     .data("population", population)
///     .data("window", [2017, 2019])
///     .scenario(Scenario::new("closed").migration(Model::new("none")))
///     .build()?;
/// assert_eq!(project.run()?.value("closed", "Town", 2020, "population")?, Some(18_000.0));
/// # Ok::<(), kohorta::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct ProjectBuilder(Setting);

impl Project {
    /// Starts a project in memory. It needs `areas` and `population`.
    pub fn builder() -> ProjectBuilder {
        ProjectBuilder(Setting::keys())
    }
}

impl ProjectBuilder {
    /// A key at the top of the project file, such as `base_year`, `step` or `boundaries`.
    pub fn set(self, key: &str, value: impl Into<Setting>) -> Self {
        Self(self.0.set(key, value))
    }

    /// A key of `[data]`. A table is a [`Table`](crate::Table), a data frame, a path, or a list of these.
    pub fn data(mut self, key: &str, value: impl Into<Setting>) -> Self {
        *self.0.entry("data").entry(key) = value.into();
        self
    }

    /// Adds a scenario, or replaces the one of its name. Without any there is one, `baseline`.
    pub fn scenario(mut self, scenario: Scenario) -> Self {
        *self.0.entry("scenarios").entry(&scenario.name) = scenario.keys;
        self
    }

    /// Reads and checks everything.
    ///
    /// # Errors
    /// As for [`Project::load`]. In place of a file, the error names the key at fault.
    pub fn build(self) -> Result<Project> {
        strictly(|diagnostics| Project::from_keys(&self.0, "project", Files::default(), diagnostics))
    }
}
