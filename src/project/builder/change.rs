//! Changing the scenarios of a project that has been read.

use std::sync::Arc;

use super::scenario::Scenario;
use crate::error::Result;
use crate::project::file::ScenarioKeys;
use crate::project::keys::{ByProducts, Placed, Spot};
use crate::project::layer::Layer;
use crate::project::load::settings_error;
use crate::project::loaded::Project;
use crate::project::scenarios::{ComposedScenario, MAX_SCENARIOS, too_many_scenarios};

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
    pub(crate) fn scenarios_with(
        &self,
        Scenario { name, keys: as_written }: Scenario,
    ) -> Result<Vec<ComposedScenario>> {
        let mut by_products = ByProducts::default();
        let keys: Placed<ScenarioKeys> = Spot::of_key("scenarios", &name, &as_written).read(&mut by_products)?;
        let layer = Layer::read(&name, &keys, as_written, &self.timeline, self.side_tables(by_products.tables));
        let layer = Arc::new(layer.map_err(settings_error)?);
        let mut layers: Vec<Arc<Layer>> = self.scenarios.iter().map(|scenario| scenario.own_layer().clone()).collect();
        match layers.iter_mut().find(|old| old.name == name) {
            Some(old) => *old = layer,
            None => layers.push(layer),
        }
        if layers.len() > MAX_SCENARIOS {
            return Err(settings_error(too_many_scenarios()));
        }
        self.check_size(layers.len())
            .and_then(|()| ComposedScenario::all(&layers, &self.groups))
            .map_err(settings_error)
    }
}
