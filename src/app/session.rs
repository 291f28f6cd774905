//! One open project, and the results of its present text.

use std::path::Path;
use std::time::SystemTime;

use serde_json::Value;

use super::activity::Activity;
use super::confinement::possible_paths;
use super::draft::Draft;
use super::guessing::Guess;
use crate::analysis::TestRequest;
use crate::error::{Error, Result};
use crate::init::own_data::Unshaped;
use crate::input::Files;
use crate::output::page::Backdrop;
use crate::output::wording::ScoreRow;
use crate::output::write_new_file;
use crate::project::Project;
use crate::project::keys::{Setting, parse_toml};
use crate::results::Results;
use crate::warning::Warning;

/// As `kohorta backtest` has it.
const TESTED_YEARS: i32 = 20;

pub struct Session {
    pub draft: Draft,
    /// All files that were dropped, used or not.
    pub offered: Vec<String>,
    pub unshaped: Unshaped,
    pub guess: Option<Guess>,
    /// Why the present text has no results.
    pub failure: Option<Error>,
    /// They outlive a scenario that fails, so that mending it is quick.
    run: Option<Run>,
    /// What the last attempt was made with.
    attempted: Option<(String, Basis)>,
}

pub struct Run {
    pub results: Results,
    pub backdrop: Backdrop,
    /// The revision in which the data were read.
    pub since: u64,
    pub backtest: Option<(Vec<ScoreRow>, Vec<Warning>)>,
}

/// All that the results rest on besides the scenarios.
#[derive(PartialEq)]
struct Basis {
    keys: Value,
    unshaped: Unshaped,
    /// The size and time of each file that is named.
    stamps: Vec<(u64, Option<SystemTime>)>,
}

impl Session {
    pub fn new(draft: Draft) -> Self {
        let unshaped = Unshaped::LeftOutIfMany;
        Self { draft, offered: Vec::new(), unshaped, guess: None, failure: None, run: None, attempted: None }
    }

    /// Never those of an earlier text.
    pub fn current(&self) -> Result<&Run> {
        self.run.as_ref().filter(|_| self.failure.is_none()).ok_or_else(|| Error::new("the project does not run yet"))
    }

    pub fn keep_unshaped(&mut self, keep: bool) {
        self.unshaped = if keep { Unshaped::Kept } else { Unshaped::LeftOutIfMany };
    }

    /// As it would be saved.
    pub fn text(&self) -> Result<String> {
        self.guess.as_ref().map_or_else(|| Ok(self.draft.text().into()), |guess| guess.completed(self.draft.text()))
    }

    pub fn settings(&self) -> Result<Setting> {
        parse_toml(&self.text()?, &self.draft.location())
    }

    pub fn files(&self) -> Result<Files> {
        let mut files = Files::beside(&self.draft.file, self.text()?.as_bytes());
        if let Some(guess) = &self.guess {
            files.hold_bytes(&guess.path, guess.areas.table.clone());
        }
        Ok(files)
    }

    /// Runs what has changed, here or on the disk, as the given revision. Returns whether anything had.
    pub fn catch_up(&mut self, revision: u64, activity: &Activity) -> bool {
        if self.draft.is_saved() && self.draft.is_changed_outside() {
            // A file that cannot be read stays as it was, and the page says that it has changed.
            let _ = self.draft.reload();
        }
        let basis = self.basis();
        let attempted = self.attempted.take();
        let is_same_basis = attempted.as_ref().is_some_and(|(_, old)| *old == basis);
        let has_changed = !is_same_basis || attempted.is_some_and(|(text, _)| text != self.draft.text());
        self.attempted = Some((self.draft.text().into(), basis));
        if !is_same_basis {
            (self.run, self.guess) = (None, None);
        }
        if has_changed {
            self.failure = self.attempt(revision, activity).err();
        }
        has_changed
    }

    fn basis(&self) -> Basis {
        let mut keys = self.draft.keys();
        let named = possible_paths(&keys).into_iter().map(|path| self.draft.folder().join(path));
        let with_companions = |file: std::path::PathBuf| {
            let is_shapefile = file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("shp"));
            let companions = ["dbf", "prj"].into_iter().filter(|_| is_shapefile).map(|part| file.with_extension(part));
            companions.chain([file.clone()]).collect::<Vec<_>>()
        };
        let files = named.flat_map(with_companions).filter_map(|file| file.metadata().ok().filter(|it| it.is_file()));
        let stamps = files.map(|file| (file.len(), file.modified().ok())).collect();
        keys.as_object_mut().map(|keys| keys.shift_remove("scenarios"));
        Basis { keys, unshaped: self.unshaped, stamps }
    }

    fn attempt(&mut self, revision: u64, activity: &Activity) -> Result<()> {
        if self.guess.is_none() && self.draft.is_new() && self.draft.keys()["data"].get("areas").is_none() {
            activity.reading();
            self.guess = Some(Guess::new(&self.settings()?, self.unshaped, self.files()?)?);
        }
        let (settings, text) = (self.settings()?, self.text()?);
        if let Some(Run { results, backtest, .. }) = &mut self.run {
            *backtest = None;
            results.project.record_edit(text.as_bytes());
            let scenarios = results.project.scenarios_in(&settings)?;
            return results.replace_scenarios(scenarios, &|progress| activity.projecting(progress));
        }
        activity.reading();
        let project = Project::of_draft(&self.draft.file, &settings, self.files()?)?;
        let results = project.run_with_progress(&|progress| activity.projecting(progress))?;
        self.run = Some(Run { backdrop: Backdrop::new(&results)?, results, since: revision, backtest: None });
        Ok(())
    }

    pub fn backtest(&mut self, activity: &Activity) -> Result<()> {
        let request = TestRequest { horizon: TESTED_YEARS, ..TestRequest::default() };
        let project = &self.current()?.results.project;
        let test = project.backtest_with_progress(request, &|progress| activity.projecting(progress))?;
        if let Some(run) = &mut self.run {
            run.backtest = Some((ScoreRow::all(&test.past), test.warnings().to_vec()));
        }
        Ok(())
    }

    /// Over an edit that was made outside only with `overwrite`.
    pub fn save(&mut self, overwrite: bool) -> Result<()> {
        if self.draft.is_changed_outside() && !overwrite {
            return Err(self.draft.location().error("the file was changed outside the app, so nothing was saved"));
        }
        if self.draft.is_new() && self.failure.is_some() {
            return Err(Error::new("a new project can be saved once it runs"));
        }
        if self.draft.is_saved() && !self.draft.is_changed_outside() {
            return Ok(());
        }
        let areas = self.guess.as_ref().map(|guess| (self.draft.folder().join(&guess.path), &guess.areas.table));
        if let Some((file, table)) = &areas {
            write_new(file, table)?;
        }
        let saved = self.text().and_then(|text| self.draft.save(text));
        match (&saved, areas) {
            (Err(_), Some((file, _))) => drop(std::fs::remove_file(file)),
            (Ok(()), Some(_)) => self.guess = None,
            _ => {}
        }
        saved
    }
}

pub fn write_new(file: &Path, content: &[u8]) -> Result<()> {
    write_new_file(file, |draft| std::fs::write(draft, content))
}
