//! CSV files, read without the code under test.

use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;

#[derive(Debug, Clone, PartialEq)]
pub struct Row {
    header: Rc<csv::StringRecord>,
    cells: csv::StringRecord,
}

impl Row {
    pub fn get(&self, column: &str) -> Option<&str> {
        self.cells.get(self.header.iter().position(|title| title == column)?)
    }

    #[track_caller]
    pub fn text(&self, column: &str) -> &str {
        self.get(column).unwrap_or_else(|| panic!("no column {column} in {:?}", self.header))
    }

    #[track_caller]
    pub fn number(&self, column: &str) -> f64 {
        self.text(column).parse().unwrap_or_else(|_| panic!("{column} is not a number in {:?}", self.cells))
    }

    pub fn key(&self, columns: &[&str]) -> String {
        columns.iter().map(|column| self.text(column)).collect::<Vec<_>>().join("|")
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Table {
    pub rows: Vec<Row>,
}

impl Table {
    pub fn read(path: &Path) -> Self {
        let mut reader = csv::Reader::from_path(path).unwrap_or_else(|cause| panic!("{}: {cause}", path.display()));
        let header = Rc::new(reader.headers().unwrap().clone());
        Self { rows: reader.records().map(|cells| Row { header: header.clone(), cells: cells.unwrap() }).collect() }
    }

    pub fn filter(&self, keep: impl Fn(&Row) -> bool) -> Self {
        Self { rows: self.rows.iter().filter(|row| keep(row)).cloned().collect() }
    }

    /// The rows with this value, of which there must be some.
    #[track_caller]
    pub fn with(&self, column: &str, value: impl ToString) -> Self {
        let value = value.to_string();
        let found = self.filter(|row| row.text(column) == value);
        assert!(!found.rows.is_empty(), "no row has {column} = {value}");
        found
    }

    pub fn numbers(&self, column: &str) -> Vec<f64> {
        self.rows.iter().map(|row| row.number(column)).collect()
    }

    pub fn sum(&self, column: &str) -> f64 {
        self.numbers(column).iter().sum()
    }

    /// By the values of `keys`, joined with `|`.
    pub fn sums(&self, keys: &[&str], column: &str) -> HashMap<String, f64> {
        let mut sums = HashMap::new();
        self.rows.iter().for_each(|row| *sums.entry(row.key(keys)).or_default() += row.number(column));
        sums
    }
}
