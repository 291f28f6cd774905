//! The command line.

mod check;
mod compare;
mod console;
mod init;
mod map;
mod run;

use std::process::ExitCode;

use clap::Parser;

/// Small-area population projections with GIS output
#[derive(Parser)]
#[command(name = "kohorta", version)]
enum Command {
    /// Write a project that runs: the bundled example, or one from a statistical office's data
    Init(init::Init),
    /// List all problems of a project, what its rates rest on, and what looks implausible
    Check(check::Check),
    /// Project every scenario, and write tables, layers, maps and a report
    Run(run::Run),
    /// Print one area's scenarios side by side
    Compare(compare::Compare),
    /// Draw one map or diagram, as SVG or PNG
    Map(map::Map),
}

/// Runs the command in the process's arguments. Wrong usage exits with status 2.
pub fn main() -> ExitCode {
    crate::progress::turn_on();
    let outcome = match Command::parse() {
        Command::Init(command) => command.execute(),
        Command::Check(command) => command.execute(),
        Command::Run(command) => command.execute(),
        Command::Compare(command) => command.execute(),
        Command::Map(command) => command.execute(),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            console::tell(&format!("error: {error}"));
            if !error.others().is_empty() {
                console::tell(&format!("and {} more; `kohorta check` lists them all", error.others().len()));
            }
            ExitCode::FAILURE
        }
    }
}
