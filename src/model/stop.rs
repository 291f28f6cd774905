use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::error::{Error, ErrorKind, Result};

/// Lets another thread end a run, a back-test or the writing of results. They then fail, and have changed nothing.
///
/// ```
/// use kohorta::{ErrorKind, Project, Stop};
///
/// let (mut project, stop) = (Project::load("examples/czech-regions")?, Stop::default());
/// project.set_stop(stop.clone());
/// stop.request();
/// assert_eq!(project.run().unwrap_err().kind(), ErrorKind::Stopped);
/// # Ok::<(), kohorta::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Stop(Arc<AtomicBool>);

impl Stop {
    /// The work ends with the step that it is in. A request cannot be taken back; later work needs a new `Stop`.
    pub fn request(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Work that passes over failed parts, as a back-test does, must ask once more at its end.
    pub(crate) fn check(&self) -> Result<()> {
        if self.0.load(Ordering::Relaxed) {
            return Err(Error::new("the work was stopped").of_kind(ErrorKind::Stopped));
        }
        Ok(())
    }
}
