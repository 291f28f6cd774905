//! Opening the files that a project names, with a record of what was read.

use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use crate::error::{Location, Result};

#[derive(Debug, Clone)]
pub struct TableSource {
    pub path: String,
    pub named_at: Location,
}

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

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    pub fn bytes(&mut self, name: &str, named_at: &Location) -> Result<Vec<u8>> {
        let bytes = std::fs::read(self.path(name)).map_err(|cause| {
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

pub fn sha256(content: &[u8]) -> String {
    Sha256::digest(content).iter().map(|byte| format!("{byte:02x}")).collect()
}

pub fn decode(bytes: &[u8], file: &Location) -> Result<String> {
    let (text, _, damaged) = encoding_rs::UTF_8.decode(bytes);
    if damaged {
        let line = text.lines().position(|line| line.contains('\u{fffd}')).unwrap_or(0) + 1;
        return Err(file.at_line(line).error("this is not UTF-8 text").with_help("save the file as UTF-8."));
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}
