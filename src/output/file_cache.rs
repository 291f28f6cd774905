//! Keeping a file of gigabytes from filling the memory as it is written.
//!
//! Linux caches all that is written. That pushes out what other programs need, and on a virtual machine memory that
//! was never used takes several times as long to fill as memory that is used again.

use std::fs::File;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

/// A file up to this size stays in the cache, for whatever opens it next.
const MOST_CACHED_BYTES: u64 = 512 << 20;
/// The end of writing may have to wait for so much to go to the disk.
const BYTES_AT_ONCE: u64 = 32 << 20;
const PAUSE: Duration = Duration::from_millis(50);

/// Runs `write`, which appends to the file. It is followed from another thread, so that a slow disk does not hold it up.
pub fn sparing_the_cache<T>(file: &File, expected_bytes: u64, write: impl FnOnce() -> T) -> T {
    if expected_bytes <= MOST_CACHED_BYTES || !cfg!(target_os = "linux") {
        return write();
    }
    let (writing, ended) = channel();
    thread::scope(|scope| {
        let length = || file.metadata().map_or(0, |metadata| metadata.len());
        let follow = move || follow_writing(&ended, length, |bytes| release_start(file, bytes));
        // Without the thread, the file is merely cached.
        drop(thread::Builder::new().spawn_scoped(scope, follow));
        let _until_written = writing;
        write()
    })
}

/// Calls `release` with an ever longer start of the file, until the sender of `ended` is dropped.
fn follow_writing(ended: &Receiver<()>, length: impl Fn() -> u64, mut release: impl FnMut(u64)) {
    let (mut released, mut pause) = (0, PAUSE);
    while ended.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
        if released + BYTES_AT_ONCE < length() {
            released += BYTES_AT_ONCE;
            release(released);
            pause = Duration::ZERO;
        } else {
            pause = PAUSE;
        }
    }
}

/// Sends these bytes to the disk, and drops from the cache those that have arrived. So a later call drops the rest.
#[cfg(target_os = "linux")]
fn release_start(file: &File, bytes: u64) {
    // It is only advice, and the file is the same if it is refused.
    let _ = rustix::fs::fadvise(file, 0, std::num::NonZero::new(bytes), rustix::fs::Advice::DontNeed);
}

#[cfg(not(target_os = "linux"))]
fn release_start(_: &File, _: u64) {}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;
    use std::io::Write;

    use super::*;

    const MEGABYTE: u64 = 1 << 20;

    /// The megabytes that are released if the file has these at each look, and is finished after the last.
    fn released(lengths: &[u64]) -> Vec<u64> {
        let (writing, ended) = channel();
        let looks =
            RefCell::new(lengths.iter().map(|&length| (length, writing.clone())).collect::<Vec<_>>().into_iter());
        drop(writing);
        let mut released = Vec::new();
        let length = || looks.borrow_mut().next().unwrap().0 * MEGABYTE;
        follow_writing(&ended, length, |bytes| released.push(bytes / MEGABYTE));
        released
    }

    #[test]
    fn a_large_file_is_released_piece_by_piece_but_not_where_it_is_being_written() {
        let released = released(&[576; 19]);
        assert_eq!(released, (32..=544).step_by(32).collect::<Vec<u64>>());
    }

    #[test]
    fn the_end_of_writing_does_not_wait_for_the_rest_to_be_released() {
        assert_eq!(released(&[10, 5000, 5000]), [32, 64]);
    }

    #[test]
    fn what_is_released_while_it_is_written_is_all_there() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let lines: Vec<String> = (0..20).map(|line| format!("{line},").repeat(30_001)).collect();
        sparing_the_cache(file.as_file(), u64::MAX, || {
            for line in &lines {
                file.as_file().write_all(line.as_bytes()).unwrap();
                release_start(file.as_file(), file.as_file().metadata().unwrap().len());
            }
        });
        assert!(std::fs::read_to_string(file.path()).unwrap() == lines.concat());
    }
}
