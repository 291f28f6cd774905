//! The pages: the report, one area's brief, and what the app shares with them.
//!
//! `script/data.js` describes their data as types.

mod backdrop;
mod document;
pub mod evidence;
pub mod frame;
pub mod layers;
mod packing;
mod report;
mod sheets;

pub use backdrop::Backdrop;
pub use document::{Document, Reach};
pub use report::{Brief, write, write_to};
pub use sheets::{Sheets, Stories};
