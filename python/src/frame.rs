//! A table, on its way in or out.

use kohorta::polars::prelude::{Column, DataFrame, DataType, PolarsError};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyCapsule, PyList};

use crate::arrow;

#[pyclass(frozen, module = "kohorta._native")]
pub struct Frame(pub DataFrame);

/// The first of these that fits all cells.
#[derive(FromPyObject)]
enum Cells {
    Whole(Vec<Option<i64>>),
    Real(Vec<Option<f64>>),
    Text(Vec<Option<String>>),
}

#[pymethods]
impl Frame {
    #[staticmethod]
    fn from_arrow(capsule: &Bound<PyCapsule>) -> PyResult<Self> {
        arrow::import(capsule).map(Self)
    }

    #[staticmethod]
    fn from_columns(columns: Vec<(String, Cells)>) -> PyResult<Self> {
        let column = |(name, cells): (String, Cells)| match cells {
            Cells::Whole(numbers) => Column::new(name.into(), numbers),
            Cells::Real(numbers) => Column::new(name.into(), numbers),
            Cells::Text(texts) => Column::new(name.into(), texts),
        };
        let columns: Vec<Column> = columns.into_iter().map(column).collect();
        DataFrame::new(columns.first().map_or(0, Column::len), columns).map(Self).map_err(value_error)
    }

    fn to_arrow<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyCapsule>> {
        arrow::export(py, &self.0)
    }

    fn rows(&self) -> usize {
        self.0.height()
    }

    /// Each with "int", "float", "bytes" or "str".
    fn columns(&self) -> Vec<(String, &'static str)> {
        self.0.columns().iter().map(|column| (column.name().to_string(), kind_of(column))).collect()
    }

    /// Of the first so many rows.
    fn cells<'py>(&self, py: Python<'py>, column: &str, rows: usize) -> PyResult<Bound<'py, PyList>> {
        let column = self.0.column(column).map_err(value_error)?.head(Some(rows));
        let cast = |kind: DataType| column.cast(&kind).map_err(value_error);
        match kind_of(&column) {
            "int" => PyList::new(py, cast(DataType::Int64)?.i64().map_err(value_error)?.iter()),
            "float" => PyList::new(py, cast(DataType::Float64)?.f64().map_err(value_error)?.iter()),
            "bytes" => PyList::new(py, column.binary().map_err(value_error)?.iter()),
            _ => PyList::new(py, cast(DataType::String)?.str().map_err(value_error)?.iter()),
        }
    }
}

fn kind_of(column: &Column) -> &'static str {
    match column.dtype() {
        kind if kind.is_integer() => "int",
        kind if kind.is_float() => "float",
        DataType::Binary => "bytes",
        _ => "str",
    }
}

fn value_error(cause: PolarsError) -> PyErr {
    PyValueError::new_err(cause.to_string())
}
