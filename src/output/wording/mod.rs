//! The words for what the model gives as typed values.

pub mod assumptions;
mod categories;
pub mod dates;
mod findings;
mod findings_in_czech;
mod indicators;
mod keys;
mod notes;
mod notices;
mod notices_in_czech;
mod planning;
pub mod provenance;
mod scores;
pub mod story;
mod warnings;
pub mod zones;

pub use categories::{OSSAN, WEBB, categories};
pub use scores::{ALL_SIZES, RECOMMENDED_NAME, ScoreRow, contender_name};
