//! What the cells of a table mean, in English, Czech and the publishers' own codes.

mod age;
mod date;
mod number;
mod titles;
mod words;

pub use age::{AgeLabel, age, age_from_date, age_range};
pub use number::{NumberStyle, Value};
pub use titles::{VALUE_TITLES, is_titled, rank_of_title};
pub use words::{flow, is_total, period, sex, yes_or_no};
