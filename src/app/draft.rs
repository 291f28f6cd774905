//! The text of a project file while it is edited, with its history and the file that it came from.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::{Map, Value};
use toml_edit::DocumentMut;

use super::confinement::Confinement;
use super::toml_json::{merge, to_json};
use crate::error::{Error, Location, Result};
use crate::input::{decode, read_file};
use crate::output::replace_file;

const MOST_UNDONE: usize = 200;
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Sets the key at the end of the path, or with null takes it away.
#[derive(Deserialize)]
pub struct Change {
    pub path: Vec<String>,
    pub value: Value,
}

pub struct Draft {
    pub file: PathBuf,
    pub confinement: Confinement,
    /// With plain line ends.
    text: String,
    /// The file as it was last read or written. None for a new project.
    saved: Option<Saved>,
    undone: Vec<String>,
    earlier: Vec<String>,
    gesture: Option<String>,
}

struct Saved {
    bytes: Vec<u8>,
    text: String,
}

impl Draft {
    pub fn new(file: PathBuf, text: String) -> Self {
        let confinement = Confinement::new(file.parent().unwrap_or(Path::new(".")));
        Self { file, confinement, text, saved: None, undone: Vec::new(), earlier: Vec::new(), gesture: None }
    }

    pub fn open(file: PathBuf) -> Result<Self> {
        let mut draft = Self::new(file, String::new());
        draft.reload()?;
        draft.earlier.clear();
        Ok(draft)
    }

    pub fn folder(&self) -> &Path {
        self.file.parent().unwrap_or(Path::new("."))
    }

    pub fn location(&self) -> Location {
        Location::in_file(self.file.file_name().unwrap_or_default().to_string_lossy())
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Null if the text is not TOML.
    pub fn keys(&self) -> Value {
        self.text.parse().map_or(Value::Null, |document| to_json(&document))
    }

    pub fn is_new(&self) -> bool {
        self.saved.is_none()
    }

    pub fn is_saved(&self) -> bool {
        self.saved.as_ref().is_some_and(|saved| saved.text == self.text)
    }

    pub fn is_changed_outside(&self) -> bool {
        read_file(&self.file).ok().as_ref() != self.saved.as_ref().map(|saved| &saved.bytes)
    }

    /// Whether there is anything to undo, and to redo.
    pub fn history(&self) -> [bool; 2] {
        [!self.earlier.is_empty(), !self.undone.is_empty()]
    }

    /// Takes the file's present text, as a step that can be undone.
    pub fn reload(&mut self) -> Result<()> {
        let bytes = read_file(&self.file).map_err(|cause| Error::cannot("read the project file", &self.file, cause))?;
        let text = decode(&bytes, &self.location())?.replace("\r\n", "\n");
        self.set_text(text.clone(), None);
        self.confinement.allow(&self.keys());
        self.saved = Some(Saved { bytes, text });
        Ok(())
    }

    pub fn change(&mut self, changes: &[Change], gesture: Option<String>) -> Result<()> {
        let mut document: DocumentMut = self
            .text
            .parse()
            .map_err(|_| self.location().error("this is not valid TOML, so the app cannot change it"))?;
        let mut keys = to_json(&document);
        for Change { path, value } in changes {
            set(&mut keys, path, value);
        }
        self.confinement.check_keys(&keys)?;
        merge(&mut document, &keys)?;
        self.set_text(document.to_string(), gesture);
        Ok(())
    }

    fn set_text(&mut self, text: String, gesture: Option<String>) {
        if text == self.text {
            return;
        }
        let before = std::mem::replace(&mut self.text, text);
        if gesture.is_none() || gesture != self.gesture {
            self.earlier.push(before);
            self.earlier.drain(..self.earlier.len().saturating_sub(MOST_UNDONE));
        }
        self.gesture = gesture;
        self.undone.clear();
    }

    pub fn undo(&mut self) {
        self.undone.extend(self.earlier.pop().map(|text| std::mem::replace(&mut self.text, text)));
        self.gesture = None;
    }

    pub fn redo(&mut self) {
        self.earlier.extend(self.undone.pop().map(|text| std::mem::replace(&mut self.text, text)));
        self.gesture = None;
    }

    /// Writes `text`, which is the draft's or completes it, with the line ends and permissions that the file had.
    pub fn save(&mut self, text: String) -> Result<()> {
        let old = self.saved.as_ref().map_or(&[][..], |saved| &saved.bytes);
        let mark = if old.starts_with(BYTE_ORDER_MARK.as_bytes()) { BYTE_ORDER_MARK } else { "" };
        let line_end = if old.windows(2).any(|pair| pair == b"\r\n") { "\r\n" } else { "\n" };
        let bytes = format!("{mark}{}", text.replace('\n', line_end)).into_bytes();
        // A link stays a link.
        let file = self.file.canonicalize().unwrap_or_else(|_| self.file.clone());
        let permissions = file.metadata().map(|metadata| metadata.permissions()).ok();
        if permissions.as_ref().is_some_and(std::fs::Permissions::readonly) {
            return Err(Error::cannot("write this file", &self.file, "it is read-only"));
        }
        replace_file(&file, &bytes)?;
        if let Some(permissions) = permissions {
            let _ = std::fs::set_permissions(&file, permissions);
        }
        if text != self.text {
            // Earlier texts lack what completed this one.
            (self.earlier, self.undone) = Default::default();
        }
        (self.text, self.gesture) = (text.clone(), None);
        self.saved = Some(Saved { bytes, text });
        Ok(())
    }
}

fn set(keys: &mut Value, path: &[String], value: &Value) {
    let Some((key, rest)) = path.split_first() else { return };
    match (keys.as_object_mut(), rest) {
        (Some(keys), []) if value.is_null() => drop(keys.shift_remove(key)),
        (Some(keys), []) => drop(keys.insert(key.clone(), value.clone())),
        (Some(keys), _) if keys.contains_key(key) || !value.is_null() => {
            set(keys.entry(key).or_insert_with(|| Map::new().into()), rest, value);
        }
        _ => {}
    }
}
