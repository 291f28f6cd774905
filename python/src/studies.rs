//! Back-tests, life tables and forecasts of mortality.

use kohorta::Sex;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::failure::{WarningFields, exception, warning_fields};
use crate::frame::Frame;

#[pyclass(frozen, module = "kohorta._native")]
pub struct Backtest(pub kohorta::Backtest);

#[pymethods]
impl Backtest {
    fn scores(&self, py: Python) -> PyResult<Frame> {
        py.detach(|| self.0.scores()).map(Frame).map_err(exception)
    }

    fn errors(&self, py: Python) -> PyResult<Frame> {
        py.detach(|| self.0.errors()).map(Frame).map_err(exception)
    }

    fn intervals(&self, py: Python) -> PyResult<Frame> {
        py.detach(|| self.0.intervals()).map(Frame).map_err(exception)
    }

    fn warnings(&self) -> Vec<WarningFields> {
        warning_fields(self.0.warnings())
    }
}

#[pyclass(frozen, module = "kohorta._native")]
pub struct LifeTable(pub kohorta::PeriodLifeTable);

#[pymethods]
impl LifeTable {
    fn life_expectancy(&self, sex: &str, age: u16) -> PyResult<Option<f64>> {
        Ok(self.0.life_expectancy(sex_of(sex)?, age))
    }

    fn lines(&self) -> PyResult<Frame> {
        self.0.lines().map(Frame).map_err(exception)
    }

    fn warnings(&self) -> Vec<WarningFields> {
        warning_fields(self.0.warnings())
    }
}

#[pyclass(frozen, module = "kohorta._native")]
pub struct MortalityForecast(pub kohorta::MortalityForecast);

#[pymethods]
impl MortalityForecast {
    fn life_expectancy(&self, sex: &str, year: i32) -> PyResult<f64> {
        self.0.life_expectancy(sex_of(sex)?, year).map_err(exception)
    }

    fn rates(&self) -> PyResult<Frame> {
        self.0.rates().map(Frame).map_err(exception)
    }

    fn warnings(&self) -> Vec<WarningFields> {
        warning_fields(self.0.warnings())
    }
}

fn sex_of(code: &str) -> PyResult<Sex> {
    match code {
        "m" => Ok(Sex::Male),
        "f" => Ok(Sex::Female),
        _ => Err(PyValueError::new_err(format!("sex must be \"m\" or \"f\", not \"{code}\""))),
    }
}
