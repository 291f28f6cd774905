//! `kohorta._native`: the library in terms of plain Python values. The package around it gives them their final form.

mod arrow;
mod failure;
mod frame;
mod project;
mod results;
mod settings;
mod studies;
mod work;

/// As in the command.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::frame::Frame;
    #[pymodule_export]
    use crate::project::Project;
    #[pymodule_export]
    use crate::results::{Map, Results};
    #[pymodule_export]
    use crate::studies::{Backtest, LifeTable, MortalityForecast};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// The exit status of the command.
    #[pyfunction]
    fn command(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| kohorta::cli::status_of(arguments))
    }
}
