//! The typed settings that scenarios are made of. The models that they choose are in `assumption`.

mod by_area;
mod constraint;
mod derived;
mod development;
mod settings;

pub use by_area::ByArea;

pub use constraint::Constraint;
pub use derived::Derived;
pub use development::AgeWeight;
pub use development::Development;
pub use development::FAMILIES;
pub use development::FLATS;
pub use development::Origin;
pub use development::SENIORS;
pub use development::STUDENTS;
pub use settings::Assumption;
pub use settings::Difference;
pub use settings::FittedYears;
pub use settings::Smoothing;
