//! Writing one file, whole or not at all.

use std::fmt::Display;
use std::path::Path;
use std::time::Duration;
use std::{fs, io};

use crate::error::{Error, Result};

/// Near the start of every figure and page, so that we can tell our files from other people's.
pub const SIGNATURE: &str = "Made with Kohorta";

/// Over an existing file only if that has the [`SIGNATURE`].
pub fn replace_own_file(path: &Path, content: &[u8]) -> Result<()> {
    let is_ours = |old: Vec<u8>| String::from_utf8_lossy(&old[..old.len().min(400)]).contains(SIGNATURE);
    if path.exists() && !fs::read(path).is_ok_and(is_ours) {
        return Err(Error::cannot("write this file", path, "it exists and was not made by Kohorta")
            .with_help("move it, or choose another name."));
    }
    replace_file(path, content)
}

pub fn replace_file(path: &Path, content: &[u8]) -> Result<()> {
    move_in(path, |draft| fs::write(draft, content))
}

/// Over no other. `fill` is given where to make it.
pub fn write_new_file<E: Display>(path: &Path, fill: impl FnOnce(&Path) -> std::result::Result<(), E>) -> Result<()> {
    if path.symlink_metadata().is_ok() {
        return Err(Error::cannot("write this file", path, "another of this name is in the way"));
    }
    move_in(path, fill)
}

fn move_in<E: Display>(path: &Path, fill: impl FnOnce(&Path) -> std::result::Result<(), E>) -> Result<()> {
    let cannot = |cause: &dyn Display| Error::cannot("write this file", path, cause);
    let parent = path.parent().filter(|parent| parent != &Path::new("")).unwrap_or(Path::new("."));
    // A folder, because a temporary file would keep its private permissions.
    let staging = fs::create_dir_all(parent)
        .and_then(|()| tempfile::Builder::new().prefix(".kohorta-draft-").tempdir_in(parent))
        .map_err(|cause| cannot(&cause))?;
    let draft = staging.path().join("draft");
    fill(&draft).map_err(|cause| cannot(&cause))?;
    rename(&draft, path).map_err(|cause| cannot(&cause).with_help("close it if another program has it open."))
}

/// Windows moves no file that is open, and virus scanners open every new one for a moment.
pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    let may_pass =
        |cause: &io::Error| cfg!(windows) && matches!(cause.raw_os_error(), Some(ACCESS_DENIED | SHARING_VIOLATION));
    for milliseconds in [20, 50, 100, 300, 1000] {
        match fs::rename(from, to) {
            Err(cause) if may_pass(&cause) => std::thread::sleep(Duration::from_millis(milliseconds)),
            outcome => return outcome,
        }
    }
    fs::rename(from, to)
}
