//! What the app is busy with, which can be asked while it works.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use serde_json::{Value, json};

use crate::model::progress::{Progress, Task};

#[derive(Clone, Default)]
pub struct Activity(Arc<Mutex<Option<Doing>>>);

#[derive(Clone)]
enum Doing {
    Reading,
    Projecting {
        task: &'static str,
        name: String,
        share: f64,
    },
    /// Into this folder.
    Writing(PathBuf),
}

impl Activity {
    fn set(&self, doing: Option<Doing>) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = doing;
    }

    pub fn reading(&self) {
        self.set(Some(Doing::Reading));
    }

    pub fn projecting(&self, Progress { task, steps_done, steps }: Progress) {
        let (task, name) = match task {
            Task::Scenario(name) => ("projecting", name.into()),
            Task::Past(year) => ("testing", year.to_string()),
        };
        self.set(Some(Doing::Projecting { task, name, share: steps_done as f64 / steps.max(1) as f64 }));
    }

    pub fn writing(&self, folder: &Path) {
        self.set(Some(Doing::Writing(folder.into())));
    }

    pub fn end(&self) {
        self.set(None);
    }

    pub fn report(&self) -> Value {
        let doing = self.0.lock().unwrap_or_else(PoisonError::into_inner).clone();
        match doing {
            None => json!({ "task": "working" }),
            Some(Doing::Reading) => json!({ "task": "reading" }),
            Some(Doing::Projecting { task, name, share }) => json!({ "task": task, "name": name, "share": share }),
            Some(Doing::Writing(folder)) => json!({ "task": "writing", "name": bytes_in(&folder) / 1_000_000 }),
        }
    }
}

fn bytes_in(folder: &Path) -> u64 {
    let size = |entry: std::fs::DirEntry| match entry.metadata() {
        Ok(metadata) if metadata.is_dir() => bytes_in(&entry.path()),
        metadata => metadata.map_or(0, |metadata| metadata.len()),
    };
    std::fs::read_dir(folder).into_iter().flatten().flatten().map(size).sum()
}
