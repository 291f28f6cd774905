//! Reading TOML tables with the line of every key, so that each mistake can be placed.

use std::ops::RangeInclusive;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::area::{AreaId, Hierarchy};
use crate::error::{Error, Location, Result};
use crate::grid::Year;
use crate::text::suggest;

pub const YEARS: RangeInclusive<i64> = 1700..=2500;

pub struct Document<'a> {
    text: &'a str,
    file: Location,
    root: DeTable<'a>,
}

impl<'a> Document<'a> {
    pub fn parse(text: &'a str, file: Location) -> Result<Self> {
        match DeTable::parse(text) {
            Ok(root) => Ok(Self { text, file, root: root.into_inner() }),
            Err(cause) => {
                let line = line_at(text, cause.span().map_or(0, |span| span.start));
                let source = text.lines().nth(line - 1).unwrap_or_default();
                let help = if source.contains(['“', '”', '„', '‘', '’']) {
                    "use straight quotes (\"), not typographic ones."
                } else if source.contains('\\') {
                    "write paths with / between folders."
                } else {
                    "put text in \"quotes\", write decimals with a point, and give each key once."
                };
                Err(file.at_line(line).error(format!("this is not valid TOML: {}", cause.message())).with_help(help))
            }
        }
    }

    pub fn root(&self) -> Section<'_> {
        Section { document: self, table: &self.root, location: self.file.clone(), name: "the project file" }
    }
}

fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

pub struct Section<'a> {
    document: &'a Document<'a>,
    table: &'a DeTable<'a>,
    pub location: Location,
    pub name: &'a str,
}

impl<'a> Section<'a> {
    /// In the order of the file.
    pub fn entries(&self) -> Vec<Entry<'a>> {
        let mut pairs: Vec<_> = self.table.iter().collect();
        pairs.sort_by_key(|(key, _)| key.span().start);
        let entry = |(key, value): (&'a Spanned<std::borrow::Cow<'a, str>>, &'a Spanned<DeValue<'a>>)| Entry {
            document: self.document,
            key: key.get_ref(),
            value: value.get_ref(),
            location: self.document.file.at_line(line_at(self.document.text, key.span().start)),
        };
        pairs.into_iter().map(entry).collect()
    }

    /// Refuses any other key.
    pub fn allow(&self, keys: &[&str]) -> Result<()> {
        let unknown = |entry: &Entry| {
            entry
                .location
                .error(format!("unknown key `{}` in {}", entry.key, self.title()))
                .with_help(suggest(entry.key, keys))
        };
        Error::all(
            self.entries().iter().filter(|entry| !keys.contains(&entry.key)).map(|entry| Err::<(), _>(unknown(entry))),
        )
        .map(drop)
    }

    pub fn get(&self, key: &str) -> Option<Entry<'a>> {
        self.entries().into_iter().find(|entry| entry.key == key)
    }

    pub fn require(&self, key: &str) -> Result<Entry<'a>> {
        self.get(key).ok_or_else(|| self.location.error(format!("{} needs `{key}`", self.title())))
    }

    /// Reads a key if it is there.
    pub fn read<T>(&self, key: &str, read: impl FnOnce(&Entry<'a>) -> Result<T>) -> Result<Option<T>> {
        self.get(key).map(|entry| read(&entry)).transpose()
    }

    fn title(&self) -> String {
        if self.location.line.is_some() { format!("`{}`", self.name) } else { self.name.into() }
    }
}

#[derive(Clone)]
pub struct Entry<'a> {
    document: &'a Document<'a>,
    value: &'a DeValue<'a>,
    pub key: &'a str,
    pub location: Location,
}

impl<'a> Entry<'a> {
    pub fn must_be(&self, expected: &str) -> Error {
        let found = match self.value {
            DeValue::String(text) => format!("\"{text}\""),
            DeValue::Integer(number) => number.to_string(),
            DeValue::Float(number) => number.to_string(),
            DeValue::Boolean(flag) => flag.to_string(),
            DeValue::Array(items) => format!("a list of {}", items.len()),
            other => format!("a {}", other.type_str()),
        };
        self.location.error(format!("`{}` must be {expected}, not {found}", self.key))
    }

