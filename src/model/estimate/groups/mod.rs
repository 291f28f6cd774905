//! The base of each population group.
//!
//! A group is estimated like any population, with the whole's rates where it has no rows. What is kept of its fertility
//! and mortality is how they contrast with the whole's, so that every model carries the groups along.

mod contrasts;
mod estimates;
mod shares;

pub use estimates::estimate;
