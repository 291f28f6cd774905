//! A table as the project file names it, with the mapping that says how to read it.

use crate::error::Location;
use crate::notice::{Idle, Notice};
use crate::warning::Warning;

/// What a column can hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Area,
    Year,
    Sex,
    Age,
    Flow,
}

impl Role {
    pub const ALL: [Self; 5] = [Self::Area, Self::Year, Self::Sex, Self::Age, Self::Flow];

    pub fn key(self) -> &'static str {
        ["area", "year", "sex", "age", "flow"][self as usize]
    }
}

#[derive(Debug, Clone, Default)]
pub struct Mapping {
    /// The file within a zip archive.
    pub member: Option<String>,
    pub encoding: Option<&'static encoding_rs::Encoding>,
    pub sheets: Vec<String>,
    /// The first and the last line of the header.
    pub header: Option<(usize, usize)>,
    /// Our name for a column, and the file's title or letter for it.
    pub columns: Vec<(String, String)>,
    /// What holds for every row. `sheet` stands for the sheet's name.
    pub fixed: Vec<(String, String)>,
    /// What holds for every row of a table that says nothing of it.
    pub otherwise: Vec<(Role, String)>,
    /// A column, and the values of the rows to keep.
    pub filter: Vec<(String, Vec<String>)>,
    pub decimal: Option<char>,
    /// Whether a lone dash is zero, or a missing figure.
    pub dash_is_zero: Option<bool>,
    pub skip_other_areas: bool,
    /// The level that names refer to; in CZSO's territorial structure, the lowest to take.
    pub level: Option<String>,
}

impl Mapping {
    pub fn column(&self, name: &str) -> Option<&str> {
        self.columns.iter().find(|column| column.0 == name).map(|column| column.1.as_str())
    }

    pub fn fixed(&self, role: Role) -> Option<&str> {
        self.fixed.iter().find(|fixed| fixed.0 == role.key()).map(|fixed| fixed.1.as_str())
    }
}

#[derive(Debug, Clone)]
pub struct TableSource {
    pub path: String,
    pub named_at: Location,
    pub mapping: Mapping,
}

impl TableSource {
    /// A warning for each of the keys that is said to have no effect on this file.
    pub fn idle_keys<const N: usize>(&self, keys: [(&'static str, bool); N]) -> impl Iterator<Item = Warning> {
        let warning =
            |(key, _)| Warning::new(Notice::UnusedKey { location: self.named_at.clone(), key, why: Idle::InThisFile });
        keys.into_iter().filter(|&(_, is_idle)| is_idle).map(warning)
    }

    pub fn plain(path: impl Into<String>, named_at: Location) -> Self {
        Self { path: path.into(), named_at, mapping: Mapping::default() }
    }
}
