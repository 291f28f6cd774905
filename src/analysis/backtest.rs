use std::ops::RangeInclusive;

use polars::prelude::DataFrame;

use crate::error::{Error, Result, check_within};
use crate::model::area::Hierarchy;
use crate::model::evaluate::{Horizons, PastProjections, TestPlan, backtest, plausibility};
use crate::model::grid::{YEARS, Year};
use crate::model::progress::OnProgress;
use crate::output::accuracy::{error_columns, interval_columns, score_columns};
use crate::output::data_frame;
use crate::output::wording::{ScoreRow, contender_name};
use crate::project::{Project, Setting};
use crate::results::evidence_error;
use crate::warning::Warning;

const HORIZONS: RangeInclusive<Year> = 1..=100;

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

#[derive(Default)]
pub struct TestRequest<'a> {
    pub base_years: &'a [Year],
    pub horizon: Year,
    pub horizons: Horizons,
    /// A table with someone else's projection.
    pub against: Option<Setting>,
}

impl Project {
    /// Runs the recommended models, the scenarios and five simple methods from each base year, up to `horizon` years on.
    ///
    /// Each sees only what was known by then. Without base years, they are every fifth back from the latest population.
    ///
    /// # Errors
    /// If the horizon is not 1 to 100 years, a base year that was named cannot be run, or there is no past to test on.
    pub fn backtest(&self, base_years: &[i32], horizon: i32) -> Result<Backtest> {
        self.backtest_with_progress(TestRequest { base_years, horizon, ..TestRequest::default() }, &|_| {})
    }

    /// The same, with someone else's projection beside ours. All are scored on the areas and years that it has.
    ///
    /// `projection` is a path or a [`Table`](crate::Table), laid out like a population. It may have the columns
    /// `scenario` and `base_year`. Without the latter, name its one base year.
    ///
    /// ```
    /// use kohorta::{Project, Table};
    ///
    /// let project = Project::builder()
    ///     .data("areas", Table::from_csv("code,name,parent,level\nT,Town,,town"))
    ///     .data("population", Table::from_csv("area,year,value\nT,2010,900\nT,2015,950\nT,2018,1000"))
    ///     .build()?;
    /// let theirs = Table::from_csv("area,year,value\nT,2018,1250");
    /// let errors = project.backtest_against(theirs, &[2015], 5)?.errors()?;
    /// assert_eq!(errors.column("error_percent")?.f64()?.last().map(f64::round), Some(25.0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`backtest`](Self::backtest), and if the table cannot be read or its base year is not known.
    pub fn backtest_against(
        &self,
        projection: impl Into<Setting>,
        base_years: &[i32],
        horizon: i32,
    ) -> Result<Backtest> {
        let request = TestRequest { base_years, horizon, against: Some(projection.into()), ..TestRequest::default() };
        self.backtest_with_progress(request, &|_| {})
    }

    pub(crate) fn backtest_with_progress(&self, request: TestRequest, on_progress: OnProgress) -> Result<Backtest> {
        let TestRequest { base_years, horizon, horizons, against } = request;
        check_within("the horizon", horizon, HORIZONS)?;
        for &year in base_years {
            check_within("a base year", year, YEARS)?;
        }
        let scenarios = self.scenarios.iter().map(|scenario| &scenario.assumed);
        let mut warnings = Vec::new();
        let rivals = against.map_or(Ok(Vec::new()), |table| self.read_rivals(&table, base_years, &mut warnings))?;
        let of_rivals: Vec<Year> = rivals.iter().map(|rival| rival.base_year).collect();
        let base_years = if rivals.is_empty() { base_years } else { &of_rivals };
        let plan = TestPlan { base_years, longest_horizon: horizon, horizons, rivals: &rivals };
        let past = backtest(self.inputs(), scenarios, plan, on_progress).map_err(evidence_error)?;
        self.stop.check()?;
        warnings.extend(Warning::of_findings(past.findings.clone()));
        if past.cases.is_empty() {
            let reasons: String = warnings.iter().map(|warning| format!("; {warning}")).collect();
            let help = "a back-test needs the population of all areas at a past date, and at a later one; name the first with --bases.";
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

    /// The table of `backtest_intervals.csv`, unrounded: how well the intervals held, by indicator and horizon.
    ///
    /// # Errors
    /// If polars cannot hold the table.
    pub fn intervals(&self) -> Result<DataFrame> {
        data_frame(interval_columns(&self.past))
    }

    /// Those of the tables and of each past run, what was left out, and scenarios that may hold hindsight.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}
