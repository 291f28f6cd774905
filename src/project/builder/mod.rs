//! Projects and scenarios that are made in code. They have the keys of the project file, and pass the same checks.

mod change;
mod model;
mod project;
mod scenario;
mod table;

pub use model::Model;
pub use project::ProjectBuilder;
pub use scenario::Scenario;
pub use table::Table;
