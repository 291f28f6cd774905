use std::fmt;
use std::ops::RangeInclusive;

use polars::prelude::DataFrame;

use crate::error::{Error, Result, check_within};
use crate::model::area::AreaId;
use crate::model::assumption::Mortality;
use crate::model::assumption::mortality::{FittedForecast, rates_on_grid};
use crate::model::grid::{AgeGrid, AgeRange, Period, Sex, Year};
use crate::model::mortality::forecast::Forecast;
use crate::model::mortality::period_table::{InfantRule, PeriodTable};
use crate::model::mortality::surface::Surface;
use crate::model::mortality::{LifeTable, SurvivalRatios, standard};
use crate::output::{TableColumn, data_frame};
use crate::project::file::MortalityKeys;
use crate::project::{Model, Project};
use crate::results::evidence_error;
use crate::warning::Warning;

/// One area's death rates, fitted to its history and carried on to the project's end.
///
/// ```
/// use kohorta::{AgeGrid, Model, Project, Sex, Table};
///
/// // Death rates that fall by 2% a year.
/// let columns = ["area", "year", "sex", "age", "value"];
/// let (mut people, mut deaths) = (Table::new(&columns), Table::new(&columns));
/// for year in 1995..=2020 {
///     for (sex, age) in ["m", "f"].into_iter().flat_map(|sex| (0..=100).map(move |age| (sex, age))) {
///         let rate = 5e-5 * (0.09 * f64::from(age) - 0.02 * f64::from(year - 1995)).exp();
///         people = people.row(&[&"T", &year, &sex, &age, &50_000]);
///         deaths = deaths.row(&[&"T", &year, &sex, &age, &(50_000.0 * rate)]);
///     }
/// }
/// let areas = Table::from_csv("code,name,parent,level\nT,Land,,country");
/// let project = Project::builder().data("areas", areas).data("population", people).data("deaths", deaths).build()?;
///
/// let forecast = project.forecast_mortality("T", Model::new("lee_carter"))?;
/// assert!(forecast.life_expectancy(Sex::Male, 2050)? > forecast.life_expectancy(Sex::Male, 2020)? + 5.0);
/// let ratios = forecast.survival_ratios(2045, AgeGrid::new(5, 85)?)?;
/// println!("{:?} {}", ratios.by_age()[Sex::Female][13], forecast.rates()?.height());
/// # Ok::<(), kohorta::Error>(())
/// ```
pub struct MortalityForecast {
    pub(super) history: Surface,
    pub(super) forecast: Forecast,
    /// From the first after the history to the project's last.
    pub(super) years: RangeInclusive<Year>,
    pub(super) warnings: Vec<Warning>,
}

impl Project {
    /// Fits a model such as `lee_carter` to the deaths of an area, named by its code or name, as `kohorta mortality` does.
    ///
    /// # Errors
    /// If there is no such area, the model is wrong or is not fitted to a history, or the deaths by age do not suffice.
    pub fn forecast_mortality(&self, area: &str, model: Model) -> Result<MortalityForecast> {
        let mut warnings = Vec::new();
        let model = self.read_model::<MortalityKeys>(&model.into(), &mut warnings)?;
        let mut forecast = MortalityForecast::new(self, self.areas.find(area)?.0, &model)?;
        forecast.warnings.splice(..0, warnings);
        Ok(forecast)
    }
}

impl MortalityForecast {
    pub(super) fn new(project: &Project, id: AreaId, model: &Mortality) -> Result<Self> {
        let mut findings = Vec::new();
        let fitted = model.forecast(project.inputs(), id, &mut findings).ok_or_else(|| {
            Error::new("this model is not fitted to a history")
                .with_help("choose lee_carter, bms, coherent, li_lee, improvement or potential.")
        })?;
        let FittedForecast { history, forecast } = fitted.map_err(evidence_error)?;
        let years = history.last().period.last + 1..=project.end_year();
        Ok(Self { history, forecast, years, warnings: Warning::of_findings(findings) })
    }

    /// At birth, in a calendar year.
    ///
    /// # Errors
    /// If the year is in the history, or after the project's end.
    pub fn life_expectancy(&self, sex: Sex, year: i32) -> Result<f64> {
        check_within("the year", year, self.years.clone())?;
        Ok(self.table(sex, year, 0.0).lines[0].expectancy)
    }

    /// For a [`step`](crate::step) that starts on 1 January of a year. Ages that the deaths do not tell apart follow the bundled standard.
    ///
    /// # Errors
    /// If the year is in the history, or after the project's end.
    pub fn survival_ratios(&self, year: i32, grid: AgeGrid) -> Result<SurvivalRatios> {
        check_within("the year", year, self.years.clone())?;
        let pattern = standard::before(*self.years.start(), AgeGrid::life_table(grid.width()))?.rates;
        let step = Period::between(year, year + Year::from(grid.width()));
        LifeTable::from_observed_rates(&rates_on_grid(&self.forecast, step.centre(), &pattern)).survival_ratios(grid)
    }

    /// The table of `forecast.csv`, unrounded: `year`, `sex`, `age`, `mx` and `qx`.
    ///
    /// # Errors
    /// If polars cannot hold the table.
    pub fn rates(&self) -> Result<DataFrame> {
        self.with_columns(data_frame)
    }

    /// Such as a short history, or cells without deaths.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Some standard errors of k towards higher mortality.
    pub(super) fn table(&self, sex: Sex, year: Year, deviations: f64) -> PeriodTable {
        let rates = self.forecast.rates(f64::from(year) + 0.5, deviations);
        PeriodTable::new(&self.forecast.ages, &rates[sex], sex, InfantRule::default())
    }

    pub(super) fn with_columns<T>(&self, receive: impl FnOnce(Vec<TableColumn>) -> T) -> T {
        let labels: Vec<String> = self.forecast.ages.iter().map(AgeRange::to_string).collect();
        let mut rows = Vec::new();
        for sex in Sex::BOTH {
            for year in self.years.clone() {
                rows.extend(self.table(sex, year, 0.0).lines.into_iter().map(|line| (year, sex, line)));
            }
        }
        receive(vec![
            TableColumn::whole("year", rows.iter().map(|&(year, ..)| year)),
            TableColumn::text("sex", rows.iter().map(|(_, sex, _)| sex.code())),
            TableColumn::text("age", labels.iter().map(String::as_str).cycle().take(rows.len())),
            TableColumn::real("mx", rows.iter().map(|(.., line)| Some(line.rate))),
            TableColumn::real("qx", rows.iter().map(|(.., line)| Some(line.probability))),
        ])
    }
}

impl fmt::Debug for MortalityForecast {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MortalityForecast").field("years", &self.years).finish_non_exhaustive()
    }
}
