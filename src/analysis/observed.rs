//! Period life tables from an area's own deaths and exposure.

use std::ops::RangeInclusive;

use polars::prelude::DataFrame;

use crate::error::{Error, Result, check_within};
use crate::model::area::AreaId;
use crate::model::estimate::Series;
use crate::model::evidence::{Observations, TableKind};
use crate::model::grid::{AgeGrid, AgeRange, BySex, Period, Sex, YEARS};
use crate::model::mortality::kannisto::{Kannisto, last_points};
use crate::model::mortality::p_spline;
use crate::model::mortality::period_table::{InfantRule, Line, OLDEST, PeriodTable};
use crate::model::mortality::surface::{Counts, Schedule, Surface, ages_from};
use crate::model::numeric::ratio;
use crate::notice::Notice;
use crate::output::{TableColumn, data_frame};
use crate::project::Project;
use crate::results::evidence_error;
use crate::warning::Warning;

const ALL_YEARS: Period = Period { first: 0, last: 9999 };
const RADIX: f64 = 1e5;
/// The first ages that a Kannisto curve replaces are still well observed, and it is steeper there than before them.
const FITTED_BEYOND: u16 = 10;

#[derive(Default)]
pub struct TableOptions {
    pub abridged: bool,
    pub smooth: bool,
    /// The age from which a Kannisto curve replaces the rates.
    pub kannisto: Option<u16>,
    pub infants: InfantRule,
}

/// The usual period life table of an area, on the ages that its data have, with a true open group.
///
/// ```
/// use kohorta::{Project, Sex, Table};
///
/// // One in 25 dies each year, at any age.
/// let columns = ["area", "year", "sex", "age", "value"];
/// let (mut people, mut deaths) = (Table::new(&columns), Table::new(&columns));
/// for (sex, age) in ["m", "f"].into_iter().flat_map(|sex| (0..=85).step_by(5).map(move |age| (sex, age))) {
///     people = people.row(&[&"T", &2019, &sex, &age, &1000]).row(&[&"T", &2020, &sex, &age, &1000]);
///     deaths = deaths.row(&[&"T", &2019, &sex, &age, &40]);
/// }
/// let areas = Table::from_csv("code,name,parent,level\nT,Land,,country");
/// let project = Project::builder().data("areas", areas).data("population", people).data("deaths", deaths).build()?;
///
/// let table = project.life_table("Land", 2019..=2019)?;
/// assert_eq!(table.life_expectancy(Sex::Female, 0).map(f64::round), Some(25.0));
/// assert_eq!(table.lines()?.height(), 36);
/// # Ok::<(), kohorta::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct PeriodLifeTable {
    pub(super) period: Period,
    /// Deaths over exposure, on the data's ages.
    pub(super) observed_ages: Vec<AgeRange>,
    pub(super) observed_rates: Schedule,
    pub(super) by_sex: BySex<PeriodTable>,
    /// If not, each sex has the table of both together.
    is_by_sex: bool,
    warnings: Vec<Warning>,
}

/// With their exposure.
pub struct Deaths {
    pub surface: Surface,
    pub is_by_sex: bool,
}

/// Whom a table of an output is for.
#[derive(Clone, Copy)]
pub struct ShownSex {
    pub sex: Sex,
    pub code: &'static str,
    pub people: &'static str,
}

impl Project {
    /// From the deaths by sex and age of an area, named by its code or name, as `kohorta life-table` makes it.
    ///
    /// # Errors
    /// If there is no such area, or its deaths and population or exposure do not cover the years.
    pub fn life_table(&self, area: &str, years: RangeInclusive<i32>) -> Result<PeriodLifeTable> {
        let (first, last) = years.into_inner();
        check_within("the first year", first, YEARS)?;
        check_within("the last year", last, first..=*YEARS.end())?;
        let options = TableOptions::default();
        let history = options.history(self, self.areas.find(area)?.0, &self.tables[TableKind::Deaths]);
        history.and_then(|history| options.table(&history, Period { first, last })).map_err(evidence_error)
    }
}

impl PeriodLifeTable {
    /// The years left at an age; of both sexes, where the deaths do not tell them apart. None if the age starts no group.
    pub fn life_expectancy(&self, sex: Sex, age: u16) -> Option<f64> {
        self.by_sex[sex].expectancy_at(age)
    }

    /// The table of `life_table.csv`, unrounded, with a radix of 100,000.
    ///
    /// # Errors
    /// If polars cannot hold the table.
    pub fn lines(&self) -> Result<DataFrame> {
        with_table_columns(std::slice::from_ref(self), data_frame)
    }

    /// Such as an open group without deaths.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    pub(super) fn sexes(&self) -> Vec<ShownSex> {
        let apart = Sex::BOTH.map(|sex| ShownSex { sex, code: sex.code(), people: sex.people() });
        if self.is_by_sex { apart.into() } else { vec![ShownSex { sex: Sex::Male, code: "", people: "both sexes" }] }
    }

    pub(super) fn ages(&self) -> Vec<AgeRange> {
        self.by_sex.male.lines.iter().map(|line| line.ages).collect()
    }
}

