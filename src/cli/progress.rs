//! Progress on standard error: a bar that is drawn only on a terminal and cleared when its task is done, or lines.

use std::sync::{Mutex, PoisonError};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::console;
use crate::error::Result;
use crate::model::progress::{Progress, Task};
use crate::project::Project;
use crate::results::Results;

#[derive(clap::Args)]
pub struct Reporting {
    /// Tell the progress in lines, such as "progress: 40% Projecting decay", for another program to read
    #[arg(long)]
    progress: bool,
}

impl Reporting {
    pub fn bar(&self) -> Bar {
        if self.progress { Bar::Lines { last: Mutex::default() } } else { Bar::default() }
    }
}

pub enum Bar {
    Drawn(Mutex<Option<ProgressBar>>),
    Lines { last: Mutex<String> },
}

impl Default for Bar {
    fn default() -> Self {
        Self::Drawn(Mutex::default())
    }
}

impl Bar {
    pub fn run(self, project: Project) -> Result<Results> {
        project.run_with_progress(&|progress| self.projecting(progress))
    }

    pub fn projecting(&self, Progress { task, steps_done, steps }: Progress) {
        let title = match task {
            Task::Scenario(name) => format!("Projecting {name}"),
            Task::Past(year) => format!("Projecting from {year}"),
        };
        self.counting(&title, steps_done, steps);
    }

    pub fn counting(&self, title: &str, done: usize, of: usize) {
        self.show(title, done as u64, Some(of as u64), "{msg} [{bar:30}] {percent}%");
    }

    pub fn downloading(&self, title: &str, bytes: u64, length: Option<u64>) {
        self.show(
            title,
            bytes,
            length,
            if length.is_some() { "{msg} [{bar:30}] {bytes}/{total_bytes}" } else { "{msg} {bytes}" },
        );
    }

    fn show(&self, title: &str, done: u64, of: Option<u64>, template: &str) {
        match self {
            Self::Drawn(shown) => {
                let mut shown = shown.lock().unwrap_or_else(PoisonError::into_inner);
                shown.take_if(|bar| bar.message() != title);
                shown.get_or_insert_with(|| new_bar(title, of, template)).set_position(done);
                shown.take_if(|_| Some(done) == of);
            }
            Self::Lines { last } => {
                let line = format!("progress: {}% {title}", of.map_or(0, |of| 100 * done / of.max(1)));
                let mut last = last.lock().unwrap_or_else(PoisonError::into_inner);
                if *last != line {
                    console::tell(&line);
                    *last = line;
                }
            }
        }
    }
}

fn new_bar(title: &str, length: Option<u64>, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template)
        .map_or_else(|_| ProgressStyle::default_bar(), |style| style.progress_chars("=> "));
    length
        .map_or_else(ProgressBar::no_length, ProgressBar::new)
        .with_style(style)
        .with_message(title.to_owned())
        .with_finish(ProgressFinish::AndClear)
}
