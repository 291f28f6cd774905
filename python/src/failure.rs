//! The library's errors and warnings, for `kohorta.problems`.

use kohorta::{Error, Warning};
use pyo3::prelude::*;

/// Kind, rank, area and message.
pub type WarningFields = (String, String, Option<String>, String);

pub fn warning_fields(warnings: &[Warning]) -> Vec<WarningFields> {
    let fields = |warning: &Warning| {
        let rank = format!("{:?}", warning.rank()).to_lowercase();
        (warning.kind().into(), rank, warning.area().map(String::from), warning.to_string())
    };
    warnings.iter().map(fields).collect()
}

pub fn exception(error: Error) -> PyErr {
    Python::attach(|py| instance(py, &error).map_or_else(|failure| failure, PyErr::from_value))
}

fn instance<'py>(py: Python<'py>, error: &Error) -> PyResult<Bound<'py, PyAny>> {
    let others = error.others().iter().map(|other| instance(py, other)).collect::<PyResult<Vec<_>>>()?;
    let kind = format!("{:?}", error.kind()).to_lowercase();
    let class = py.import("kohorta.problems")?.getattr("KohortaError")?;
    class.call1((error.message(), kind, error.file(), error.line(), error.help(), others))
}
