//! Long work, during which other Python threads run and Ctrl-C is heard.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use kohorta::Stop;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::failure::exception;

const BETWEEN_LOOKS: Duration = Duration::from_millis(50);
const STACK_BYTES: usize = 8 << 20;

/// After Ctrl-C it returns at once, and the work ends by itself when it next looks at its `Stop`.
///
/// Each call has threads of its own, since a process that is forked, as by `multiprocessing`, inherits none.
pub fn interruptibly<T: Send + 'static>(
    py: Python,
    work: impl FnOnce(Stop) -> kohorta::Result<T> + Send + 'static,
) -> PyResult<T> {
    // A panic is printed, and then shows as an outcome that never comes.
    let threads = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).panic_handler(drop).build();
    let threads = threads.map_err(|cause| PyRuntimeError::new_err(format!("cannot start threads: {cause}")))?;
    let (stop, (sender, outcome)) = (Stop::default(), mpsc::channel());
    let seen_by_work = stop.clone();
    threads.spawn(move || drop(sender.send(work(seen_by_work))));
    py.detach(move || {
        loop {
            match outcome.recv_timeout(BETWEEN_LOOKS) {
                Ok(outcome) => return outcome.map_err(exception),
                Err(RecvTimeoutError::Timeout) => {
                    Python::attach(|py| py.check_signals()).inspect_err(|_| stop.request())?
                }
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("Kohorta met a fault of its own; standard error says where"));
                }
            }
        }
    })
}
