//! The command line.

mod analysis;
mod app;
mod backtest;
mod brief;
mod check;
mod compare;
mod console;
mod init;
mod map;
mod marriage;
mod progress;
mod run;
mod zones;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::project::file::ProjectFile;
use crate::project::keys::published_schema;

const STACK_BYTES: usize = 8 << 20;

/// Small-area population projections with GIS output
#[derive(Parser)]
#[command(name = "kohorta", version)]
enum Command {
    /// Open a project in the browser, or start one from your files, and compare scenarios there
    App(app::App),
    /// Write a project that runs: the bundled example, or one from a statistical office's data
    Init(init::Init),
    /// List all problems of a project, what its rates rest on, and what looks implausible
    Check(check::Check),
    /// Project every scenario, and write tables, layers, maps and a report
    Run(run::Run),
    /// Print one area's scenarios side by side
    Compare(compare::Compare),
    /// Write two pages about one area, in plain sentences, charts and tables
    Brief(brief::Brief),
    /// Draw one map or diagram, as SVG or PNG
    Map(map::Map),
    /// Project from past years, and score the results against what happened
    Backtest(backtest::Backtest),
    /// Write an area's life table, and divide a change in life expectancy among ages and causes
    LifeTable(analysis::LifeTable),
    /// Fit and forecast an area's mortality, with tables and charts
    Mortality(analysis::Forecast),
    /// Forecast an area's fertility by age and birth order, with tables and charts
    Fertility(analysis::Forecast),
    /// Delimit cores, suburbs and the countryside, from moves and completions
    Zones(zones::Zones),
    /// Measure first marriage, divorce and remarriage, and the seasons of weddings
    Marriage(marriage::Marriage),
    /// Print the JSON Schema of the project file, for editors
    Schema,
    /// Print a script that completes commands in a shell
    Completions { shell: clap_complete::Shell },
}

fn completions(shell: clap_complete::Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "kohorta", &mut script);
    String::from_utf8_lossy(&script).into()
}

/// Runs the command in the process's arguments. Wrong usage exits with status 2.
pub fn main() -> ExitCode {
    status_of(std::env::args_os().collect()).into()
}

/// The same with these arguments, of which the first is the program's name. Gives the exit status.
pub fn status_of(arguments: Vec<OsString>) -> u8 {
    // Windows gives the first thread an eighth of the stack that other systems do.
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(|| execute(arguments));
    match thread {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(cause) => {
            console::tell(&format!("error: cannot start a thread: {cause}"));
            1
        }
    }
}

fn execute(arguments: Vec<OsString>) -> u8 {
    // This thread then works too, where it would wait for the others at every loop. A pool that exists already will do.
    let _ = rayon::ThreadPoolBuilder::new().use_current_thread().build_global();
    let outcome = match Command::parse_from(arguments) {
        Command::App(command) => command.execute(),
        Command::Init(command) => command.execute(),
        Command::Check(command) => command.execute(),
        Command::Run(command) => command.execute(),
        Command::Compare(command) => command.execute(),
        Command::Brief(command) => command.execute(),
        Command::Map(command) => command.execute(),
        Command::Backtest(command) => command.execute(),
        Command::LifeTable(command) => command.execute(),
        Command::Mortality(command) => command.mortality(),
        Command::Fertility(command) => command.fertility(),
        Command::Zones(command) => command.execute(),
        Command::Marriage(command) => command.execute(),
        Command::Schema => console::print(&published_schema::<ProjectFile>()),
        Command::Completions { shell } => console::print(&completions(shell)),
    };
    match outcome {
        Ok(()) => 0,
        Err(error) => {
            console::tell(&format!("error: {error}"));
            if !error.others().is_empty() {
                console::tell(&format!("and {} more; `kohorta check` lists them all", error.others().len()));
            }
            1
        }
    }
}
