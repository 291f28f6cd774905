//! The command line.

mod compare;
mod console;
mod map;
mod run;

use std::process::ExitCode;

use clap::Parser;

/// Small-area population projections with GIS output
#[derive(Parser)]
#[command(name = "kohorta", version)]
enum Command {
    /// Project every scenario, and write tables, layers, maps and a report
    Run(run::Run),
    /// Print one area's scenarios side by side
    Compare(compare::Compare),
    /// Draw one map or diagram, as SVG or PNG
    Map(map::Map),
}

/// Runs the command in the process's arguments. Wrong usage exits with status 2.
pub fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Run(command) => command.execute(),
        Command::Compare(command) => command.execute(),
        Command::Map(command) => command.execute(),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            console::tell(&format!("error: {error}"));
            ExitCode::FAILURE
        }
    }
}
