//! A table as the project file names it, with the mapping that says how to read it.

use std::collections::HashMap;
use std::sync::Arc;

use super::sheet::Sheet;
use crate::error::Location;
use crate::model::grid::Day;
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

/// What becomes of the rows of areas that are not in the project.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum OtherAreas {
    Skip,
    Refuse,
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
    /// A column, and the values of the rows to leave out.
    pub exclude: Vec<(String, Vec<String>)>,
    /// For a role, the file's labels and ours.
    pub labels: Vec<(Role, HashMap<String, String>)>,
    /// The columns whose rows are added up.
    pub sum: Vec<String>,
    /// The last age, which stands for all above it.
    pub open_age: Option<u16>,
    /// The day of the stocks.
    pub date: Option<Day>,
    /// The people that a figure of 1 stands for.
    pub unit: Option<u32>,
    pub decimal: Option<char>,
    /// Whether a lone dash is zero, or a missing figure.
    pub dash_is_zero: Option<bool>,
    pub other_areas: Option<OtherAreas>,
    /// The level that names refer to; in CZSO's territorial structure, the lowest to take.
    pub level: Option<String>,
}

/// A key of the mapping that says how to read a sheet.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Key<'a> {
    Header,
    Column(&'a str),
    Fixed(&'a str),
    Filter,
    Exclude,
    Labels,
    Sum,
    OpenAge,
    Date,
    Unit,
    Decimal,
    Dash,
    OtherAreas,
    Level,
}

impl Key<'_> {
    fn name(self) -> String {
        match self {
            Self::Header => "header".into(),
            Self::Column(name) => format!("columns.{name}"),
            Self::Fixed(name) => format!("fixed.{name}"),
            Self::Filter => "filter".into(),
            Self::Exclude => "exclude".into(),
            Self::Labels => "labels".into(),
            Self::Sum => "sum".into(),
            Self::OpenAge => "open_age".into(),
            Self::Date => "date".into(),
            Self::Unit => "unit".into(),
            Self::Decimal => "decimal".into(),
            Self::Dash => "dash".into(),
            Self::OtherAreas => "other_areas".into(),
            Self::Level => "level".into(),
        }
    }
}

impl Mapping {
    fn keys(&self) -> Vec<Key<'_>> {
        let plain = [
            (Key::Header, self.header.is_some()),
            (Key::Filter, !self.filter.is_empty()),
            (Key::Exclude, !self.exclude.is_empty()),
            (Key::Labels, !self.labels.is_empty()),
            (Key::Sum, !self.sum.is_empty()),
            (Key::OpenAge, self.open_age.is_some()),
            (Key::Date, self.date.is_some()),
            (Key::Unit, self.unit.is_some()),
            (Key::Decimal, self.decimal.is_some()),
            (Key::Dash, self.dash_is_zero.is_some()),
            (Key::OtherAreas, self.other_areas.is_some()),
            (Key::Level, self.level.is_some()),
        ];
        let mut keys: Vec<Key> = plain.into_iter().filter_map(|(key, is_set)| is_set.then_some(key)).collect();
        keys.extend(self.columns.iter().map(|(name, _)| Key::Column(name)));
        keys.extend(self.fixed.iter().map(|(name, _)| Key::Fixed(name)));
        keys
    }

    /// Whether the key `columns` says which hold the figures.
    pub fn names_figures(&self) -> bool {
        self.columns.iter().any(|(name, _)| ["value", "m", "f", "in", "out", "net"].contains(&name.as_str()))
    }

    pub fn skips_other_areas(&self) -> bool {
        self.other_areas == Some(OtherAreas::Skip)
    }

    /// What holds for every row of a sheet, by our name for a column.
    pub fn fixed_in<'a>(&'a self, name: &str, sheet: &'a Sheet) -> Option<&'a str> {
        let fixed = self.fixed.iter().find(|fixed| fixed.0 == name)?.1.as_str();
        Some(if fixed == "sheet" { sheet.name.as_deref().unwrap_or(fixed) } else { fixed })
    }

    /// What the key `labels` makes of a label, if it has it.
    pub fn translation(&self, role: Role, label: &str) -> Option<&str> {
        self.labels.iter().find(|labels| labels.0 == role)?.1.get(label).map(String::as_str)
    }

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
    /// Where they are written in the project file, which is then the `path`.
    pub rows: Option<Arc<Sheet>>,
    pub mapping: Mapping,
}

impl TableSource {
    /// Without its folders, which on Windows may end in either slash.
    pub fn file_name(&self) -> &str {
        self.path.rsplit(std::path::is_separator).next().unwrap_or_default()
    }

    /// A warning that the key has no effect on this file.
    pub fn idle_key(&self, key: String) -> Warning {
        Warning::new(Notice::UnusedKey { location: self.named_at.clone(), key, why: Idle::InThisFile })
    }

    /// One for each key that is set, but that a reader has no use for. Those on opening a file are not its matter.
    pub fn idle_keys(&self, is_used: impl Fn(Key) -> bool) -> Vec<Warning> {
        self.mapping.keys().into_iter().filter(|&key| !is_used(key)).map(|key| self.idle_key(key.name())).collect()
    }

    pub fn plain(path: impl Into<String>, named_at: Location) -> Self {
        Self { path: path.into(), named_at, rows: None, mapping: Mapping::default() }
    }
}
