//! The app reaches no file outside the project's folder, but for those that the project named when it was read.

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};

use serde_json::Value;

use crate::error::{Error, Result};

/// Text for readers, and what a table calls things. Anything else is treated as if it were a path.
const KEYS_WITHOUT_PATHS: [&str; 8] = ["name", "source", "notes", "labels", "filter", "exclude", "columns", "rows"];

pub struct Confinement {
    /// Without links.
    folder: PathBuf,
    named: BTreeSet<String>,
}

impl Confinement {
    pub fn new(folder: &Path) -> Self {
        Self { folder: folder.canonicalize().unwrap_or_else(|_| folder.into()), named: BTreeSet::new() }
    }

    /// The keys of the file on the disk, which the user wrote.
    pub fn allow(&mut self, keys: &Value) {
        self.named.extend(possible_paths(keys).into_iter().map(str::to_owned));
    }

    pub fn check_keys(&self, keys: &Value) -> Result<()> {
        possible_paths(keys).into_iter().try_for_each(|path| self.check(path))
    }

    pub fn check(&self, path: &str) -> Result<()> {
        if self.named.contains(path) || self.holds(path.as_ref()) {
            return Ok(());
        }
        Err(Error::new(format!("\"{path}\" lies outside the project's folder"))
            .with_help("the app reads only files in that folder; add the file to the project first."))
    }

    /// Also once links are followed.
    pub fn holds(&self, path: &Path) -> bool {
        let goes_down = path.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
        let nearest_existing = || self.folder.join(path).ancestors().find_map(|it| it.canonicalize().ok());
        goes_down && nearest_existing().is_some_and(|real| real.starts_with(&self.folder))
    }
}

pub fn possible_paths(keys: &Value) -> Vec<&str> {
    /// `are_names` where the keys are the user's own, such as the names of scenarios.
    fn gather<'a>(value: &'a Value, are_names: bool, paths: &mut Vec<&'a str>) {
        match value {
            Value::String(text) => paths.push(text),
            Value::Array(items) => items.iter().for_each(|item| gather(item, false, paths)),
            Value::Object(keys) => {
                for (key, value) in
                    keys.iter().filter(|(key, _)| are_names || !KEYS_WITHOUT_PATHS.contains(&key.as_str()))
                {
                    let holds_names =
                        ["scenarios", "areas", "groups", "groupings", "derived", "becomes"].contains(&key.as_str());
                    gather(value, holds_names && !are_names, paths);
                }
            }
            _ => {}
        }
    }
    let mut paths = Vec::new();
    gather(keys, false, &mut paths);
    paths
}
