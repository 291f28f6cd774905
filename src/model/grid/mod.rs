//! The axes of a projection: sex, age and time.

mod age;
mod by_sex_age;
mod cells;
mod dated;
mod sex;
mod time;

pub use age::AgeGrid;
pub(crate) use age::AgeRange;
pub use by_sex_age::BySexAge;
pub(crate) use cells::Cells;
pub(crate) use dated::{Blend, Dated, InYear};
pub(crate) use sex::BySex;
pub use sex::Sex;
pub(crate) use time::{Day, Period, Timeline, YEARS, Year};
