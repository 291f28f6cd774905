//! The one error type: where, what, and what to do about it.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// A place in an input file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Location {
    pub file: Arc<str>,
    pub line: Option<usize>,
}

impl Location {
    pub fn file(name: impl AsRef<str>) -> Self {
        Self { file: name.as_ref().into(), line: None }
    }

    pub fn at_line(&self, line: usize) -> Self {
        Self { file: self.file.clone(), line: Some(line) }
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        let mut error = Error::new(message);
        error.0.location = Some(self.clone());
        error
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}, line {line}", self.file),
            None => write!(f, "{}", self.file),
        }
    }
}

/// Bad input or a failed run, worded for the person who prepared the data.
///
/// ```
/// let error = kohorta::Project::load("no-such-project.toml").unwrap_err();
/// assert_eq!(error.file(), Some("no-such-project.toml"));
/// ```
#[derive(Debug, Clone)]
pub struct Error(Box<Details>);

#[derive(Debug, Clone)]
struct Details {
    location: Option<Location>,
    message: String,
    help: Option<String>,
    /// Further problems that were found in the same go.
    others: Vec<Error>,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details { location: None, message: message.into(), help: None, others: Vec::new() }))
    }

    pub(crate) fn cannot(action: &str, path: &Path, cause: impl fmt::Display) -> Self {
        Location::file(path.display().to_string()).error(format!("cannot {action}: {cause}"))
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// All the values, or the first error with all the others attached.
    pub(crate) fn all<T>(outcomes: impl IntoIterator<Item = Result<T>>) -> Result<Vec<T>> {
        let (mut values, mut errors) = (Vec::new(), Vec::new());
        for outcome in outcomes {
            match outcome {
                Ok(value) => values.push(value),
                Err(mut error) => {
                    let others = std::mem::take(&mut error.0.others);
                    errors.push(error);
                    errors.extend(others);
                }
            }
        }
        let mut errors = errors.into_iter();
        let Some(mut first) = errors.next() else { return Ok(values) };
        first.0.others = errors.collect();
        Err(first)
    }

    /// Further problems that were found along with this one.
    pub fn others(&self) -> &[Error] {
        &self.0.others
    }

    /// Places an error that has no place yet.
    pub(crate) fn at(mut self, location: &Location) -> Self {
        self.0.location.get_or_insert_with(|| location.clone());
        self
    }

    /// The file at fault, as the project names it.
    pub fn file(&self) -> Option<&str> {
        self.0.location.as_ref().map(|location| &*location.file)
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.location.as_ref()?.line
    }

    /// The cause, without place or remedy.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// A suggested remedy.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(location) = &self.0.location {
            write!(f, "{location}: ")?;
        }
        f.write_str(&self.0.message)?;
        match &self.0.help {
            Some(help) => write!(f, "\n  help: {help}"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Error {}
