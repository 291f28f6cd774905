//! The typed settings that scenarios are made of. The models that they choose are in `assumption`.

mod by_area;
mod constraint;
mod derived;
mod development;
mod settings;
mod shift;

pub use by_area::ByArea;
pub use constraint::Constraint;
pub use derived::Derived;
pub use development::{AgeWeight, Development, FAMILIES, FLATS, Origin, SENIORS, STUDENTS};
pub use settings::{Assumption, Difference, FittedYears, Smoothing};
pub use shift::{Shifted, Shifts};
