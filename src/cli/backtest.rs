//! `kohorta backtest`.

use std::path::PathBuf;

use super::console;
use crate::error::Result;
use crate::evaluate::{self, RECOMMENDED, Score};
use crate::project::Project;
use crate::report::{Folder, View, accuracy};
use crate::text::{count_of, grouped};

#[derive(clap::Args)]
pub struct Backtest {
    /// The project file
    project: PathBuf,
    /// The folder for the results
    #[arg(long, default_value = "out", value_name = "DIR")]
    out: PathBuf,
    /// Past base years, separated by commas [default: every fifth back from the latest population]
    #[arg(long, value_delimiter = ',', value_name = "YEARS", value_parser = clap::value_parser!(i32).range(1700..=2500))]
    bases: Vec<i32>,
    /// The most years ahead to score
    #[arg(long, default_value_t = 20, value_parser = clap::value_parser!(i32).range(5..=100))]
    horizon: i32,
}

impl Backtest {
    pub fn execute(self) -> Result<()> {
        let results = Project::load(&self.project)?.run()?;
        let test = evaluate::Backtest::run(&results.project, &self.bases, self.horizon)?;
        let (scores, folder) = (test.scores(), Folder::stage(&self.out, "backtest")?);
        accuracy::write(&View::new(&results, None, true)?, &test, &scores, &folder)?;
        let files = folder.commit()?;
        console::warn(&test.warnings);

        let years: std::collections::BTreeSet<_> = test.cases.iter().map(|case| case.base_year).collect();
        let years: Vec<String> = years.iter().map(i32::to_string).collect();
        let overall = table("method", scores.iter().filter(|it| it.size == "all").map(|it| (it.method.as_str(), it)));
        let by_size = table(
            "recommended, by size",
            scores.iter().filter(|it| it.size != "all" && it.method == RECOMMENDED).map(|it| (it.size, it)),
        );
        console::print(&format!(
            "{}, from {}\nErrors in percent; \"/HP\" is the ratio to Hamilton-Perry's.\n\n{overall}\n{by_size}\nWrote {} to {}\n",
            results.project.name(),
            years.join(", "),
            count_of(files.len(), "file"),
            self.out.display()
        ))
    }
}

fn table<'a>(title: &str, scores: impl Iterator<Item = (&'a str, &'a Score)>) -> String {
    let cell = |value: Option<f64>, decimals: usize| value.map_or_else(|| "-".into(), |value| grouped(value, decimals));
    let row = |(label, it): (&str, &Score)| {
        let errors = [Some(it.mean), Some(it.median), Some(it.bias), it.age]
            .into_iter()
            .chain(it.ratios)
            .map(|value| cell(value, 2));
        [label.into(), it.horizon.to_string(), it.cases.to_string()]
            .into_iter()
            .chain(errors)
            .chain(it.coverage.map(|value| cell(value, 0)))
            .collect()
    };
    let header = [title, "years", "cases", "mean", "median", "bias", "ages", "mean/HP", "ages/HP", "in 80%", "in 95%"]
        .map(String::from)
        .into();
    console::columns(&[header].into_iter().chain(scores.map(row)).collect::<Vec<_>>())
}
