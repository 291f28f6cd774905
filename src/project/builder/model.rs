use crate::project::keys::Setting;

/// A model of mortality, fertility or migration, with the name and keys that it has in a project file.
///
/// ```
/// use kohorta::{Model, Project, Scenario};
///
/// // migration = { model = "decay", half_life = 15 }
/// let fading = Model::new("decay").set("half_life", 15);
/// Project::load("examples/czech-regions")?.set_scenario(Scenario::new("slow").migration(fading))?;
/// # Ok::<(), kohorta::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Model(Setting);

impl Model {
    /// With the defaults of all its keys. Name and keys are checked when the model is put to use.
    pub fn new(name: &str) -> Self {
        Self(Setting::keys().set("model", name))
    }

    /// Adds or replaces a key.
    #[must_use]
    pub fn set(self, key: &str, value: impl Into<Setting>) -> Self {
        Self(self.0.set(key, value))
    }
}

impl From<Model> for Setting {
    fn from(model: Model) -> Self {
        model.0
    }
}
