use indexmap::IndexMap;

use crate::error::{Location, Result};
use crate::input::Held;

/// The value of a key of the project file: a number, text, a list, a [`Table`](crate::Table), or more keys.
///
/// ```
/// use kohorta::{Model, Scenario, Setting};
///
/// // tfr = { 2020 = 1.7, 2050 = 1.9 }
/// let rising = Model::new("target").set("tfr", Setting::keys().set(2020, 1.7).set(2050, 1.9));
/// let housing = Setting::keys().set("area", "CZ020").set("years", [2026, 2030]).set("people", 3000).set("from", "outside");
///
/// let mut project = kohorta::Project::load("examples/czech-regions")?;
/// project.set_scenario(Scenario::new("growth").fertility(rising).set("developments", [housing]))?;
/// # Ok::<(), kohorta::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Setting {
    pub(crate) value: Given,
    /// Of its key, if it comes from a file.
    pub(crate) location: Option<Location>,
}

#[derive(Debug, Clone)]
pub(crate) enum Given {
    Text(String),
    Whole(i64),
    /// A whole number that is text where a code is wanted.
    Spelt {
        whole: Option<i64>,
        as_written: String,
    },
    Real {
        number: f64,
        as_written: String,
    },
    Flag(bool),
    List(Vec<Setting>),
    /// In the order of the file.
    Keys(IndexMap<String, Setting>),
    /// A table in place of its path, or why it could not be made.
    InMemory(Result<Held>),
    /// What no key takes, such as a date, as a message would name it.
    Other(String),
}

impl Setting {
    /// No keys yet: `{}` in the project file.
    pub fn keys() -> Self {
        Self::new(Given::Keys(IndexMap::new()))
    }

    /// Adds or replaces a key. On a value that is not keys, it starts from none.
    #[must_use]
    pub fn set(mut self, key: impl ToString, value: impl Into<Setting>) -> Self {
        *self.entry(&key.to_string()) = value.into();
        self
    }

    pub(crate) fn new(value: Given) -> Self {
        Self { value, location: None }
    }

    pub(crate) fn get(&self, key: &str) -> Option<&Self> {
        if let Given::Keys(keys) = &self.value { keys.get(key) } else { None }
    }

    /// Made if it is not there.
    pub(crate) fn entry(&mut self, key: &str) -> &mut Self {
        match self.value {
            Given::Keys(ref mut keys) => keys.entry(key.into()).or_insert_with(Self::keys),
            _ => {
                *self = Self::keys();
                self.entry(key)
            }
        }
    }

    /// Also on the same lines, which messages name. A table in memory is like no other.
    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        let are_values_same = match (&self.value, &other.value) {
            (Given::List(own), Given::List(other)) => {
                own.len() == other.len() && own.iter().zip(other).all(|(own, other)| own.is_same_as(other))
            }
            (Given::Keys(own), Given::Keys(other)) => {
                own.keys().eq(other.keys())
                    && own.values().zip(other.values()).all(|(own, other)| own.is_same_as(other))
            }
            (Given::InMemory(_), _) | (_, Given::InMemory(_)) => false,
            _ => self.found() == other.found(),
        };
        are_values_same && self.location == other.location
    }

    /// The value, as a message quotes it.
    pub(crate) fn found(&self) -> String {
        match &self.value {
            Given::Text(text) => format!("\"{text}\""),
            Given::Whole(number) => number.to_string(),
            Given::Real { as_written, .. } | Given::Spelt { as_written, .. } | Given::Other(as_written) => {
                as_written.clone()
            }
            Given::Flag(flag) => flag.to_string(),
            Given::List(items) => format!("a list of {}", items.len()),
            Given::Keys(_) | Given::InMemory(_) => "a table".into(),
        }
    }
}

impl From<&str> for Setting {
    fn from(text: &str) -> Self {
        Self::new(Given::Text(text.into()))
    }
}

impl From<String> for Setting {
    fn from(text: String) -> Self {
        Self::new(Given::Text(text))
    }
}

impl From<i32> for Setting {
    fn from(number: i32) -> Self {
        Self::new(Given::Whole(number.into()))
    }
}

impl From<f64> for Setting {
    fn from(number: f64) -> Self {
        Self::new(Given::Real { number, as_written: format!("{number:?}") })
    }
}

impl From<bool> for Setting {
    fn from(flag: bool) -> Self {
        Self::new(Given::Flag(flag))
    }
}

impl<T: Into<Setting>> From<Vec<T>> for Setting {
    fn from(items: Vec<T>) -> Self {
        Self::new(Given::List(items.into_iter().map(Into::into).collect()))
    }
}

impl<T: Into<Setting>, const N: usize> From<[T; N]> for Setting {
    fn from(items: [T; N]) -> Self {
        Vec::from(items).into()
    }
}
