//! The rows of any long or wide table, once its layout is known.

mod cells;
mod further;
mod in_parts;
mod records;
mod remarks;
mod stock_days;
mod summed;
mod table;
mod units;

pub use stock_days::excerpt;
pub use table::{fits, read};
