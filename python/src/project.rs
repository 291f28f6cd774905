use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use kohorta::{Model, Scenario, Setting, Stop};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::results::Results;
use crate::settings::{changes, pairs, setting};
use crate::studies::{Backtest, LifeTable, MortalityForecast};
use crate::work::interruptibly;

/// Work is done on the project as it was when that began, so an interrupted call holds up no other.
#[pyclass(frozen, module = "kohorta._native")]
pub struct Project(Mutex<Arc<kohorta::Project>>);

/// Name, base year, end year and scenarios.
pub type Outline = (String, i32, i32, Vec<String>);

pub fn outline(project: &kohorta::Project) -> Outline {
    let scenarios = project.scenario_names().map(String::from).collect();
    (project.name().into(), project.base_year(), project.end_year(), scenarios)
}

/// These keys alone, or on top of those that the scenario has. One without a value is taken away.
pub fn scenario(
    project: &kohorta::Project,
    name: &str,
    keys: Vec<(String, Option<Setting>)>,
    keeps_others: bool,
) -> kohorta::Result<Scenario> {
    let start = if keeps_others { project.scenario(name)? } else { Scenario::new(name) };
    Ok(keys.into_iter().fold(start, |scenario, (key, value)| match value {
        Some(value) => scenario.set(&key, value),
        None => scenario.unset(&key),
    }))
}

impl Project {
    fn new(project: kohorta::Project) -> Self {
        Self(Mutex::new(Arc::new(project)))
    }

    fn now(&self) -> Arc<kohorta::Project> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

fn stoppable(project: &kohorta::Project, stop: Stop) -> kohorta::Project {
    let mut project = project.clone();
    project.set_stop(stop);
    project
}

#[pymethods]
impl Project {
    #[staticmethod]
    fn load(py: Python, path: PathBuf) -> PyResult<Self> {
        interruptibly(py, |_| kohorta::Project::load(path)).map(Self::new)
    }

    #[staticmethod]
    fn build(py: Python, keys: &Bound<PyDict>) -> PyResult<Self> {
        let keys = pairs(keys)?.into_iter();
        let builder = keys.fold(kohorta::Project::builder(), |builder, (key, value)| builder.set(&key, value));
        interruptibly(py, |_| builder.build()).map(Self::new)
    }

    fn outline(&self) -> Outline {
        outline(&self.now())
    }

    fn set_scenario(&self, py: Python, name: String, keys: &Bound<PyDict>, keeps_others: bool) -> PyResult<()> {
        let keys = changes(keys)?;
        // Another thread may change a scenario meanwhile, which must not be lost.
        loop {
            let (before, name, keys) = (self.now(), name.clone(), keys.clone());
            let start = before.clone();
            let changed = interruptibly(py, move |_| {
                let mut project = Arc::unwrap_or_clone(start);
                project.set_scenario(scenario(&project, &name, keys, keeps_others)?).map(|()| project)
            })?;
            let mut held = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            if Arc::ptr_eq(&held, &before) {
                *held = Arc::new(changed);
                return Ok(());
            }
        }
    }

    fn run(&self, py: Python) -> PyResult<Results> {
        let project = self.now();
        interruptibly(py, move |stop| stoppable(&project, stop).run()).map(Results::new)
    }

    fn backtest(
        &self,
        py: Python,
        base_years: Vec<i32>,
        horizon: i32,
        against: Option<Bound<PyAny>>,
    ) -> PyResult<Backtest> {
        let (project, against) = (self.now(), against.as_ref().map(setting).transpose()?);
        interruptibly(py, move |stop| {
            let project = stoppable(&project, stop);
            match against {
                Some(projection) => project.backtest_against(projection, &base_years, horizon),
                None => project.backtest(&base_years, horizon),
            }
        })
        .map(Backtest)
    }

    fn life_table(&self, py: Python, area: String, first_year: i32, last_year: i32) -> PyResult<LifeTable> {
        let project = self.now();
        interruptibly(py, move |_| project.life_table(&area, first_year..=last_year)).map(LifeTable)
    }

    fn forecast_mortality(
        &self,
        py: Python,
        area: String,
        model: &str,
        keys: &Bound<PyDict>,
    ) -> PyResult<MortalityForecast> {
        let project = self.now();
        let model = pairs(keys)?.into_iter().fold(Model::new(model), |model, (key, value)| model.set(&key, value));
        interruptibly(py, move |_| project.forecast_mortality(&area, model)).map(MortalityForecast)
    }
}
