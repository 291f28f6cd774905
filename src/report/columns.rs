//! A table as plain columns. Only data frames and Parquet go on through polars, which is not built for speed.

use polars::prelude::{
    Column, DataFrame, Float64Chunked, Int32Chunked, IntoColumn, NewChunkedArray, PolarsError, StringChunked,
};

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

impl TableColumn<'_> {
    pub fn text(&self, row: usize) -> String {
        match &self.cells {
            Cells::Text(texts) => texts[row].unwrap_or_default().to_owned(),
            Cells::Whole(numbers) => numbers[row].to_string(),
            Cells::Real(numbers) => numbers[row].map(|number| number.to_string()).unwrap_or_default(),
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
