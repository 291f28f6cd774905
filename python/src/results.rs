use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use kohorta::{MapOptions, WriteOptions};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::failure::{WarningFields, exception, warning_fields};
use crate::frame::Frame;
use crate::project::{Outline, outline, scenario};
use crate::settings::{changes, choice};
use crate::work::interruptibly;

#[pyclass(frozen, module = "kohorta._native")]
pub struct Results(Arc<Mutex<kohorta::Results>>);

impl Results {
    pub fn new(results: kohorta::Results) -> Self {
        Self(Arc::new(Mutex::new(results)))
    }

    /// For what takes no time, though it may have to wait for other work.
    fn read<T: Send>(&self, py: Python, read: impl FnOnce(&kohorta::Results) -> T + Send) -> PyResult<T> {
        py.detach(|| self.0.lock().map(|results| read(&results)).map_err(|_| spoilt()))
    }

    fn work<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(&mut kohorta::Results) -> kohorta::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let results = self.0.clone();
        let outcome = interruptibly(py, move |stop| {
            let Ok(mut results) = results.lock() else { return Ok(None) };
            results.set_stop(stop);
            work(&mut results).map(Some)
        });
        outcome?.ok_or_else(spoilt)
    }
}

fn spoilt() -> PyErr {
    PyRuntimeError::new_err("an earlier fault may have spoilt these results; run the project again")
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct MapKeys {
    indicator: String,
    years: Vec<i32>,
    scenarios: Vec<String>,
    minus: Option<String>,
    level: Option<String>,
    area: Option<String>,
    method: Option<String>,
    classes: Option<u8>,
    breaks: Vec<f64>,
    palette: Option<String>,
    diagram: bool,
    title: Option<String>,
    language: Option<String>,
}

impl MapKeys {
    fn options(self) -> PyResult<MapOptions> {
        let mut options = MapOptions::default();
        options.indicator = Some(self.indicator);
        options.years = self.years;
        options.scenarios = self.scenarios;
        options.minus = self.minus;
        options.level = self.level;
        options.area = self.area;
        options.method = self.method.map(|word| choice("method", &word)).transpose()?;
        options.classes = self.classes;
        options.breaks = self.breaks;
        options.palette = self.palette.map(|word| choice("palette", &word)).transpose()?;
        options.diagram = self.diagram;
        options.title = self.title;
        options.language = self.language.map(|word| choice("language", &word)).transpose()?;
        Ok(options)
    }
}

#[pymethods]
impl Results {
    fn outline(&self, py: Python) -> PyResult<Outline> {
        self.read(py, |results| outline(results.project()))
    }

    fn warnings(&self, py: Python) -> PyResult<Vec<WarningFields>> {
        self.read(py, |results| warning_fields(results.warnings()))
    }

    fn remarks(&self, py: Python) -> PyResult<Vec<String>> {
        self.read(py, kohorta::Results::remarks)
    }

    fn value(&self, py: Python, scenario: &str, area: &str, year: i32, indicator: &str) -> PyResult<Option<f64>> {
        self.read(py, |results| results.value(scenario, area, year, indicator))?.map_err(exception)
    }

    fn population(&self, py: Python) -> PyResult<Frame> {
        self.work(py, |results| results.population()).map(Frame)
    }

    fn groups(&self, py: Python) -> PyResult<Frame> {
        self.work(py, |results| results.groups()).map(Frame)
    }

    fn components(&self, py: Python) -> PyResult<Frame> {
        self.work(py, |results| results.components()).map(Frame)
    }

    fn indicators(&self, py: Python) -> PyResult<Frame> {
        self.work(py, |results| results.indicators()).map(Frame)
    }

    fn evidence(&self, py: Python) -> PyResult<Frame> {
        self.work(py, |results| results.evidence()).map(Frame)
    }

    fn shapes(&self, py: Python) -> PyResult<Frame> {
        self.work(py, |results| results.shapes()).map(Frame)
    }

    fn set_scenario(&self, py: Python, name: String, keys: &Bound<PyDict>, keeps_others: bool) -> PyResult<()> {
        let keys = changes(keys)?;
        self.work(py, move |results| results.set_scenario(scenario(results.project(), &name, keys, keeps_others)?))
    }

    fn map(&self, py: Python, keys: MapKeys) -> PyResult<Map> {
        let options = keys.options()?;
        self.work(py, move |results| results.map(&options)).map(|map| Map(Arc::new(map)))
    }

    fn write(
        &self,
        py: Python,
        folder: PathBuf,
        only: Vec<String>,
        area: Option<String>,
        levels: Vec<String>,
        years: Vec<i32>,
    ) -> PyResult<(Vec<PathBuf>, Vec<WarningFields>)> {
        let mut options = WriteOptions::default();
        options.only = only.iter().map(|word| choice("only", word)).collect::<PyResult<_>>()?;
        options.area = area;
        options.levels = levels;
        options.years = years;
        let written = self.work(py, move |results| results.write(folder, &options))?;
        Ok((written.files, warning_fields(&written.warnings)))
    }
}

#[pyclass(frozen, module = "kohorta._native")]
pub struct Map(Arc<kohorta::Map>);

#[pymethods]
impl Map {
    fn svg(&self) -> &str {
        self.0.svg()
    }

    fn png(&self, py: Python, width: u32) -> PyResult<Vec<u8>> {
        let map = self.0.clone();
        interruptibly(py, move |_| map.png(width))
    }

    fn save(&self, py: Python, path: PathBuf, width: u32) -> PyResult<()> {
        let map = self.0.clone();
        interruptibly(py, move |_| map.save(path, width))
    }
}
