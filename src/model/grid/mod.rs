//! The axes of a projection: sex, age and time.

mod age;
mod by_sex_age;
mod dated;
mod sex;
mod time;

pub use age::AgeGrid;
pub(crate) use age::AgeRange;
pub use by_sex_age::BySexAge;
pub(crate) use dated::{Blend, Dated};
pub use sex::Sex;
pub(crate) use time::{Period, Timeline, Year};

pub(crate) use dated::InYear;
pub(crate) use sex::BySex;
pub(crate) use time::YEARS;
