//! The cells that hold a table's figures.

use super::labels::{NumberStyle, Value};
use super::source::Mapping;
use crate::error::{Error, Location, Result};
use crate::notice::Notice;

#[derive(Clone)]
pub struct Figures {
    style: NumberStyle,
    dash_is_zero: Option<bool>,
    /// One for each missing figure.
    missing_lines: Vec<usize>,
    /// The first figure whose decimal mark was guessed.
    first_guess: Option<String>,
    guessed_lines: Vec<usize>,
}

impl Figures {
    /// The `style` holds unless the mapping names a decimal mark.
    pub fn new(mapping: &Mapping, style: impl FnOnce() -> NumberStyle) -> Self {
        Self {
            style: mapping.decimal.map_or_else(style, NumberStyle::with_decimal),
            dash_is_zero: mapping.dash_is_zero,
            missing_lines: Vec::new(),
            first_guess: None,
            guessed_lines: Vec::new(),
        }
    }

    /// Of a format that writes a zero as 0, so that a dash is a missing figure unless the mapping says otherwise.
    pub fn published(mapping: &Mapping, decimal: char) -> Self {
        let dash_is_zero = mapping.dash_is_zero.or(Some(false));
        Self { dash_is_zero, ..Self::new(mapping, || NumberStyle::with_decimal(decimal)) }
    }

    /// None if it is missing.
    pub fn read(&mut self, cell: &str, line: usize) -> Result<Option<f64>> {
        match (self.style.read(cell)?, self.dash_is_zero) {
            (Value::Number(value), _) => {
                if self.style.guesses(cell) {
                    self.first_guess.get_or_insert_with(|| cell.to_owned());
                    self.guessed_lines.push(line);
                }
                Ok(Some(value))
            }
            (Value::Dash, Some(true)) => Ok(Some(0.0)),
            (Value::Dash, None) => Err(Error::new("a dash may mean zero or a missing figure")
                .with_help("say which, as in { path = \"…\", dash = \"zero\" } or dash = \"missing\".")),
            (Value::Dash | Value::Missing, _) => {
                self.missing_lines.push(line);
                Ok(None)
            }
        }
    }

    /// Only if the cell is plainly one.
    #[inline]
    pub fn number(&self, cell: &str) -> Option<f64> {
        if let Ok(whole) = cell.parse::<i32>() {
            return Some(whole.into());
        }
        match self.style.read(cell) {
            Ok(Value::Number(value)) if !self.style.guesses(cell) => Some(value),
            _ => None,
        }
    }

    pub fn has_missing(&self) -> bool {
        !self.missing_lines.is_empty()
    }

    pub fn has_remarks(&self) -> bool {
        self.has_missing() || self.first_guess.is_some()
    }

    pub fn guesses(&mut self, file: &Location) -> Option<Notice> {
        let example = self.first_guess.clone()?;
        self.guessed_lines.dedup();
        Some(Notice::DoubtfulDecimals { file: file.clone(), example, lines: self.guessed_lines.clone() })
    }

    pub fn missing(&mut self, file: &Location) -> Option<Notice> {
        let cells = self.missing_lines.len();
        self.missing_lines.dedup();
        (cells > 0).then(|| Notice::MissingValues { file: file.clone(), cells, lines: self.missing_lines.clone() })
    }
}
