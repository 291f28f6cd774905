//! A project from dropped files: what each holds, and until it is saved, which areas there are.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::{Value, json};
use toml_edit::DocumentMut;

use super::draft::Change;
use super::toml_json::{merge, to_json};
use crate::error::{Error, Location, Result};
use crate::init::SCENARIOS;
use crate::init::own_data::{GuessedAreas, Joined, Unshaped, comment, country_of, guess_areas, identify};
use crate::input::{Files, lone_area};
use crate::model::evidence::{Flow, TableKind};
use crate::project::keys::Setting;
use crate::project::{PROJECT_FILE, entries};

pub fn new_project(folder: &Path) -> String {
    let name = toml::Value::from(folder.file_name().unwrap_or_default().to_string_lossy().as_ref());
    format!("format = 1\nname = {name}\n\n[data]\n{SCENARIOS}")
}

/// Points the entries of a file at a new one of the same name, which is taken for its correction.
///
/// Returns those changes, and the files that replace none.
pub fn replacements(names: &[String], keys: &Value) -> (Vec<Change>, Vec<String>) {
    let mut replacing = BTreeSet::new();
    let mut replace = |entry: &mut Value| {
        let path = if entry.get("path").is_some() { &mut entry["path"] } else { &mut *entry };
        let is_namesake =
            |name: &&String| path.as_str().is_some_and(|old| Path::new(old).file_name() == Path::new(name).file_name());
        let Some(name) = names.iter().find(is_namesake) else { return };
        *path = json!(name);
        replacing.insert(name);
        forget_year(entry);
    };
    let tables =
        keys["data"].as_object().into_iter().flatten().map(|(key, value)| (vec!["data".into(), key.clone()], value));
    let mut changes = Vec::new();
    for (path, old) in tables.chain([(vec!["boundaries".into()], &keys["boundaries"])]) {
        let mut value = old.clone();
        let entries = match &mut value {
            Value::Array(list) => list.as_mut_slice(),
            one => std::slice::from_mut(one),
        };
        entries.iter_mut().for_each(&mut replace);
        changes.extend((value != *old).then_some(Change { path, value }));
    }
    (changes, names.iter().filter(|name| !replacing.contains(name)).cloned().collect())
}

/// The new file may be next year's edition, so a year that was given for the old one is asked for again.
fn forget_year(entry: &mut Value) {
    let Some(fixed) = entry.get_mut("fixed").and_then(Value::as_object_mut) else { return };
    fixed.retain(|key, value| key != "year" || value == "sheet");
    if fixed.is_empty() {
        entry.as_object_mut().map(|keys| keys.shift_remove("fixed"));
    }
}

/// What adds these files to the project, as far as it can be told what they hold.
pub fn entries_for(names: &[String], keys: &Value, files: Files) -> Vec<Change> {
    let given = identify(names, files, keys["data"].get("population").is_some());
    let mut changes: Vec<Change> = Vec::new();
    let mut append = |path: &[&str], entry: Value| {
        let position = changes.iter().position(|change| change.path == path).unwrap_or_else(|| {
            let value = match path.iter().fold(keys, |keys, key| &keys[*key]) {
                Value::Null => json!([]),
                Value::Array(list) => json!(list),
                one => json!([one]),
            };
            changes.push(Change { path: path.iter().map(|&key| key.into()).collect(), value });
            changes.len() - 1
        });
        changes[position].value.as_array_mut().into_iter().for_each(|list| list.push(entry.clone()));
    };
    if let Some(path) = given.areas.filter(|_| keys["data"].get("areas").is_none()) {
        append(&["data", "areas"], json!({ "path": path }));
    }
    for (source, sketch) in &given.tables {
        for &(kind, _) in &sketch.kinds {
            let mut entry = json!({ "path": source.path, "other_areas": "skip" });
            if let Some(flow) = sketch.flow.filter(|&flow| kind == TableKind::Migration && flow != Flow::Net) {
                entry["fixed"] = json!({ "flow": flow.key() });
            }
            append(&["data", kind.key()], entry);
        }
    }
    for path in &given.boundaries {
        append(&["boundaries"], json!({ "path": path }));
    }
    changes
}

/// The areas of a project that names no table of them.
pub struct Guess {
    /// The file that they will be saved as.
    pub path: String,
    pub areas: GuessedAreas,
}

impl Guess {
    pub fn new(keys: &Setting, unshaped: Unshaped, files: Files) -> Result<Self> {
        let populations = entries::tables(keys, TableKind::Population.key())?;
        if populations.is_empty() {
            return Err(
                Error::new("none of the files is a population yet").with_help("add one, or say which file holds it.")
            );
        }
        let boundaries = entries::boundaries(keys, &lone_area(&Location::in_file(PROJECT_FILE))?.0)?;
        let names = (1..).map(|nth| if nth == 1 { "areas.csv".into() } else { format!("areas-{nth}.csv") });
        let path = names.into_iter().find(|name: &String| files.path(name).symlink_metadata().is_err());
        Ok(Self { path: path.unwrap_or_default(), areas: guess_areas(&populations, &boundaries, unshaped, files)? })
    }

    /// The project's text with all that was guessed, and comments that say so.
    pub fn completed(&self, text: &str) -> Result<String> {
        let mut document: DocumentMut = text.parse().map_err(|_| Error::new("the project is not valid TOML"))?;
        let mut keys = to_json(&document);
        keys["data"]["areas"] = json!(self.path);
        if let (None, Some(country)) = (keys.get("country"), country_of(&self.areas.areas)) {
            keys["country"] = json!(country.to_string());
        }
        let boundaries = keys.get_mut("boundaries").and_then(Value::as_array_mut).into_iter().flatten();
        for (entry, joined) in boundaries.filter_map(Value::as_object_mut).zip(&self.areas.joins) {
            if let Joined::By { key, by_name } = joined {
                entry.entry("key").or_insert_with(|| json!(key));
                if *by_name {
                    entry.entry("match_names").or_insert(json!(true));
                }
            }
        }
        merge(&mut document, &keys)?;
        if let Some(mut key) = document["data"].as_table_mut().and_then(|data| data.key_mut("areas")) {
            key.leaf_decor_mut().set_prefix(self.areas.guesses.iter().map(|it| comment(&it.en)).collect::<String>());
        }
        Ok(document.to_string())
    }
}
