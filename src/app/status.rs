//! What the page is told after every change. `page/script/server.js` describes it as types.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::session::{Run, Session};
use super::workspace::Workspace;
use crate::error::Error;
use crate::init::own_data::Unshaped;
use crate::output::View;
use crate::output::page::frame;

pub fn status(workspace: &Workspace) -> Value {
    let mut status = json!({ "revision": workspace.revision, "folder": workspace.root.display().to_string() });
    match &workspace.open {
        Some(session) => status["project"] = project(session),
        None => status["projects"] = json!(workspace.projects()),
    }
    status
}

fn project(session: &Session) -> Value {
    let (draft, guessed) = (&session.draft, session.guess.as_ref().map(|guess| &guess.areas));
    let [can_undo, can_redo] = draft.history();
    let errors = session.failure.iter().flat_map(|first| [first].into_iter().chain(first.others()));
    json!({
        "file": draft.file.display().to_string(),
        "keys": draft.keys(),
        "isNew": draft.is_new(),
        "isSaved": draft.is_saved(),
        "isChangedOutside": draft.is_changed_outside(),
        "canUndo": can_undo,
        "canRedo": can_redo,
        "offered": session.offered,
        "guesses": guessed.map(|areas| &areas.guesses),
        "lacksUnshaped": guessed.is_some_and(|areas| areas.lacks_unshaped),
        "keepsUnshaped": session.unshaped == Unshaped::Kept,
        "faults": errors.map(fault).collect::<Vec<_>>(),
        "results": session.current().ok().and_then(|run| results(run, draft.text())),
    })
}

/// With the aliases that the project's `text` may use.
fn results(Run { results, since, backtest, .. }: &Run, text: &str) -> Option<Value> {
    let (view, project) = (View::new(results, None, false).ok()?, &results.project);
    let (scores, warnings) = backtest.as_ref().map(|(scores, warnings)| (&scores[..], &warnings[..])).unzip();
    let of_area = |id| project.areas[id].aliases.iter().map(move |alias| (alias, &project.areas[id].code));
    let aliases: BTreeMap<_, _> = project.areas.ids().flat_map(of_area).filter(|it| text.contains(it.0)).collect();
    Some(json!({
        "since": since,
        "run": frame::run(&view, scores, warnings.unwrap_or_default()),
        "aliases": aliases,
        "resolved": project.scenarios.iter().map(|scenario| scenario.record(&project.areas)).collect::<Vec<_>>(),
    }))
}

pub fn fault(error: &Error) -> Value {
    json!({ "file": error.file(), "line": error.line(), "message": error.message(), "help": error.help() })
}
