//! Opening the files that a project names, with a record of what was read.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use sha2::{Digest, Sha256};

use super::archive::{MAX_FILE_BYTES, read_limited, too_large};
use super::sheet::Sheet;
use crate::error::{ErrorKind, Location, Result};

#[derive(Debug, Clone)]
pub struct InputFile {
    pub name: String,
    pub sha256: String,
}

/// The content of a table that is not read from the disk.
#[derive(Debug, Clone)]
pub enum Held {
    Bytes(Arc<[u8]>),
    Sheet(Arc<Sheet>),
}

#[derive(Debug, Clone, Default)]
pub struct Files {
    folder: PathBuf,
    pub read: Vec<InputFile>,
    held: BTreeMap<String, Held>,
    holds_what_it_reads: bool,
}

impl Files {
    pub fn beside(project_file: &Path, content: &[u8]) -> Self {
        let mut files = Self { folder: project_file.parent().unwrap_or(Path::new("")).into(), ..Self::default() };
        files.record(&project_file.file_name().unwrap_or_default().to_string_lossy(), content);
        files
    }

    /// The project file, which was recorded first, now has this content.
    pub fn record_edit(&mut self, content: &[u8]) {
        if let Some(file) = self.read.first_mut() {
            file.sha256 = sha256(content);
        }
    }

    /// For the same folder, with nothing read yet.
    pub fn fresh(&self) -> Self {
        Self { folder: self.folder.clone(), held: self.held.clone(), ..Self::default() }
    }

    /// These names then mean these contents, whatever is on the disk.
    pub fn hold(&mut self, tables: Vec<(String, Held)>) {
        self.held.extend(tables);
    }

    pub fn hold_bytes(&mut self, name: &str, bytes: Vec<u8>) {
        self.hold(vec![(name.into(), Held::Bytes(bytes.into()))]);
    }

    /// So that a file that is named again need not be read again, and is the same as before.
    pub fn holding_what_it_reads(self) -> Self {
        Self { holds_what_it_reads: true, ..self }
    }

    pub fn let_go(&mut self) {
        self.held.clear();
    }

    pub fn let_go_of_unread(&mut self) {
        self.held.retain(|name, _| self.read.iter().any(|file| file.name == *name));
    }

    pub fn sheet_in_memory(&mut self, name: &str) -> Option<Sheet> {
        let Some(Held::Sheet(sheet)) = self.held.get(name) else { return None };
        let mut sheet = Sheet::clone(sheet);
        sheet.location = Location::in_file(name);
        self.record(name, &sheet.fingerprint());
        Some(sheet)
    }

    pub fn absorb(&mut self, other: Self) {
        self.held.extend(other.held);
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
        let bytes = match self.held.get(name) {
            Some(Held::Bytes(bytes)) => bytes.to_vec(),
            _ => read_file(&self.path(name)).map_err(|cause| {
                let error = named_at.error(format!("cannot read \"{name}\": {cause}"));
                error.with_help("paths start at the project file's folder.").of_kind(ErrorKind::Io)
            })?,
        };
        if self.holds_what_it_reads {
            self.held.entry(name.into()).or_insert_with(|| Held::Bytes(bytes[..].into()));
        }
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
