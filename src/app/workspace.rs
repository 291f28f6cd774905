//! The folder that the app was started in: its projects, the one that is open, and the files that are dropped into it.

use std::path::{Path, PathBuf};

use super::activity::Activity;
use super::confinement::Confinement;
use super::draft::Draft;
use super::guessing::{entries_for, new_project, replacements};
use super::session::{Session, write_new};
use crate::error::{Error, Result};
use crate::init::own_data::is_shapefile_part;
use crate::init::{self, Fetcher, Template};
use crate::input::read_file;
use crate::project::{PROJECT_FILE, project_file, toml_files};

pub const MAX_UPLOAD_MEGABYTES: usize = 500;
pub const MAX_UPLOADED_FILES: usize = 100;
const MOST_LISTED: usize = 50;

pub struct Workspace {
    pub root: PathBuf,
    pub open: Option<Session>,
    /// Counts every change to the open project's text or results.
    pub revision: u64,
    pub activity: Activity,
    /// The paths in the project that the files of a drop will have.
    expected: Vec<String>,
}

impl Workspace {
    /// A folder's project is opened if it is clear which is meant.
    pub fn new(path: &Path) -> Result<Self> {
        let path = path
            .metadata()
            .and_then(|_| std::path::absolute(path))
            .map_err(|cause| Error::cannot("open this", path, cause))?;
        let file = project_file(&path).ok().filter(|file| *file == path || is_project(file));
        let root = if path.is_dir() { path.clone() } else { path.parent().unwrap_or(&path).into() };
        let open = file.map(Draft::open).transpose()?.map(Session::new);
        Ok(Self { root, open, revision: 0, activity: Activity::default(), expected: Vec::new() })
    }

    pub fn session(&mut self) -> Result<&mut Session> {
        self.open.as_mut().ok_or_else(|| Error::new("no project is open"))
    }

    pub fn catch_up(&mut self) {
        if self.open.as_mut().is_some_and(|session| session.catch_up(self.revision + 1, &self.activity)) {
            self.revision += 1;
        }
        self.activity.end();
    }

    /// In the folder and in those directly inside it, with `/` between them.
    pub fn projects(&self) -> Vec<String> {
        let inside = std::fs::read_dir(&self.root).into_iter().flatten().flatten();
        let mut folders: Vec<PathBuf> =
            inside.filter(|it| it.file_type().is_ok_and(|kind| kind.is_dir())).map(|it| it.path()).collect();
        folders.sort();
        let files = [&self.root].into_iter().chain(&folders).flat_map(|folder| toml_files(folder).unwrap_or_default());
        let confinement = Confinement::new(&self.root);
        let relative = files.filter_map(|file| Some(file.strip_prefix(&self.root).ok()?.to_owned()));
        let projects = relative.filter(|file| confinement.holds(file) && is_project(&self.root.join(file)));
        projects.take(MOST_LISTED).map(|file| file.to_string_lossy().replace('\\', "/")).collect()
    }

    pub fn open(&mut self, project: &str) -> Result<()> {
        if !self.projects().iter().any(|known| known == project) {
            return Err(Error::new(format!("there is no project \"{project}\" in this folder")));
        }
        self.take(Some(Draft::open(self.root.join(project))?));
        Ok(())
    }

    pub fn open_example(&mut self) -> Result<()> {
        let folder = self.root.join(free_name("example", |name| !exists(&self.root.join(name))));
        init::create(&folder, Template::Example, Fetcher::new(None, Vec::new(), Box::new(|_, _, _| {}))?)?;
        self.take(Some(Draft::open(folder.join(PROJECT_FILE))?));
        Ok(())
    }

    pub fn close(&mut self) {
        self.take(None);
    }

    fn take(&mut self, draft: Option<Draft>) {
        (self.open, self.expected) = (draft.map(Session::new), Vec::new());
        self.revision += 1;
    }