pub fn with_table_columns<T>(tables: &[PeriodLifeTable], receive: impl FnOnce(Vec<TableColumn>) -> T) -> T {
    struct Row<'a> {
        year: String,
        sex: &'static str,
        age: String,
        line: &'a Line,
    }
    let mut rows = Vec::new();
    for table in tables {
        for ShownSex { sex, code, .. } in table.sexes() {
            let lines = table.by_sex[sex].lines.iter();
            rows.extend(lines.map(|line| Row {
                year: table.period.to_string(),
                sex: code,
                age: line.ages.to_string(),
                line,
            }));
        }
    }
    let real = |title, value: fn(&Line) -> f64| TableColumn::real(title, rows.iter().map(|row| Some(value(row.line))));
    receive(vec![
        TableColumn::text("year", rows.iter().map(|row| row.year.as_str())),
        TableColumn::text("sex", rows.iter().map(|row| row.sex)),
        TableColumn::text("age", rows.iter().map(|row| row.age.as_str())),
        real("mx", |line| line.rate),
        real("ax", |line| line.lived_by_dying),
        real("qx", |line| line.probability),
        real("lx", |line| RADIX * line.survivors),
        real("dx", |line| RADIX * line.survivors * line.probability),
        real("Lx", |line| RADIX * line.person_years),
        real("Tx", |line| RADIX * line.survivors * line.expectancy),
        real("ex", |line| line.expectancy),
    ])
}

pub fn within(surface: &Surface, period: Period) -> Result<Counts> {
    let inside = surface
        .periods
        .iter()
        .filter(|counts| period.contains(counts.period.first) && period.contains(counts.period.last));
    let covered: f64 = inside.clone().map(|counts| counts.period.length()).sum();
    Counts::sum(inside).filter(|_| covered == period.length()).ok_or_else(|| {
        Error::new(format!("deaths by age and exposure do not cover {period}")).with_help(format!(
            "they run from {} to {}.",
            surface.periods[0].period,
            surface.last().period
        ))
    })
}

/// A cell without exposure follows the age before.
pub fn plain_rates(counts: &Counts, sex: Sex) -> Vec<f64> {
    let cells = counts.deaths[sex].iter().zip(&counts.exposure[sex]);
    let next = |rate: &mut f64, (&deaths, &exposure): (&f64, &f64)| {
        *rate = ratio(deaths, exposure).unwrap_or(*rate);
        Some(*rate)
    };
    cells.scan(0.0, next).collect()
}

impl TableOptions {
    pub fn history(&self, project: &Project, id: AreaId, deaths: &Observations) -> Result<Deaths> {
        let open_age = self.kannisto.unwrap_or(0).max(AgeGrid::HIGHEST_OPEN_AGE);
        let series = Series::of(project.inputs(), id, ALL_YEARS);
        let by_sex = series.mortality(deaths, open_age);
        let is_by_sex = by_sex.is_some();
        let surface = by_sex
            .or_else(|| series.mortality_of_both_sexes(deaths, open_age))
            .ok_or_else(|| series.lacks("deaths"))?;
        Ok(Deaths { surface: surface.regrouped(|age| !self.abridged || age == 1 || age % 5 == 0), is_by_sex })
    }

    pub fn table(&self, deaths: &Deaths, period: Period) -> Result<PeriodLifeTable> {
        let Deaths { surface: history, is_by_sex } = deaths;
        let counts = within(history, period)?;
        let observed_rates = BySex::from_fn(|sex| plain_rates(&counts, sex));
        let mut ages = history.ages.clone();
        let mut rates = observed_rates.clone();
        for sex in Sex::BOTH.into_iter().filter(|_| self.smooth) {
            rates[sex] = p_spline::smooth(&ages, &counts.deaths[sex], &counts.exposure[sex])
                .ok_or_else(|| Error::new(format!("there are too few ages or deaths in {period} to smooth")))?;
        }
        if let Some(from) = self.kannisto {
            replace_old_ages(&mut ages, &mut rates, from, period)?;
        }
        let mut warnings = Vec::new();
        if Sex::BOTH.into_iter().any(|sex| rates[sex].last() == Some(&0.0)) {
            warnings.push(Warning::new(Notice::NoDeathsInOpenGroup { period, oldest: OLDEST.into() }));
        }
        warnings.extend((!is_by_sex).then(|| Warning::new(Notice::DeathsOfBothSexes)));
        // The rules for infants hardly differ, and most of those who die are boys.
        let rule_of = |sex: Sex| if *is_by_sex { sex } else { Sex::Male };
        let by_sex = BySex::from_fn(|sex| PeriodTable::new(&ages, &rates[sex], rule_of(sex), self.infants));
        Ok(PeriodLifeTable {
            period,
            observed_ages: history.ages.clone(),
            observed_rates,
            by_sex,
            is_by_sex: *is_by_sex,
            warnings,
        })
    }
}

/// With a Kannisto curve, up to the oldest age.
fn replace_old_ages(ages: &mut Vec<AgeRange>, rates: &mut Schedule, from: u16, period: Period) -> Result<()> {
    let kept = ages.iter().take_while(|ages| ages.to <= from).count();
    let from = ages[kept].from;
    let width = ages[kept - 1].width();
    let fitted_to = ages[ages.len() - 1].from.min(from + FITTED_BEYOND);
    let points = rates.map(|rates| last_points(ages.iter().copied(), rates, fitted_to));
    let curves = Kannisto::coherent(&points).filter(|curves| curves.male.is_plausible()).ok_or_else(|| {
        Error::new(format!("the rates below age {fitted_to} in {period} trace no Kannisto curve"))
            .with_help("take more years, or --smooth.")
    })?;
    ages.splice(kept.., ages_from(&(from..=OLDEST).step_by(width.into()).collect::<Vec<_>>()));
    for sex in Sex::BOTH {
        rates[sex].splice(kept.., ages[kept..].iter().map(|ages| curves[sex].rate(ages.middle())));
    }
    Ok(())
}
