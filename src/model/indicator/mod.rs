//! One table of indicators that every output draws on.

mod catalogue;
mod columns;
mod definition;
mod derived;
mod figures;
mod past;
mod subject;
mod sums;
mod table;
mod typology;

pub use columns::group_keys;
pub use definition::{End, Indicator, Meaning, Scale};
pub use figures::{Background, Figures, Kept, Values};
pub use past::{Past, PastFormula};
pub use table::{Column, IndicatorTable};
pub use typology::Typology;
