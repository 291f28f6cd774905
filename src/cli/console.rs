//! Talking to the terminal.

use std::collections::BTreeMap;
use std::io::{ErrorKind, Write};

use crate::error::{Error, Result};
use crate::model::area::{AreaId, Hierarchy};
use crate::warning::{Rank, Warning};

const WARNINGS_PER_KIND: usize = 5;

/// A reader that has stopped reading, as `head` does, is no failure.
pub fn print(text: &str) -> Result<()> {
    let mut out = std::io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// To standard error, where there is nobody left to tell of a failure.
pub fn tell(text: &str) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

/// The most serious first, and no trifles.
pub fn ranked<'a>(warnings: impl IntoIterator<Item = &'a Warning>) -> Vec<&'a Warning> {
    let mut warnings: Vec<&Warning> = warnings.into_iter().filter(|warning| warning.rank() < Rank::Trifle).collect();
    warnings.sort_by_key(|warning| warning.rank());
    warnings
}

pub fn warn<'a>(warnings: impl IntoIterator<Item = &'a Warning>) {
    let mut seen: BTreeMap<&str, usize> = BTreeMap::new();
    for warning in ranked(warnings) {
        let count = seen.entry(warning.kind()).or_default();
        *count += 1;
        if *count <= WARNINGS_PER_KIND {
            tell(&format!("warning: {warning}"));
        }
    }
    for (kind, count) in seen.into_iter().filter(|(_, count)| *count > WARNINGS_PER_KIND) {
        tell(&format!(
            "warning: {} more of the kind `{kind}`; `kohorta run` lists all in run.json",
            count - WARNINGS_PER_KIND
        ));
    }
}

/// A line for each area that has the name of the one that was taken.
pub fn namesakes(areas: &Hierarchy, others: &[AreaId]) -> String {
    let line = |&id: &AreaId| format!("For the {} of the same name, use --area {}\n", areas[id].level, areas[id].code);
    others.iter().map(line).collect()
}

/// Rows in aligned columns: the first to the left, the others to the right.
pub fn columns(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        rows.iter().filter(|row| row.len() > 1).filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max()
    };
    let widths: Vec<usize> = (0..).map_while(width).collect();
    let line = |row: &Vec<String>| {
        let cell = |(column, (text, &width)): (usize, (&String, &usize))| {
            if column == 0 { format!("{text:<width$}") } else { format!("  {text:>width$}") }
        };
        row.iter().zip(&widths).enumerate().map(cell).collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}
