//! Finding a table's header, and what each column holds: long or wide, by recognition or by the mapping.

mod across;
mod area_column;
mod caption;
mod filters;
mod header;
mod keys;
mod leftovers;
mod nesting;
mod staircase;
mod survey;
mod table;
mod values;

pub use across::ValueColumn;
pub use filters::{Filters, Selection};
pub use header::{Header, first_fit, letters};
pub use survey::Survey;
pub use table::{Found, Layout};
