//! Progress bars on standard error. They are drawn only for the command, and only on a terminal.

use std::sync::atomic::{AtomicBool, Ordering};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

static WANTED: AtomicBool = AtomicBool::new(false);

pub fn turn_on() {
    WANTED.store(true, Ordering::Relaxed);
}

/// Clears itself when dropped.
pub fn steps(task: &str, count: usize) -> ProgressBar {
    bar(task, Some(count as u64), "{msg} [{bar:30}] {percent}%")
}

pub fn bytes(task: &str, length: Option<u64>) -> ProgressBar {
    bar(task, length, if length.is_some() { "{msg} [{bar:30}] {bytes}/{total_bytes}" } else { "{msg} {bytes}" })
}

fn bar(task: &str, length: Option<u64>, template: &str) -> ProgressBar {
    if !WANTED.load(Ordering::Relaxed) {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template(template)
        .map_or_else(|_| ProgressStyle::default_bar(), |style| style.progress_chars("=> "));
    let bar = length
        .map_or_else(ProgressBar::no_length, ProgressBar::new)
        .with_style(style)
        .with_message(task.to_owned())
        .with_finish(ProgressFinish::AndClear);
    bar.tick();
    bar
}
