//! The project file and its builder, turned into the model's plain inputs.

mod builder;
mod chosen;
mod context;
pub mod entries;
pub mod file;
mod group_layer;
mod groupings;
mod groups;
mod idle;
pub mod keys;
mod layer;
mod load;
mod loaded;
mod locate;
mod overridden;
mod rivals;
mod scenarios;
mod settings;

pub use builder::{Model, ProjectBuilder, Scenario, Table};
pub use keys::Setting;
pub use loaded::Project;
pub use locate::{PROJECT_FILE, project_file, toml_files};

pub use chosen::Chosen;
pub use scenarios::ComposedScenario;
