//! From Python's plain values to the keys of a project.

use clap::ValueEnum;
use kohorta::{Setting, Table};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyList};

use crate::frame::Frame;

pub fn pairs(keys: &Bound<PyDict>) -> PyResult<Vec<(String, Setting)>> {
    keys.iter().map(|(key, value)| Ok((key.extract()?, setting(&value)?))).collect()
}

/// The same, where a value may be None.
pub fn changes(keys: &Bound<PyDict>) -> PyResult<Vec<(String, Option<Setting>)>> {
    let change = |value: Bound<PyAny>| (!value.is_none()).then(|| setting(&value)).transpose();
    keys.iter().map(|(key, value)| Ok((key.extract()?, change(value)?))).collect()
}

pub fn setting(value: &Bound<PyAny>) -> PyResult<Setting> {
    if let Some(table) = table(value)? {
        return Ok(table.into());
    }
    if let Ok(keys) = value.cast::<PyDict>() {
        // A table stands where the file has its path, and the keys beside it say how to read it.
        let table = keys.get_item("path")?.map(|path| table(&path)).transpose()?.flatten();
        let is_held = table.is_some();
        let mut all = table.map_or_else(Setting::keys, Setting::from);
        for (key, value) in keys {
            let key: String = key.extract()?;
            if !(is_held && key == "path") {
                all = all.set(key, setting(&value)?);
            }
        }
        return Ok(all);
    }
    if let Ok(items) = value.cast::<PyList>() {
        return Ok(items.iter().map(|item| setting(&item)).collect::<PyResult<Vec<_>>>()?.into());
    }
    Ok(match value.extract()? {
        Plain::Flag(flag) => flag.into(),
        Plain::Whole(number) => number.into(),
        Plain::Real(number) => number.into(),
        Plain::Text(text) => text.into(),
    })
}

#[derive(FromPyObject)]
enum Plain {
    Flag(bool),
    Whole(i32),
    Real(f64),
    Text(String),
}

/// Bytes are the text of a file, such as GeoJSON.
fn table(value: &Bound<PyAny>) -> PyResult<Option<Table>> {
    if let Ok(bytes) = value.cast::<PyBytes>() {
        return Ok(Some(Table::from_csv(&String::from_utf8(bytes.as_bytes().into())?)));
    }
    let Ok(frame) = value.cast::<Frame>().map(Bound::get) else { return Ok(None) };
    Ok(Some(value.py().detach(|| Table::from(&frame.0))))
}

/// By the word that the command takes for it.
pub fn choice<T: ValueEnum>(what: &str, word: &str) -> PyResult<T> {
    T::from_str(&word.replace('_', "-"), true).map_err(|_| {
        let known = T::value_variants().iter().filter_map(T::to_possible_value);
        let known: Vec<String> = known.map(|it| it.get_name().into()).collect();
        PyValueError::new_err(format!("{what} must be one of {}, not \"{word}\"", known.join(", ")))
    })
}
