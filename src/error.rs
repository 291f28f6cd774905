//! The one error type: where, what, and what to do about it.

use std::fmt;
use std::path::Path;
use std::sync::{LazyLock, PoisonError, RwLock};

use indexmap::IndexSet;

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// What sort of thing went wrong.
///
/// ```
/// use kohorta::{ErrorKind, Project};
///
/// assert_eq!(Project::load("no-such-project.toml").unwrap_err().kind(), ErrorKind::Io);
/// assert_eq!(Project::builder().build().unwrap_err().kind(), ErrorKind::Settings);
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file or folder cannot be read or written.
    Io,
    /// A key of the project or of a scenario is wrong.
    Settings,
    /// A table holds something wrong or ambiguous.
    Table,
    /// A boundary file does, or its shapes match no areas.
    Boundaries,
    /// The figures were read, but have a gap, contradict each other, or do not suffice for a model.
    Evidence,
    /// A function was given something that it cannot take, such as an unknown area or a negative rate.
    Argument,
    /// A [`Stop`](crate::Stop) was requested.
    Stopped,
}

/// A place in the input.
///
/// ```
/// let areas = kohorta::Table::from_csv("code,name,parent,level\nA,Alfa,nowhere,town");
/// let error = kohorta::Project::builder().data("areas", areas).data("population", "people.csv").build().unwrap_err();
/// let place = error.location().unwrap();
/// assert_eq!((place.file(), place.line()), ("data.areas", Some(2)));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Location {
    /// A position in `FILE_NAMES`. Each of millions of rows has a location, so it is small and needs no freeing.
    file: u32,
    /// Zero for none.
    line: u32,
}

/// Each name once, for as long as the program runs.
static FILE_NAMES: LazyLock<RwLock<IndexSet<&str>>> = LazyLock::new(RwLock::default);

fn position_of_name(file: &str) -> usize {
    let mut names = FILE_NAMES.write().unwrap_or_else(PoisonError::into_inner);
    names.get_index_of(file).unwrap_or_else(|| names.insert_full(String::from(file).leak()).0)
}

impl Location {
    /// As the project names it. For a table or setting that was made in memory, its key.
    pub fn file(&self) -> &str {
        FILE_NAMES.read().unwrap_or_else(PoisonError::into_inner)[self.file as usize]
    }

    /// Counted from 1; none if the whole file is meant.
    pub fn line(&self) -> Option<usize> {
        (self.line > 0).then_some(self.line as usize)
    }

    pub(crate) fn new(file: &str, line: Option<usize>) -> Self {
        Self { file: position_of_name(file) as u32, line: line.unwrap_or(0) as u32 }
    }

    pub(crate) fn in_file(name: impl AsRef<str>) -> Self {
        Self::new(name.as_ref(), None)
    }

    pub(crate) fn at_line(&self, line: usize) -> Self {
        Self { file: self.file, line: line as u32 }
    }

    pub(crate) fn error(&self, message: impl Into<String>) -> Error {
        let mut error = Error::new(message);
        error.0.location = Some(self.clone());
        error
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line() {
            Some(line) => write!(f, "{}, line {line}", self.file()),
            None => write!(f, "{}", self.file()),
        }
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Location").field("file", &self.file()).field("line", &self.line()).finish()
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
    /// None until the work that failed has said what it was.
    kind: Option<ErrorKind>,
    location: Option<Location>,
    message: String,
    help: Option<String>,
    /// Further problems that were found in the same go.
    others: Vec<Error>,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind: None, location: None, message: message.into(), help: None, others: Vec::new() }))
    }

    pub(crate) fn cannot(action: &str, path: &Path, cause: impl fmt::Display) -> Self {
        Location::in_file(path.display().to_string()).error(format!("cannot {action}: {cause}")).of_kind(ErrorKind::Io)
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

    /// Fails if there are any, with the first and all the others attached.
    pub(crate) fn any(errors: impl IntoIterator<Item = Self>) -> Result<()> {
        Self::all(errors.into_iter().map(Err::<(), _>)).map(drop)
    }

    /// Gives a kind to an error that has none yet, and to those found with it.
    pub(crate) fn of_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind.get_or_insert(kind);
        self.0.others = self.0.others.drain(..).map(|other| other.of_kind(kind)).collect();
        self
    }

    /// Keeps its line, if it has one.
    pub(crate) fn in_file(mut self, name: &str) -> Self {
        self.0.location = Some(Location::new(name, self.line()));
        self
    }

    /// What sort of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind.unwrap_or(ErrorKind::Argument)
    }

    /// The place at fault, if there is one.
    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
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
        self.0.location.as_ref().map(Location::file)
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.location.as_ref()?.line()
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

/// For a year or a number of years that was passed to a function.
pub(crate) fn check_within(what: &str, value: i32, allowed: std::ops::RangeInclusive<i32>) -> Result<()> {
    if allowed.contains(&value) {
        return Ok(());
    }
    Err(Error::new(format!("{what} must be from {} to {}, not {value}", allowed.start(), allowed.end())))
}
