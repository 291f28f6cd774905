//! An output folder that changes only when a run is complete, and only in files that Kohorta wrote.

use std::collections::BTreeSet;
use std::fs;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Component, Path, PathBuf};

use tempfile::TempDir;

use super::single_file::rename;
use crate::error::{Error, Location, Result};

const STAGING_PREFIX: &str = ".kohorta-staging-";
const MANIFEST_PREFIX: &str = ".kohorta-files-of-";

pub struct Folder {
    root: PathBuf,
    /// Lists the files of the last run of the same command.
    manifest: PathBuf,
    /// Tells other runs that the staging folder is in use. It is dropped first, since Windows keeps a folder with an open file.
    _lock: File,
    staging: TempDir,
}

impl Folder {
    pub fn stage(root: &Path, command: &str) -> Result<Self> {
        let cannot = |cause| Error::cannot("write to this folder", root, cause);
        fs::create_dir_all(root).map_err(cannot)?;
        clear_abandoned_staging(root)?;
        let staging = tempfile::Builder::new().prefix(STAGING_PREFIX).tempdir_in(root).map_err(cannot)?;
        let lock = File::create(staging.path().join("lock")).map_err(cannot)?;
        // Some network drives have no locks; runs then merely cannot see each other.
        let _ = lock.try_lock();
        Ok(Self { root: root.into(), manifest: root.join(format!("{MANIFEST_PREFIX}{command}")), staging, _lock: lock })
    }

    /// Where to put a file for now. `name` is relative, with `/` between folders.
    pub fn path(&self, name: &str) -> Result<PathBuf> {
        let path = self.staged().join(name);
        path.parent().map_or(Ok(()), fs::create_dir_all).map_err(|cause| self.failure(name, cause))?;
        Ok(path)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<()> {
        self.write_with(name, |file| file.write_all(content.as_ref()))
    }

    pub fn write_with<E: std::fmt::Display>(
        &self,
        name: &str,
        fill: impl FnOnce(&mut BufWriter<File>) -> std::result::Result<(), E>,
    ) -> Result<()> {
        let file = File::create(self.path(name)?).map_err(|cause| self.failure(name, cause))?;
        let mut file = BufWriter::with_capacity(1 << 18, file);
        fill(&mut file).map_err(|cause| self.failure(name, cause))?;
        file.flush().map_err(|cause| self.failure(name, cause))
    }

    /// A CSV file. `header` has commas between its titles.
    pub fn write_rows(&self, name: &str, header: &str, rows: impl IntoIterator<Item = Vec<String>>) -> Result<()> {
        self.write_with(name, |file| {
            let mut writer = csv::Writer::from_writer(file);
            writer.write_record(header.split(','))?;
            rows.into_iter().try_for_each(|row| writer.write_record(row))?;
            writer.flush().map_err(csv::Error::from)
        })
    }

    pub fn failure(&self, name: &str, cause: impl std::fmt::Display) -> Error {
        Error::cannot("write this file", &self.root.join(name), cause)
    }

    /// What has been staged so far.
    pub fn names(&self) -> Result<BTreeSet<String>> {
        let mut names = BTreeSet::new();
        if self.staged().exists() {
            list_files(&self.staged(), "", &mut names)
                .map_err(|cause| Error::cannot("list this folder", &self.root, cause))?;
        }
        Ok(names)
    }

    /// Moves the files in as the user's own: none may exist yet, and no later run will touch them.
    pub fn hand_over(self) -> Result<()> {
        let new = self.names()?;
        self.refuse_strangers(&new, &BTreeSet::new())?;
        self.swap(&BTreeSet::new(), &new)
    }

    fn refuse_strangers(&self, new: &BTreeSet<String>, old: &BTreeSet<String>) -> Result<()> {
        let real_path = |name: &str| self.root.join(name).canonicalize().ok();
        // On Windows and macOS, a scenario that is renamed from "High" to "high" finds its earlier files in the way.
        let is_old = |name: &String| {
            let is_same = |old: &String| old.eq_ignore_ascii_case(name) && real_path(old) == real_path(name);
            old.contains(name) || old.iter().any(is_same)
        };
        match new.iter().find(|name| self.root.join(name).symlink_metadata().is_ok() && !is_old(name)) {
            Some(name) => Err(Location::in_file(self.root.join(name).display().to_string())
                .error("this file is in the way, and is not this command's to replace")
                .with_help("move it, or choose another folder.")),
            None => Ok(()),
        }
    }

    /// Replaces the earlier results, or leaves them as they were. Returns the names of the new files.
    pub fn commit(self) -> Result<BTreeSet<String>> {
        let (new, mut old) = (self.names()?, listed_in(&self.manifest));
        // Another command's file of the same name is replaced, as the report is after a back-test.
        let entries = fs::read_dir(&self.root).into_iter().flatten().flatten();
        for manifest in entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(MANIFEST_PREFIX)) {
            old.extend(listed_in(&manifest.path()).intersection(&new).cloned());
        }
        self.refuse_strangers(&new, &old)?;
        // Claimed first, so that a run that is killed here leaves nothing that the next would take for a stranger's.
        self.claim(old.union(&new))?;
        if let Err(error) = self.swap(&old, &new) {
            self.claim(old.iter())?;
            return Err(error);
        }
        self.claim(new.iter())?;
        for name in old.difference(&new) {
            // Fails, as it should, for a folder that still holds anything.
            Path::new(name)
                .ancestors()
                .skip(1)
                .filter(|folder| folder != &Path::new(""))
                .for_each(|folder| drop(fs::remove_dir(self.root.join(folder))));
        }
        Ok(new)
    }

