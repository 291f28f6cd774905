//! A project from the user's own tables and boundaries, with every guess spelled out in its comments.

mod areas;
mod build;
mod builder;
mod fields;
mod given;
mod kinds;
mod outline;
mod tree;
mod writing;

pub use areas::{GuessedAreas, Joined, Unshaped, guess_areas};
pub use build::{build, country_of};
pub use given::is_shapefile_part;
pub use kinds::identify;
pub use writing::comment;
