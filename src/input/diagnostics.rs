use crate::error::{Error, Result};
use crate::notice::Dating;
use crate::warning::Warning;

/// What reading found wrong. It goes on past errors, so that all can be listed at once.
#[derive(Debug, Default)]
pub struct Diagnostics {
    pub errors: Vec<Error>,
    pub warnings: Vec<Warning>,
    /// How the dates of each file of stocks were read.
    pub datings: Vec<Dating>,
}

impl Diagnostics {
    pub fn add(&mut self, other: Self) {
        self.errors.extend(other.errors);
        self.warnings.extend(other.warnings);
        self.datings.extend(other.datings);
    }

    pub fn warn_once(&mut self, warnings: impl IntoIterator<Item = Warning>) {
        for warning in warnings {
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
    }

    pub fn keep<T>(&mut self, outcome: Result<T>) -> Option<T> {
        outcome.map_err(|error| self.errors.push(error)).ok()
    }
}
