//! The rows of any long or wide table, once its layout is known.

mod cells;
mod further;
mod records;
mod remarks;
mod stock_days;
mod table;

pub use table::{fits, read};
