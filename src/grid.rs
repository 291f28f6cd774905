//! The axes of a projection: sex, age and time.

mod age;
mod by_sex_age;
mod dated;
mod time;

pub use age::AgeGrid;
pub(crate) use age::AgeRange;
pub use by_sex_age::{BySexAge, Sex};
pub(crate) use dated::{Blend, Dated};
pub(crate) use time::{Period, Timeline, Year};
