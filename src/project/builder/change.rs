//! Changing the scenarios of a project that has been read.

use std::sync::Arc;

use super::scenario::Scenario;
use crate::error::{Error, Result};
use crate::project::file::ScenarioKeys;
use crate::project::keys::{ByProducts, Given, Placed, Setting, Spot};
use crate::project::layer::Layer;
use crate::project::load::settings_error;
use crate::project::loaded::Project;
use crate::project::scenarios::{BASELINE, ComposedScenario, MAX_SCENARIOS, too_many_scenarios};

impl Project {
    /// A scenario as it was written, to change and [set](Self::set_scenario) again.
    ///
    /// ```
    /// use kohorta::{Model, Project};
    ///
    /// let mut project = Project::load("examples/czech-regions")?;
    /// let changed = project.scenario("decay")?.migration(Model::new("decay").set("half_life", 5));
    /// project.set_scenario(changed)?;
    /// # Ok::<(), kohorta::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such scenario.
    pub fn scenario(&self, name: &str) -> Result<Scenario> {
        let keys = self.scenarios[self.scenario_position(name)?].own_layer().as_written.clone();
        Ok(Scenario { name: name.into(), keys })
    }

    /// Adds a scenario, or replaces the one of its name. No file that the scenarios have read is read again.
    ///
    /// See [`scenario`](Self::scenario) for an example.
    ///
    /// # Errors
    /// If a key or a table of the scenario is wrong. The project then stays as it was.
    pub fn set_scenario(&mut self, scenario: Scenario) -> Result<()> {
        self.scenarios = self.scenarios_with(scenario)?;
        Ok(())
    }

    /// What the scenarios would be after [`set_scenario`](Self::set_scenario). Those that it does not touch keep their layers.
    pub(crate) fn scenarios_with(&self, Scenario { name, keys }: Scenario) -> Result<Vec<ComposedScenario>> {
        let layer = self.read_layer(&name, keys)?;
        let mut layers: Vec<Arc<Layer>> = self.scenarios.iter().map(|scenario| scenario.own_layer().clone()).collect();
        match layers.iter_mut().find(|old| old.name == name) {
            Some(old) => *old = layer,
            None => layers.push(layer),
        }
        self.composed(&layers)
    }

    /// The same for all scenarios of an edited project file, whose other keys are as they were.
    pub(crate) fn scenarios_in(&self, file: &Setting) -> Result<Vec<ComposedScenario>> {
        let layer = |(name, keys): (&String, &Setting)| {
            let mut known = self.scenarios.iter().map(ComposedScenario::own_layer);
            let same = known.find(|old| old.name == *name && old.as_written.is_same_as(keys));
            same.cloned().map_or_else(|| self.read_layer(name, keys.clone()), Ok)
        };
        let layers = match file.get("scenarios").map(|all| &all.value) {
            Some(Given::Keys(all)) if !all.is_empty() => Error::all(all.iter().map(layer))?,
            Some(Given::Keys(_)) | None => vec![layer((&BASELINE.into(), &Setting::keys()))?],
            Some(_) => return Err(settings_error(Error::new("`scenarios` must be a table of keys"))),
        };
        self.composed(&layers)
    }

    fn read_layer(&self, name: &str, as_written: Setting) -> Result<Arc<Layer>> {
        let mut by_products = ByProducts::default();
        let keys: Placed<ScenarioKeys> = Spot::of_key("scenarios", name, &as_written).read(&mut by_products)?;
        let layer = Layer::read(name, &keys, as_written, &self.timeline, self.side_tables(by_products.tables));
        layer.map(Arc::new).map_err(settings_error)
    }

    fn composed(&self, layers: &[Arc<Layer>]) -> Result<Vec<ComposedScenario>> {
        if layers.len() > MAX_SCENARIOS {
            return Err(settings_error(too_many_scenarios()));
        }
        self.check_size(layers.len()).and_then(|()| ComposedScenario::all(layers, &self.groups)).map_err(settings_error)
    }
}