    pub fn is_section(&self) -> bool {
        self.value.is_table()
    }

    pub fn section(&self) -> Result<Section<'a>> {
        let table = self.value.as_table().ok_or_else(|| self.must_be("a table of keys"))?;
        Ok(Section { document: self.document, table, location: self.location.clone(), name: self.key })
    }

    /// The items of a list; anything else counts as a list of one.
    pub fn items(&self) -> Vec<Self> {
        let item = |value: &'a Spanned<DeValue<'a>>| Self {
            value: value.get_ref(),
            location: self.location.at_line(line_at(self.document.text, value.span().start)),
            ..*self
        };
        self.value.as_array().map_or_else(|| vec![self.clone()], |items| items.iter().map(item).collect())
    }

    pub fn list<T>(&self, read: impl Fn(&Self) -> Result<T>) -> Result<Vec<T>> {
        self.items().iter().map(read).collect()
    }

    pub fn text(&self) -> Result<String> {
        self.value.as_str().map(str::to_owned).ok_or_else(|| self.must_be("text in quotes"))
    }

    /// Codes are text, but people leave the quotes off numeric ones.
    pub fn code(&self) -> Result<String> {
        self.value.as_integer().map_or_else(|| self.text(), |number| Ok(number.to_string()))
    }

    pub fn area(&self, areas: &Hierarchy) -> Result<AreaId> {
        areas.require(&self.code()?).map_err(|error| error.at(&self.location))
    }

    /// The value that goes with one of the words.
    pub fn choice<T: Clone>(&self, choices: &[(&str, T)]) -> Result<T> {
        let word = self.text()?;
        choices.iter().find(|choice| choice.0 == word).map(|choice| choice.1.clone()).ok_or_else(|| {
            let words: Vec<&str> = choices.iter().map(|choice| choice.0).collect();
            self.location.error(format!("`{}` cannot be \"{word}\"", self.key)).with_help(suggest(&word, &words))
        })
    }

    pub fn flag(&self) -> Result<bool> {
        self.value.as_bool().ok_or_else(|| self.must_be("true or false"))
    }

    pub fn integer(&self, range: RangeInclusive<i64>) -> Result<i64> {
        self.whole_number()
            .filter(|number| range.contains(number))
            .ok_or_else(|| self.must_be(&format!("a whole number from {} to {}", range.start(), range.end())))
    }

    pub fn year(&self) -> Result<Year> {
        self.integer(YEARS).map(|year| year as Year)
    }

    pub fn number(&self, range: RangeInclusive<f64>) -> Result<f64> {
        let number = match self.value {
            DeValue::Float(number) => number.as_str().parse().ok(),
            _ => self.whole_number().map(|number| number as f64),
        };
        number
            .filter(|number| range.contains(number))
            .ok_or_else(|| self.must_be(&format!("a number from {} to {}", range.start(), range.end())))
    }

    /// As written, for the record of a run.
    pub fn json(&self) -> serde_json::Value {
        match self.value {
            DeValue::String(text) => text.as_ref().into(),
            DeValue::Boolean(flag) => (*flag).into(),
            DeValue::Integer(_) => self.whole_number().into(),
            DeValue::Array(_) => self.items().iter().map(Self::json).collect(),
            DeValue::Table(_) => {
                self.section().iter().flat_map(Section::entries).map(|it| (it.key, it.json())).collect()
            }
            _ => self.number(f64::MIN..=f64::MAX).ok().into(),
        }
    }

    fn whole_number(&self) -> Option<i64> {
        let number = self.value.as_integer()?;
        i64::from_str_radix(number.as_str(), number.radix()).ok()
    }
}
