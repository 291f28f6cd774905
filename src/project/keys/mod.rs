//! Reading typed keys, with the place of every mistake.
//!
//! A type that derives `Deserialize` and `JsonSchema` is the one definition of its keys. A [`Setting`] is checked
//! against the type's schema, which is where the messages come from, and serde then reads what has passed.

mod check;
mod record;
mod schema;
mod setting;
mod toml_text;
mod values;

pub use check::{ByProducts, Spot};
pub use record::record;
pub use schema::published_schema;
pub(crate) use setting::Given;
pub use setting::Setting;
pub use toml_text::parse_toml;
pub use values::{Apart, Code, OneOrMany, Placed};
