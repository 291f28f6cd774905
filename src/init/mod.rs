//! New projects: the bundled example, and those built from statistical offices' data.

mod czechia;
mod download;
mod eurostat;
mod fetch;
mod scenarios;
mod sources;

use std::path::Path;

pub use fetch::Fetcher;

use crate::error::{Error, Result};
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
    Czechia,
}

/// Leaves a whole project that loads, or nothing.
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
            Template::Czechia => czechia::build(&folder, &mut fetcher)?,
        }
        Project::load(folder.path(PROJECT_FILE)?)?;
        folder.hand_over()
    };
    build().inspect_err(|_| drop(is_new.then(|| std::fs::remove_dir(root))))?;
    Ok(fetcher.warnings)
}