    /// Moves all, or moves back those that it had moved.
    fn swap(&self, old: &BTreeSet<String>, new: &BTreeSet<String>) -> Result<()> {
        let set_aside = old.iter().enumerate().filter(|(_, name)| self.root.join(name).is_file());
        let set_aside =
            set_aside.map(|(index, name)| (name, self.root.join(name), self.staging.path().join(index.to_string())));
        let moves: Vec<_> =
            set_aside.chain(new.iter().map(|name| (name, self.staged().join(name), self.root.join(name)))).collect();
        for (done, (name, from, to)) in moves.iter().enumerate() {
            if let Err(cause) = to.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| rename(from, to)) {
                moves[..done].iter().rev().for_each(|(_, from, to)| drop(rename(to, from)));
                return Err(self
                    .failure(name, cause)
                    .with_help("close it if another program has it open. The earlier results are unchanged."));
            }
        }
        Ok(())
    }

    fn staged(&self) -> PathBuf {
        self.staging.path().join("new")
    }

    fn claim<'a>(&self, names: impl Iterator<Item = &'a String>) -> Result<()> {
        let list: String = names.map(|name| format!("{name}\n")).collect();
        // Replacing a file makes some systems wait until much else is on the disk.
        if fs::read(&self.manifest).is_ok_and(|listed| listed == list.as_bytes()) {
            return Ok(());
        }
        let draft = self.staging.path().join("manifest");
        fs::write(&draft, list)
            .and_then(|()| rename(&draft, &self.manifest))
            .map_err(|cause| Error::cannot("write this file", &self.manifest, cause))
    }
}

fn listed_in(manifest: &Path) -> BTreeSet<String> {
    let inside = |name: &&str| Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
    fs::read_to_string(manifest).unwrap_or_default().lines().filter(inside).map(str::to_owned).collect()
}

fn list_files(folder: &Path, prefix: &str, names: &mut BTreeSet<String>) -> std::io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if entry.file_type()?.is_dir() {
            list_files(&entry.path(), &format!("{name}/"), names)?;
        } else {
            names.insert(name);
        }
    }
    Ok(())
}

fn clear_abandoned_staging(root: &Path) -> Result<()> {
    let entries = fs::read_dir(root).map_err(|cause| Error::cannot("list this folder", root, cause))?;
    for entry in entries.flatten().filter(|entry| entry.file_name().to_string_lossy().starts_with(STAGING_PREFIX)) {
        if let Ok(Err(fs::TryLockError::WouldBlock)) = File::open(entry.path().join("lock")).map(|lock| lock.try_lock())
        {
            return Err(Error::cannot("write to this folder", root, "another run is writing to it"));
        }
        let _ = fs::remove_dir_all(entry.path());
    }
    Ok(())
}
