//! New projects: the bundled example, and those built from statistical offices' data or the user's own.

mod czechia;
mod download;
mod eurostat;
mod fetch;
mod http;
pub mod own_data;
mod recoding;
mod scenarios;
mod sources;

use std::path::{Path, PathBuf};

pub use czechia::Lowest;
pub use fetch::Fetcher;
pub use scenarios::SCENARIOS;

use crate::error::{Error, Result};
use crate::notice::Notice;
use crate::output::Folder;
use crate::project::{PROJECT_FILE, Project};
use crate::warning::Warning;

macro_rules! bundled {
    ($folder:literal: $($name:literal),+) => {
        [$(($name, include_str!(concat!("../../", $folder, "/", $name)))),+]
    };
}

const EXAMPLE: [(&str, &str); 8] = bundled!("examples/czech-regions": "project.toml", "README.md", "areas.csv", "population.csv", "births.csv", "deaths.csv", "life_table.csv", "migration.csv");
const EXAMPLE_SHAPES: [(&str, &str); 2] = bundled!("shapes": "czech_regions.geojson", "czech_cities.geojson");

pub enum Template<'a> {
    Example,
    Eurostat(&'a str),
    Czechia(Lowest),
    OwnData(&'a [PathBuf]),
}

/// Leaves a whole project, or nothing. One from the user's own files may still need a key, and the warnings then say so.
pub fn create(root: &Path, template: Template, mut fetcher: Fetcher) -> Result<Vec<Warning>> {
    if root.join(PROJECT_FILE).exists() {
        return Err(Error::cannot("start a project here", &root.join(PROJECT_FILE), "there is one already")
            .with_help("choose another folder."));
    }
    let is_new = !root.exists();
    let mut build = || {
        let folder = Folder::stage(root, "init")?;
        match template {
            Template::Example => EXAMPLE
                .iter()
                .chain(&EXAMPLE_SHAPES)
                .try_for_each(|(name, text)| folder.write(name, text.replace("../../shapes/", "")))?,
            Template::Eurostat(country) => eurostat::build(country, &folder, &mut fetcher)?,
            Template::Czechia(lowest) => czechia::build(lowest, &folder, &mut fetcher)?,
            Template::OwnData(paths) => fetcher.warnings = own_data::build(paths, root, &folder)?,
        }
        match Project::load(folder.path(PROJECT_FILE)?) {
            // The user can mend a guess, but needs the project file for that.
            Err(error) if matches!(template, Template::OwnData(_)) => {
                let cause = format!("{}: {}", error.message(), error.help().unwrap_or_default());
                let notice = Notice::UnreadTable {
                    file: error.file().filter(|file| !file.ends_with(PROJECT_FILE)).unwrap_or(PROJECT_FILE).into(),
                    cause,
                };
                let is_said = fetcher.warnings.iter().any(|warning| warning.to_string().contains(error.message()));
                fetcher.warnings.extend((!is_said).then(|| Warning::new(notice)));
            }
            loaded => drop(loaded?),
        }
        folder.hand_over()
    };
    build().inspect_err(|_| drop(is_new.then(|| std::fs::remove_dir(root))))?;
    Ok(fetcher.warnings)
}
