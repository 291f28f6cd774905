//! A table as plain columns. Only data frames and Parquet go on through polars, which is not built for speed.

use polars::prelude::{
    Column, DataFrame, Float64Chunked, Int32Chunked, IntoColumn, NewChunkedArray, PolarsError, StringChunked,
};

use super::names::csv_text;
use crate::error::{Error, Result};

pub struct TableColumn<'a> {
    pub title: &'a str,
    pub cells: Cells<'a>,
}

/// None is an empty cell.
pub enum Cells<'a> {
    Text(Vec<Option<&'a str>>),
    Whole(Vec<i32>),
    Real(Vec<Option<f64>>),
}

impl<'a> TableColumn<'a> {
    pub fn text(title: &'a str, cells: impl Iterator<Item = &'a str>) -> Self {
        Self { title, cells: Cells::Text(cells.map(Some).collect()) }
    }

    pub fn whole(title: &'a str, cells: impl Iterator<Item = i32>) -> Self {
        Self { title, cells: Cells::Whole(cells.collect()) }
    }

    /// What is not finite is left empty.
    pub fn real(title: &'a str, cells: impl Iterator<Item = Option<f64>>) -> Self {
        Self { title, cells: Cells::Real(cells.map(|cell| cell.filter(|number| number.is_finite())).collect()) }
    }

    pub fn rows(&self) -> usize {
        match &self.cells {
            Cells::Text(texts) => texts.len(),
            Cells::Whole(numbers) => numbers.len(),
            Cells::Real(numbers) => numbers.len(),
        }
    }

    pub fn csv_cell(&self, row: usize, decimals: usize) -> String {
        match &self.cells {
            Cells::Text(texts) => csv_text(texts[row].unwrap_or_default()).into(),
            Cells::Whole(numbers) => numbers[row].to_string(),
            Cells::Real(numbers) => numbers[row].map(|number| format!("{number:.decimals$}")).unwrap_or_default(),
        }
    }

    fn into_polars(self) -> Column {
        let title = self.title.into();
        match self.cells {
            Cells::Text(texts) => StringChunked::from_iter_options(title, texts.into_iter()).into_column(),
            Cells::Whole(numbers) => Int32Chunked::from_vec(title, numbers).into_column(),
            Cells::Real(numbers) => Float64Chunked::from_iter_options(title, numbers.into_iter()).into_column(),
        }
    }
}

pub fn data_frame(columns: Vec<TableColumn>) -> Result<DataFrame> {
    let columns: Vec<Column> = columns.into_iter().map(TableColumn::into_polars).collect();
    DataFrame::new(columns.first().map_or(0, Column::len), columns).map_err(cannot_build)
}

pub fn cannot_build(cause: PolarsError) -> Error {
    Error::new(format!("cannot build a result table: {cause}"))
}
