//! `kohorta backtest`.

use std::path::PathBuf;

use super::console;
use super::progress::Bar;
use crate::analysis::TestRequest;
use crate::error::{Error, Location, Result};
use crate::model::evaluate::Horizons;
use crate::output::wording::{ALL_SIZES, RECOMMENDED_NAME, ScoreRow};
use crate::output::{Folder, View, accuracy};
use crate::project::keys::parse_toml;
use crate::project::{Project, Setting};
use crate::text::{count_of, grouped};

#[derive(clap::Args)]
pub struct Backtest {
    /// The project file, or its folder
    project: PathBuf,
    /// The folder for the results
    #[arg(long, default_value = "out", value_name = "DIR")]
    out: PathBuf,
    /// Past base years, separated by commas [default: every fifth back from the latest population]
    #[arg(long, value_delimiter = ',', value_name = "YEARS", value_parser = clap::value_parser!(i32).range(1700..=2500))]
    bases: Vec<i32>,
    /// The most years ahead to score
    #[arg(long, default_value_t = 20, value_parser = clap::value_parser!(i32).range(1..=100))]
    horizon: i32,
    /// Score every year that the data have, and not one in every five
    #[arg(long)]
    every_year: bool,
    /// Someone else's projection, to score beside ours on its areas and years: a path, or a table's keys in braces
    #[arg(long, value_name = "FILE")]
    against: Option<String>,
}

impl Backtest {
    pub fn execute(self) -> Result<()> {
        let request = TestRequest {
            base_years: &self.bases,
            horizon: self.horizon,
            horizons: if self.every_year { Horizons::EveryYear } else { Horizons::OneInEachSpan },
            against: self.against.as_deref().map(table_named).transpose()?,
        };
        let results = Bar::default().run(Project::load(&self.project)?)?;
        let bar = Bar::default();
        let test = results.project.backtest_with_progress(request, &|progress| bar.projecting(progress))?;
        let scores = ScoreRow::all(&test.past);
        let folder = Folder::stage(&self.out, "backtest")?;
        accuracy::write(&View::new(&results, None, true)?, &test.past, test.warnings(), &folder)?;
        let files = folder.commit()?;
        console::warn(test.warnings());

        let years: std::collections::BTreeSet<_> = test.past.cases.iter().map(|case| case.base_year).collect();
        let years: Vec<String> = years.iter().map(i32::to_string).collect();
        let overall =
            table("method", scores.iter().filter(|it| it.size == ALL_SIZES).map(|it| (it.method.as_str(), it)));
        let by_size = table(
            "recommended, by size",
            scores
                .iter()
                .filter(|it| it.size != ALL_SIZES && it.method == RECOMMENDED_NAME)
                .map(|it| (it.size.as_str(), it)),
        );
        console::print(&format!(
            "{}, from {}\nErrors in percent. \"/LE\" is the ratio to LIN/EXP's, and \"/HP\" to Hamilton-Perry's.\n\"score\" is the width of the 80% interval plus a penalty for misses; less is better.\n\n{overall}\n{by_size}\nWrote {} to {}\n",
            results.project.name(),
            years.join(", "),
            count_of(files.len(), "file"),
            self.out.display()
        ))
    }
}

/// A plain path is relative to where the command runs. Keys are read as in the project file.
fn table_named(text: &str) -> Result<Setting> {
    if text.starts_with('{') {
        return Ok(parse_toml(&format!("against = {text}"), &Location::in_file("--against"))?.entry("against").clone());
    }
    let path = std::path::absolute(text).map_err(|cause| Error::cannot("read", text.as_ref(), cause))?;
    Ok(path.to_string_lossy().as_ref().into())
}

fn table<'a>(title: &str, scores: impl Iterator<Item = (&'a str, &'a ScoreRow)>) -> String {
    let cell = |value: Option<f64>, decimals: usize| value.map_or_else(|| "-".into(), |value| grouped(value, decimals));
    let row = |(label, it): (&str, &ScoreRow)| {
        let errors =
            [Some(it.mean), Some(it.median), Some(it.bias), it.age, it.lin_exp_ratio, it.mean_ratio, it.age_ratio]
                .map(|value| cell(value, 2));
        [label.into(), it.horizon.to_string(), it.cases.to_string()]
            .into_iter()
            .chain(errors)
            .chain([it.within_80, it.within_95].map(|value| cell(value, 0)))
            .chain([cell(it.interval_score_80, 1)])
            .collect()
    };
    let header = [
        title, "years", "cases", "mean", "median", "bias", "ages", "mean/LE", "mean/HP", "ages/HP", "in 80%", "in 95%",
        "score",
    ]
    .map(String::from)
    .into();
    console::columns(&[header].into_iter().chain(scores.map(row)).collect::<Vec<_>>())
}
