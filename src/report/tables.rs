//! The three result tables, as data frames.

use polars::prelude::{self as pl, DataFrame, IntoColumn, NewChunkedArray, StringChunked};

use crate::area::{Area, AreaId};
use crate::error::{Error, Result};
use crate::grid::Sex;
use crate::indicator::Column;
use crate::projection::State;
use crate::results::Results;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Table {
    Indicators,
    Components,
    Population,
}

impl Table {
    pub const ALL: [Self; 3] = [Self::Indicators, Self::Components, Self::Population];

    pub fn name(self) -> &'static str {
        ["indicators", "components", "population"][self as usize]
    }

    pub fn rows_per_area(self, results: &Results) -> usize {
        let dates = results.dates().len();
        match self {
            Self::Indicators => dates,
            Self::Components => dates - 1,
            Self::Population => dates * 2 * results.base.grid.groups(),
        }
    }

    /// The rows of some areas in one scenario. `text` is applied to every name and code.
    pub fn frame(
        self,
        results: &Results,
        scenario: usize,
        areas: &[AreaId],
        text: impl Fn(&str) -> String,
    ) -> Result<DataFrame> {
        let block = Block { results, scenario, areas, repeats: self.rows_per_area(results) };
        let scenario = text(&results.project.scenarios[scenario].name);
        let mut columns =
            vec![block.label("scenario", |_| scenario.clone()), block.label("area", |area| text(&area.code))];
        if self == Self::Indicators {
            columns.push(block.label("name", |area| text(&area.name)));
        }
        columns.push(block.label("level", |area| text(&area.level)));
        columns.extend(match self {
            Self::Indicators => block.indicators(),
            Self::Components => block.components(),
            Self::Population => block.population(),
        });
        DataFrame::new(areas.len() * block.repeats, columns).map_err(internal)
    }

    fn whole(self, results: &Results) -> Result<DataFrame> {
        let areas = results.areas_within(None)?;
        let mut frame = self.frame(results, 0, &areas, str::to_owned)?;
        for scenario in 1..results.projections.len() {
            frame.vstack_mut_owned(self.frame(results, scenario, &areas, str::to_owned)?).map_err(internal)?;
        }
        Ok(frame)
    }
}

fn internal(cause: pl::PolarsError) -> Error {
    Error::new(format!("cannot build a result table: {cause}"))
}

struct Block<'a> {
    results: &'a Results,
    scenario: usize,
    areas: &'a [AreaId],
    repeats: usize,
}

impl Block<'_> {
    fn label(&self, name: &str, of: impl Fn(&Area) -> String) -> pl::Column {
        let labels: Vec<String> = self.areas.iter().map(|&id| of(&self.results.project.areas[id])).collect();
        let rows = labels.iter().flat_map(|label| std::iter::repeat_n(label.as_str(), self.repeats));
        StringChunked::from_iter_values(name.into(), rows).into_column()
    }

    /// A column that is the same for every area.
    fn cycle(&self, name: &str, one_area: impl Iterator<Item = i32>) -> pl::Column {
        pl::Column::new(name.into(), one_area.collect::<Vec<_>>().repeat(self.areas.len()))
    }

    fn paths(&self) -> impl Iterator<Item = &Vec<State>> {
        self.areas.iter().map(|&id| &self.results.projections[self.scenario][id])
    }

    fn population(&self) -> Vec<pl::Column> {
        let (grid, dates) = (self.results.base.grid, self.results.dates());
        let sexes = Sex::BOTH.iter().flat_map(|sex| std::iter::repeat_n(sex.code(), grid.groups()));
        let ages = grid.ranges().map(|ages| i32::from(ages.from)).collect::<Vec<_>>().repeat(2 * dates.len());
        let people: Vec<f64> = self.paths().flatten().flat_map(|state| state.population.values()).copied().collect();
        vec![
            self.cycle("year", dates.iter().flat_map(|&year| std::iter::repeat_n(year, 2 * grid.groups()))),
            StringChunked::from_iter_values("sex".into(), sexes.cycle().take(people.len())).into_column(),
            self.cycle("age", ages.into_iter()),
            pl::Column::new("population".into(), people),
        ]
    }

    fn components(&self) -> Vec<pl::Column> {
        let dates = self.results.dates();
        let of_steps = |name: &str, value: fn(&State, &State) -> f64| {
            let steps = self.paths().flat_map(|path| path.windows(2));
            pl::Column::new(name.into(), steps.map(|step| tidy(value(&step[0], &step[1]))).collect::<Vec<_>>())
        };
        vec![
            self.cycle("start_year", dates[..dates.len() - 1].iter().copied()),
            self.cycle("end_year", dates[1..].iter().copied()),
            of_steps("population_start", |start, _| start.population.total()),
            of_steps("births", |_, end| end.ledger.births),
            of_steps("deaths", |_, end| end.ledger.deaths),
            of_steps("net_migration", |_, end| end.ledger.net_migration),
            of_steps("adjustment", |_, end| end.ledger.adjustment),
            of_steps("population_end", |_, end| end.population.total()),
        ]
    }

    fn indicators(&self) -> Vec<pl::Column> {
        let table = &self.results.table;
        let columns = table.indicators.iter().enumerate().map(|(index, indicator)| {
            let column = |date| Column { scenario: self.scenario, date, indicator: index };
            let values =
                self.areas.iter().flat_map(|&id| (0..self.repeats).map(move |date| table.get(id, column(date))));
            if indicator.is_category() {
                let codes = values.map(|value| Some(indicator.category(value?)?.code));
                pl::Column::new(indicator.key.as_str().into(), codes.collect::<Vec<_>>())
            } else {
                pl::Column::new(indicator.key.as_str().into(), values.map(|value| value.map(tidy)).collect::<Vec<_>>())
            }
        });
        std::iter::once(self.cycle("year", self.results.dates().into_iter())).chain(columns).collect()
    }
}

/// Keeps rounding error from being printed as "-0.0000".
fn tidy(value: f64) -> f64 {
    if value.abs() < 5e-5 { 0.0 } else { value }
}

impl Results {
    /// The table of `population.csv`, unrounded.
    ///
    /// ```
    /// let results = kohorta::Project::load("examples/czech-regions/project.toml")?.run()?;
    /// assert_eq!(results.population()?.width(), 7);
    /// # Ok::<(), kohorta::Error>(())
    /// ```
    ///
    /// # Errors
    /// If polars cannot hold the table.
    pub fn population(&self) -> Result<DataFrame> {
        Table::Population.whole(self)
    }

    /// The table of `components.csv`, unrounded.
    ///
    /// # Errors
    /// If polars cannot hold the table.
    pub fn components(&self) -> Result<DataFrame> {
        Table::Components.whole(self)
    }

    /// The table of `indicators.csv`, unrounded.
    ///
    /// # Errors
    /// If polars cannot hold the table.
    pub fn indicators(&self) -> Result<DataFrame> {
        Table::Indicators.whole(self)
    }
}
