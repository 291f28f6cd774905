//! What the page can ask for.

use hyper::StatusCode;
use hyper::body::Bytes;
use serde::Deserialize;
use serde_json::{Value, json};

use super::draft::Change;
use super::export::{Export, export};
use super::figures::{figures, frame};
use super::previews::{Entry, preview};
use super::status::{fault, status};
use super::workspace::Workspace;
use crate::error::{Error, Result};

/// Those with a `revision` are answered only while it is the latest, since they speak of what the page then showed.
#[derive(Deserialize)]
#[serde(tag = "call", rename_all = "snake_case")]
pub enum Call {
    Status,
    Open {
        project: String,
    },
    OpenExample,
    Close,
    /// Says where these files are to be uploaded to.
    Expect {
        names: Vec<String>,
    },
    #[serde(skip)]
    Upload {
        name: String,
        content: Bytes,
    },
    /// Puts the uploaded files into the project.
    Adopt,
    /// Edits with the same `gesture`, as of one slider, are undone together.
    Edit {
        revision: u64,
        changes: Vec<Change>,
        gesture: Option<String>,
    },
    KeepUnshaped {
        keep: bool,
    },
    Undo,
    Redo,
    Reload,
    Save {
        revision: u64,
        overwrite: bool,
    },
    Backtest {
        revision: u64,
    },
    Frame {
        revision: u64,
    },
    Figures {
        revision: u64,
        indicator: usize,
        areas: Vec<usize>,
    },
    Preview {
        revision: u64,
        entry: Entry,
    },
    Export {
        revision: u64,
        export: Export,
    },
}

impl Call {
    fn revision(&self) -> Option<u64> {
        match *self {
            Self::Edit { revision, .. }
            | Self::Save { revision, .. }
            | Self::Backtest { revision }
            | Self::Frame { revision }
            | Self::Figures { revision, .. }
            | Self::Preview { revision, .. }
            | Self::Export { revision, .. } => Some(revision),
            _ => None,
        }
    }
}

pub struct Answer {
    pub status: StatusCode,
    pub content_type: &'static str,
    pub body: Bytes,
}

impl Answer {
    pub fn of(content_type: &'static str, body: impl Into<Bytes>) -> Self {
        Self { status: StatusCode::OK, content_type, body: body.into() }
    }

    pub fn json(value: &Value) -> Self {
        Self::of("application/json", value.to_string())
    }

    pub fn refusal(status: StatusCode, reason: &str) -> Self {
        Self { status, ..Self::of("text/plain; charset=utf-8", reason.to_owned()) }
    }
}

/// A call that fails is no failure of HTTP: its answer is `{ fault }`, or `{ superseded }` with the present status.
pub fn answer(call: Call, workspace: &mut Workspace) -> Answer {
    workspace.catch_up();
    if call.revision().is_some_and(|revision| revision != workspace.revision) {
        return Answer::json(&json!({ "superseded": status(workspace) }));
    }
    let answer = work(call, workspace).unwrap_or_else(|error: Error| Answer::json(&json!({ "fault": fault(&error) })));
    workspace.activity.end();
    answer
}

fn work(call: Call, workspace: &mut Workspace) -> Result<Answer> {
    let json = |value: Value| Ok(Answer::json(&value));
    let activity = &workspace.activity.clone();
    match call {
        Call::Frame { .. } => return json(frame(workspace.session()?.current()?)?),
        Call::Figures { indicator, areas, .. } => {
            return json(figures(workspace.session()?.current()?, indicator, &areas)?);
        }
        Call::Preview { entry, .. } => return json(preview(workspace.session()?, &entry, activity)?),
        Call::Export { export: wanted, .. } => {
            return Ok(Answer::of("application/octet-stream", export(workspace.session()?, &wanted, activity)?));
        }
        Call::Expect { names } => return json(json!({ "paths": workspace.expect(&names)? })),
        Call::Upload { name, content } => return json(json!({ "path": workspace.store(&name, &content)? })),
        Call::Status => {}
        Call::Open { project } => workspace.open(&project)?,
        Call::OpenExample => workspace.open_example()?,
        Call::Close => workspace.close(),
        Call::Adopt => workspace.adopt()?,
        Call::Edit { changes, gesture, .. } => workspace.session()?.draft.change(&changes, gesture)?,
        Call::KeepUnshaped { keep } => workspace.session()?.keep_unshaped(keep),
        Call::Undo => workspace.session()?.draft.undo(),
        Call::Redo => workspace.session()?.draft.redo(),
        Call::Reload => workspace.session()?.draft.reload()?,
        Call::Save { overwrite, .. } => workspace.session()?.save(overwrite)?,
        Call::Backtest { .. } => workspace.session()?.backtest(activity)?,
    }
    workspace.catch_up();
    json(status(workspace))
}
