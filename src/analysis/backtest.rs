use std::ops::RangeInclusive;

use polars::prelude::DataFrame;

use crate::error::{Error, Result, check_within};
use crate::model::area::Hierarchy;
use crate::model::evaluate::{PastProjections, backtest, plausibility};
use crate::model::grid::{YEARS, Year};
use crate::model::progress::OnProgress;
use crate::output::accuracy::{error_columns, score_columns};
use crate::output::data_frame;
use crate::output::wording::{ScoreRow, contender_name};
use crate::project::Project;
use crate::results::evidence_error;
use crate::warning::Warning;

const HORIZONS: RangeInclusive<Year> = 5..=100;

/// Projections from past base years, scored against what happened.
///
/// ```
/// use kohorta::{Project, Table};
///
/// let mut population = Table::new(&["area", "year", "sex", "age", "value"]);
/// for (year, people) in [(2010, 500), (2015, 500), (2020, 400)] {
///     for (sex, age) in ["m", "f"].into_iter().flat_map(|sex| (0..=85).step_by(5).map(move |age| (sex, age))) {
///         population = population.row(&[&"T", &year, &sex, &age, &people]);
///     }
/// }
/// let areas = Table::from_csv("code,name,parent,level\nT,Town,,town");
/// let project = Project::builder().data("areas", areas).data("population", population).build()?;
///
/// let errors = project.backtest(&[2015], 5)?.errors()?;
/// assert_eq!(errors.column("method")?.str()?.get(1), Some("no change"));
/// assert_eq!(errors.column("error_percent")?.f64()?.get(1), Some(25.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct Backtest {
    pub(crate) past: PastProjections,
    areas: Hierarchy,
    warnings: Vec<Warning>,
}

impl Project {
    /// Runs the recommended models, the scenarios and three simple methods from each base year, up to `horizon` years on.
    ///
    /// Each sees only what was known by then. Without base years, they are every fifth back from the latest population.
    ///
    /// # Errors
    /// If the horizon is not 5 to 100 years, a base year that was named cannot be run, or there is no past to test on.
    pub fn backtest(&self, base_years: &[i32], horizon: i32) -> Result<Backtest> {
        self.backtest_with_progress(base_years, horizon, &|_| {})
    }

    pub(crate) fn backtest_with_progress(
        &self,
        base_years: &[Year],
        horizon: Year,
        on_progress: OnProgress,
    ) -> Result<Backtest> {
        check_within("the horizon", horizon, HORIZONS)?;
        for &year in base_years {
            check_within("a base year", year, YEARS)?;
        }
        let scenarios = self.scenarios.iter().map(|scenario| &scenario.assumed);
        let past = backtest(self.inputs(), scenarios, base_years, horizon, on_progress).map_err(evidence_error)?;
        let mut warnings = Warning::of_findings(past.findings.clone());
        if past.cases.is_empty() {
            let reasons: String = warnings.iter().map(|warning| format!("; {warning}")).collect();
            let help = "a back-test needs the population of all areas at two dates five years apart; name the first with --bases.";
            return Err(evidence_error(Error::new(format!("there is no past to test on{reasons}")).with_help(help)));
        }
        warnings.extend(self.warnings());
        warnings.extend(Warning::of_findings(plausibility::of_tables(&self.areas, &self.tables)));
        warnings.sort_by_key(Warning::rank);
        Ok(Backtest { past, areas: self.areas.clone(), warnings })
    }
}

impl Backtest {
    /// The table of `backtest.csv`, unrounded: the errors of each method, by horizon and size of area.
    ///
    /// # Errors
    /// If polars cannot hold the table.
    pub fn scores(&self) -> Result<DataFrame> {
        data_frame(score_columns(&ScoreRow::all(&self.past)))
    }

    /// The table of `backtest_errors.csv`, unrounded: each method, area, base year and horizon.
    ///
    /// # Errors
    /// If polars cannot hold the table.
    pub fn errors(&self) -> Result<DataFrame> {
        let names: Vec<String> = self.past.contenders.iter().map(contender_name).collect();
        data_frame(error_columns(&self.past, &names, &self.areas))
    }

    /// Those of the tables and of each past run, what was left out, and scenarios that may hold hindsight.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}
