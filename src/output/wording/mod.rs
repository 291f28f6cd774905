//! The words for what the model gives as typed values.

pub mod assumptions;
mod categories;
mod indicators;
mod notes;
pub mod provenance;
mod scores;
mod warnings;

pub use categories::{OSSAN, WEBB};

pub use categories::categories;
pub use scores::ALL_SIZES;
pub use scores::RECOMMENDED_NAME;
pub use scores::ScoreRow;
pub use scores::contender_name;
