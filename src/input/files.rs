//! Opening the files that a project names, with a record of what was read.

use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use super::archive::{MAX_FILE_BYTES, read_limited, too_large};
use crate::error::{Location, Result};

#[derive(Debug, Clone)]
pub struct InputFile {
    pub name: String,
    pub sha256: String,
}

#[derive(Debug, Clone)]
pub struct Files {
    folder: PathBuf,
    pub read: Vec<InputFile>,
}

impl Files {
    pub fn beside(project_file: &Path, content: &[u8]) -> Self {
        let mut files = Self { folder: project_file.parent().unwrap_or(Path::new("")).into(), read: Vec::new() };
        files.record(&project_file.file_name().unwrap_or_default().to_string_lossy(), content);
        files
    }

    /// For the same folder, with nothing read yet.
    pub fn fresh(&self) -> Self {
        Self { folder: self.folder.clone(), read: Vec::new() }
    }

    pub fn absorb(&mut self, other: Self) {
        for file in other.read {
            if self.read.iter().all(|known| known.name != file.name) {
                self.read.push(file);
            }
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    pub fn bytes(&mut self, name: &str, named_at: &Location) -> Result<Vec<u8>> {
        let bytes = read_file(&self.path(name)).map_err(|cause| {
            named_at
                .error(format!("cannot read \"{name}\": {cause}"))
                .with_help("paths start at the project file's folder.")
        })?;
        self.record(name, &bytes);
        Ok(bytes)
    }

    fn record(&mut self, name: &str, content: &[u8]) {
        if self.read.iter().all(|file| file.name != name) {
            self.read.push(InputFile { name: name.into(), sha256: sha256(content) });
        }
    }
}

pub fn read_file(path: &Path) -> std::io::Result<Vec<u8>> {
    let file = std::fs::File::open(path)?;
    match file.metadata()? {
        metadata if metadata.len() > MAX_FILE_BYTES => Err(too_large()),
        metadata if metadata.is_file() => std::fs::read(path),
        _ => read_limited(file),
    }
}

fn sha256(content: &[u8]) -> String {
    Sha256::digest(content).iter().map(|byte| format!("{byte:02x}")).collect()
}
