//! The words for what the model gives as typed values.

pub mod assumptions;
mod categories;
mod findings;
mod findings_in_czech;
mod indicators;
mod notes;
mod notices;
pub mod provenance;
mod scores;
mod warnings;

pub use categories::{OSSAN, WEBB, categories};
pub use scores::{ALL_SIZES, RECOMMENDED_NAME, ScoreRow, contender_name};