    /// The paths that these files will have: side by side, as a shapefile's must be, and over no other file.
    ///
    /// Without an open project they start one, in a folder of its own unless this one is empty.
    pub fn expect(&mut self, names: &[String]) -> Result<Vec<String>> {
        if names.len() > MAX_UPLOADED_FILES {
            return Err(Error::new(format!("at most {MAX_UPLOADED_FILES} files can be added at a time")));
        }
        for (position, name) in names.iter().enumerate() {
            check_name(name, &names[..position])?;
        }
        if self.open.is_none() {
            let folder = self.new_folder()?;
            self.take(Some(Draft::new(folder.join(PROJECT_FILE), new_project(&folder))));
        }
        let draft = &self.session()?.draft;
        let has_room = |home: &str| {
            let folder = draft.folder().join(home);
            let is_usable = !exists(&folder) || (folder.is_dir() && draft.confinement.holds(home.as_ref()));
            is_usable && names.iter().all(|name| !exists(&folder.join(name)))
        };
        let home = free_name("data", has_room);
        self.expected = names.iter().map(|name| format!("{home}/{name}")).collect();
        Ok(self.expected.clone())
    }

    fn new_folder(&self) -> Result<PathBuf> {
        let mut entries = std::fs::read_dir(&self.root).into_iter().flatten().flatten();
        if entries.all(|entry| entry.file_name().as_encoded_bytes().starts_with(b".")) {
            return Ok(self.root.clone());
        }
        let folder = self.root.join(free_name("projection", |name| !exists(&self.root.join(name))));
        std::fs::create_dir(&folder).map_err(|cause| Error::cannot("make this folder", &folder, cause))?;
        Ok(folder)
    }

    pub fn store<'a>(&mut self, path: &'a str, content: &[u8]) -> Result<&'a str> {
        if !self.expected.iter().any(|expected| expected == path) {
            return Err(Error::new(format!("\"{path}\" was not expected")));
        }
        // GDAL would follow it to any file.
        if memchr::memmem::find(&content[..content.len().min(1 << 16)], b"<OGRVRTDataSource").is_some() {
            return Err(Error::new(format!("{path} only points to other files")).with_help("add those instead."));
        }
        write_new(&self.session()?.draft.folder().join(path), content).map(|()| path)
    }

    pub fn adopt(&mut self) -> Result<()> {
        self.activity.reading();
        let mut names = std::mem::take(&mut self.expected);
        let session = self.session()?;
        names.retain(|name| !is_shapefile_part(name.as_ref()) && session.draft.folder().join(name).is_file());
        let (replacing, fresh) = replacements(&names, &session.draft.keys());
        // Both are undone together.
        let gesture = Some(names.join("\n"));
        session.offered.extend(names);
        session.draft.change(&replacing, gesture.clone())?;
        let adding = entries_for(&fresh, &session.draft.keys(), session.files()?);
        session.draft.change(&adding, gesture)
    }
}

/// Other programs have TOML files too.
fn is_project(file: &Path) -> bool {
    let has_data = |bytes: Vec<u8>| {
        ["population", "areas"].iter().all(|key| memchr::memmem::find(&bytes, key.as_bytes()).is_some())
    };
    file.ends_with(PROJECT_FILE) || read_file(file).is_ok_and(has_data)
}

fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// The stem, or else the first of `stem-2`, `stem-3` and so on that is free.
fn free_name(stem: &str, is_free: impl Fn(&str) -> bool) -> String {
    let mut names = (1..).map(|nth: u32| if nth == 1 { stem.into() } else { format!("{stem}-{nth}") });
    names.find(|name| is_free(name)).unwrap_or_default()
}

fn check_name(name: &str, earlier: &[String]) -> Result<()> {
    let is_odd = |character: char| character.is_control() || "/\\:".contains(character);
    if name.is_empty() || name.len() > 200 || name.starts_with('.') || name.contains(is_odd) {
        return Err(Error::new(format!("\"{name}\" cannot be the name of a file here")).with_help("rename it."));
    }
    if earlier.iter().any(|other| other.to_lowercase() == name.to_lowercase()) {
        return Err(Error::new(format!("two of the files are called {name}")).with_help("rename one."));
    }
    Ok(())
}
