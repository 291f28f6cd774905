//! A table of several variables, as PX and JSON-stat hold it, written out with a row for each figure.

use crate::error::{Location, Result};
use crate::input::archive::MAX_FILE_BYTES;
use crate::input::sheet::Sheet;

/// In place of a figure that is not there.
pub const MISSING: &str = "..";

#[derive(Default)]
pub struct Variable {
    pub title: String,
    pub labels: Vec<String>,
    /// Further columns, each with a title and a cell for each label: codes, or reference periods.
    pub companions: Vec<(String, Vec<String>)>,
}

pub struct Cube {
    pub captions: Vec<String>,
    /// The last changes fastest.
    pub variables: Vec<Variable>,
    /// The columns that follow those of the variables, such as "value".
    pub value_titles: &'static [&'static str],
}

/// A figure's position among all, its line in the file, and its cells.
pub type Figure = (usize, usize, Vec<String>);

impl Cube {
    /// None if there are too many to count.
    pub fn size(&self) -> Option<usize> {
        self.variables.iter().try_fold(1_usize, |size, variable| size.checked_mul(variable.labels.len()))
    }

    pub fn sheet(&self, figures: impl Iterator<Item = Result<Figure>>, file: &Location) -> Result<Sheet> {
        let mut sheet = Sheet::new(file.clone(), None, 0);
        self.captions.iter().for_each(|caption| sheet.push(1, [caption]));
        let columns: Vec<(usize, &str, &[String])> = self
            .variables
            .iter()
            .enumerate()
            .flat_map(|(index, it)| it.columns().map(move |(title, cells)| (index, title, cells)))
            .collect();
        sheet.push(1, columns.iter().map(|column| column.1).chain(self.value_titles.iter().copied()));
        let mut positions = vec![0; self.variables.len()];
        for figure in figures {
            let (mut rest, line, values) = figure?;
            for (position, variable) in positions.iter_mut().zip(&self.variables).rev() {
                *position = rest % variable.labels.len().max(1);
                rest /= variable.labels.len().max(1);
            }
            let labels =
                columns.iter().map(|&(variable, _, cells)| cells.get(positions[variable]).map_or("", String::as_str));
            sheet.push(line, labels.chain(values.iter().map(String::as_str)));
            if sheet.bytes() as u64 > MAX_FILE_BYTES {
                return Err(file
                    .error("written out, the table is larger than 1 GB")
                    .with_help("download it in parts."));
            }
        }
        Ok(sheet)
    }
}

impl Variable {
    fn columns(&self) -> impl Iterator<Item = (&str, &[String])> {
        let companions = self
            .companions
            .iter()
            .filter(|(_, cells)| *cells != self.labels && cells.iter().any(|cell| !cell.is_empty()));
        std::iter::once((self.title.as_str(), &self.labels[..]))
            .chain(companions.map(|(title, cells)| (title.as_str(), &cells[..])))
    }
}
