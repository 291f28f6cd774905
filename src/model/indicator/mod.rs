//! One table of indicators that every output draws on.

mod catalogue;
mod columns;
mod definition;
mod derived;
mod subject;
mod sums;
mod table;
mod typology;

pub use columns::group_keys;
pub use definition::{End, Indicator, Meaning, Scale};
pub use table::{Background, Column, IndicatorTable};
pub use typology::Typology;
