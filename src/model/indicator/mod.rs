//! One table of indicators that every output draws on.

mod bounds;
mod catalogue;
mod definition;
mod derived;
mod subject;
mod table;
mod typology;

pub use definition::{Indicator, Scale};
pub use table::Column;

pub use definition::End;
pub use definition::Meaning;
pub use table::Background;
pub use table::IndicatorTable;
pub use typology::Typology;
