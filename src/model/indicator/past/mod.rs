//! The indicators of the years before the base, as far as the tables give them. Nothing is borrowed.

mod by_age;
mod counted;
mod formulas;
mod record;
mod yearly;

pub use formulas::PastFormula;
pub use record::Past;
