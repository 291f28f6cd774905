//! Finding a project's file from its folder.

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::text::some_of;

pub const PROJECT_FILE: &str = "project.toml";

/// A file as it is; in a folder, `project.toml` or else the only TOML file.
pub fn project_file(path: &Path) -> Result<PathBuf> {
    if !path.is_dir() {
        return Ok(path.into());
    }
    if path.join(PROJECT_FILE).exists() {
        return Ok(path.join(PROJECT_FILE));
    }
    let files = toml_files(path)?;
    let cannot = |cause: &str| Error::cannot("find the project file", path, cause);
    match &files[..] {
        [only] => Ok(only.clone()),
        [] => Err(cannot("the folder has no TOML file").with_help("`kohorta init` writes a project to start from.")),
        several => Err(cannot(&format!("the folder has several TOML files, and none is {PROJECT_FILE}"))
            .with_help(format!("name one: {}.", some_of(several.iter().map(|file| file.display()))))),
    }
}

/// In the order of their names.
pub fn toml_files(path: &Path) -> Result<Vec<PathBuf>> {
    let entries = std::fs::read_dir(path).map_err(|cause| Error::cannot("list this folder", path, cause))?;
    let mut files: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    files.retain(|file| {
        // macOS leaves hidden companions such as `._project.toml` on shared drives.
        let is_hidden = file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        !is_hidden && file.is_file() && file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
    });
    files.sort();
    Ok(files)
}
