use super::model::Model;
use crate::project::keys::{Given, Setting};

/// What `[scenarios.NAME]` says in a project file. A component that is left out is inherited, or else recommended.
///
/// ```
/// use kohorta::{Model, Project, Scenario};
///
/// let holds = Scenario::new("holds").extends("decay").migration_in("CZ080", Model::new("none"));
/// let mut project = Project::load("examples/czech-regions")?;
/// project.set_scenario(holds)?;
/// assert_eq!(project.run()?.value("holds", "CZ080", 2030, "net_migration_per_year")?, Some(0.0));
/// # Ok::<(), kohorta::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Scenario {
    pub(super) name: String,
    pub(super) keys: Setting,
}

impl Scenario {
    /// With the recommended models throughout.
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), keys: Setting::keys() }
    }

    /// Starts from another scenario, and follows it when that changes.
    pub fn extends(self, scenario: &str) -> Self {
        self.set("extends", scenario)
    }

    /// For all areas without a model of their own.
    pub fn mortality(self, model: Model) -> Self {
        self.set("mortality", model)
    }

    /// For all areas without a model of their own.
    pub fn fertility(self, model: Model) -> Self {
        self.set("fertility", model)
    }

    /// For all areas without a model of their own.
    pub fn migration(self, model: Model) -> Self {
        self.set("migration", model)
    }

    /// For the area with this code, and all below it.
    pub fn mortality_in(self, area: &str, model: Model) -> Self {
        self.in_area(area, "mortality", model)
    }

    /// For the area with this code, and all below it.
    pub fn fertility_in(self, area: &str, model: Model) -> Self {
        self.in_area(area, "fertility", model)
    }

    /// For the area with this code, and all below it.
    pub fn migration_in(self, area: &str, model: Model) -> Self {
        self.in_area(area, "migration", model)
    }

    /// Any key of a scenario, such as `constraints` or `developments`. See [`Setting`] for an example.
    pub fn set(self, key: &str, value: impl Into<Setting>) -> Self {
        Self { keys: self.keys.set(key, value), ..self }
    }

    /// Takes a key away, so that the scenario inherits it again.
    ///
    /// ```
    /// let mut results = kohorta::Project::load("examples/czech-regions")?.run()?;
    /// results.set_scenario(results.project().scenario("closed")?.unset("migration"))?;
    /// assert_eq!(results.value("closed", "CZ", 2050, "population")?, results.value("decay", "CZ", 2050, "population")?);
    /// # Ok::<(), kohorta::Error>(())
    /// ```
    pub fn unset(mut self, key: &str) -> Self {
        if let Given::Keys(keys) = &mut self.keys.value {
            keys.shift_remove(key);
        }
        self
    }

    fn in_area(mut self, area: &str, component: &str, model: Model) -> Self {
        *self.keys.entry("areas").entry(area).entry(component) = model.into();
        self
    }
}
