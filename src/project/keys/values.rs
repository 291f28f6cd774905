//! The kinds of value that many keys have.

use std::borrow::Cow;
use std::fmt;
use std::ops::Deref;

use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::{Deserialize, Serialize};

use crate::error::{Error, Location, Result};
use crate::text::suggest;

/// Marks in a schema, for the check alone.
pub const PLACED: &str = "x-placed";
pub const APART: &str = "x-apart";

/// A value that remembers its key and line, for mistakes that show only once the tables are read.
#[derive(Debug, Clone, Deserialize)]
pub struct Placed<T> {
    pub value: T,
    place: Place,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Place {
    pub file: String,
    pub line: Option<usize>,
    pub key: String,
    /// The value, as a message quotes it.
    pub found: String,
}

impl Place {
    pub fn location(&self) -> Location {
        Location::new(&self.file, self.line)
    }

    pub fn must_be(&self, expected: &str) -> Error {
        self.location().error(format!("`{}` must be {expected}, not {}", self.key, self.found))
    }

    pub fn not_among(&self, word: &str, choices: &[&str]) -> Error {
        self.location().error(format!("`{}` cannot be \"{word}\"", self.key)).with_help(suggest(word, choices))
    }
}

impl<T> Placed<T> {
    /// A default, which nobody wrote.
    pub fn nowhere(value: T) -> Self {
        Self { value, place: Place::default() }
    }

    pub fn location(&self) -> Location {
        self.place.location()
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        self.location().error(message)
    }

    pub fn must_be(&self, expected: &str) -> Error {
        self.place.must_be(expected)
    }

    pub fn needs(&self, key: &str) -> Error {
        self.error(format!("`{}` needs `{key}`", self.place.key))
    }

    /// Puts an error about the value at its line.
    pub fn placing<U>(&self, outcome: Result<U>) -> Result<U> {
        outcome.map_err(|error| error.at(&self.location()))
    }
}

impl Placed<String> {
    pub fn among(&self, choices: &[&str]) -> Result<&str> {
        if choices.contains(&self.as_str()) { Ok(self) } else { Err(self.place.not_among(self, choices)) }
    }
}

impl<T> Deref for Placed<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: Serialize> Serialize for Placed<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        self.value.serialize(serializer)
    }
}

/// A part of the file whose mistakes do not stop the search for others. None if it has any.
#[derive(Debug, Clone, Deserialize)]
pub struct Apart<T>(pub Option<T>);

impl<T> Default for Apart<T> {
    fn default() -> Self {
        Self(None)
    }
}

/// Gives a wrapper the schema of what it holds, with a mark.
macro_rules! marked_schema {
    ($wrapper:ident, $mark:expr) => {
        impl<T: JsonSchema> JsonSchema for $wrapper<T> {
            fn inline_schema() -> bool {
                true
            }

            fn schema_name() -> Cow<'static, str> {
                format!("{} {}", $mark, T::schema_id()).into()
            }

            fn json_schema(generator: &mut SchemaGenerator) -> Schema {
                let mut schema = generator.subschema_for::<T>();
                schema.insert($mark.into(), true.into());
                schema
            }
        }
    };
}

marked_schema!(Placed, PLACED);
marked_schema!(Apart, APART);

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
#[schemars(inline)]
pub enum OneOrMany<T> {
    // First, because serde could take a list for the fields of one.
    Many(Vec<T>),
    One(T),
}

impl<T> OneOrMany<T> {
    pub fn items(&self) -> &[T] {
        match self {
            Self::Many(items) => items,
            Self::One(item) => std::slice::from_ref(item),
        }
    }

    pub fn try_map<U>(&self, function: impl FnMut(&T) -> Result<U>) -> Result<Vec<U>> {
        self.items().iter().map(function).collect()
    }
}

/// Text. Quotes may be left off if it is a whole number.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
#[schemars(rename = "code")]
pub enum Code {
    Text(String),
    Number(i64),
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => text.fmt(f),
            Self::Number(number) => number.fmt(f),
        }
    }
}
