//! The main result tables.

use polars::prelude::DataFrame;

use super::columns::{Cells, TableColumn, cannot_build, data_frame};
use super::selection::Selection;
use crate::error::Result;
use crate::model::area::AreaId;
use crate::model::grid::Sex;
use crate::model::indicator::Typology;
use crate::model::projection::Ledger;
use crate::results::Results;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Table {
    Indicators,
    Components,
    Population,
    /// The population by group.
    Groups,
}

impl Table {
    pub fn all_of(results: &Results) -> impl Iterator<Item = Self> + use<> {
        [Self::Indicators, Self::Components, Self::Population]
            .into_iter()
            .chain((!results.project.groups.is_empty()).then_some(Self::Groups))
    }

    pub fn name(self) -> &'static str {
        ["indicators", "components", "population", "groups"][self as usize]
    }

    /// With only the rows of these dates, and of the steps that end at them.
    pub fn at<'a>(self, results: &'a Results, dates: &'a [usize]) -> Extract<'a> {
        let dates = if self == Self::Components { dates.strip_prefix(&[0]).unwrap_or(dates) } else { dates };
        Extract { table: self, results, dates }
    }

    fn whole(self, results: &Results) -> Result<DataFrame> {
        let Selection { areas, dates, .. } = Selection::all(&results.project);
        let extract = self.at(results, &dates);
        let mut frame = extract.frame(0, &areas)?;
        for scenario in 1..results.projections.len() {
            frame.vstack_mut_owned(extract.frame(scenario, &areas)?).map_err(cannot_build)?;
        }
        Ok(frame)
    }
}

/// A table at some dates.
#[derive(Clone, Copy)]
pub struct Extract<'a> {
    pub table: Table,
    pub results: &'a Results,
    dates: &'a [usize],
}

/// A column of values.
pub struct Measure<'a> {
    pub title: &'a str,
    /// If its values stand for categories.
    pub typology: Option<Typology>,
}

impl<'a> Extract<'a> {
    pub fn rows_per_area(self) -> usize {
        let cells = 2 * self.results.base.grid.groups();
        self.dates.len()
            * match self.table {
                Table::Indicators | Table::Components => 1,
                Table::Population => cells,
                Table::Groups => self.results.project.groups.len() * cells,
            }
    }

    /// The columns that are the same in all rows of an area, with their values.
    pub fn labels(self, scenario: usize, id: AreaId) -> Vec<(&'static str, &'a str)> {
        let (project, area) = (&self.results.project, &self.results.project.areas[id]);
        let name = (self.table == Table::Indicators).then_some(("name", area.name.as_str()));
        [("scenario", project.scenarios[scenario].name.as_str()), ("area", &area.code)]
            .into_iter()
            .chain(name)
            .chain([("level", area.level.as_str())])
            .collect()
    }

    /// The columns that tell an area's rows apart, for some number of areas.
    pub fn keys(self, areas: usize) -> Vec<TableColumn<'a>> {
        let (grid, all_years) = (self.results.base.grid, self.results.dates());
        let years_before = |steps: usize| self.dates.iter().map(|date| all_years[date - steps]).collect::<Vec<_>>();
        let years = years_before(0);
        let whole = |title, of_one_area: &[i32]| TableColumn { title, cells: Cells::Whole(of_one_area.repeat(areas)) };
        match self.table {
            Table::Indicators => vec![whole("year", &years)],
            Table::Components => vec![whole("start_year", &years_before(1)), whole("end_year", &years)],
            Table::Population => {
                let of_cells: Vec<i32> = years.iter().flat_map(|&year| vec![year; 2 * grid.groups()]).collect();
                let sexes = Sex::BOTH.map(|sex| vec![Some(sex.code()); grid.groups()]).concat();
                let ages: Vec<i32> = grid.ranges().map(|ages| i32::from(ages.from)).collect();
                vec![
                    whole("year", &of_cells),
                    TableColumn { title: "sex", cells: Cells::Text(sexes.repeat(years.len() * areas)) },
                    whole("age", &ages.repeat(2 * years.len())),
                ]
            }
            Table::Groups => {
                let (groups, of_one) = (&self.results.project.groups, Self { table: Table::Population, ..self });
                let names: Vec<_> =
                    groups.iter().flat_map(|group| vec![Some(group.name.as_str()); of_one.rows_per_area()]).collect();
                let mut keys = of_one.keys(groups.len() * areas);
                keys.push(TableColumn { title: "group", cells: Cells::Text(names.repeat(areas)) });
                keys
            }
        }
    }

    /// The remaining columns.
    pub fn measures(self) -> Vec<Measure<'a>> {
        let number = |title| Measure { title, typology: None };
        match self.table {
            Table::Indicators => {
                let indicators = self.results.table.indicators.iter();
                indicators.map(|it| Measure { title: &it.key, typology: it.typology() }).collect()
            }
            Table::Components => {
                ["population_start", "births", "deaths", "net_migration", "adjustment", "population_end"]
                    .map(number)
                    .into()
            }
            Table::Population | Table::Groups => vec![number("population")],
        }
    }

    /// Adds an area's measures, row by row. What is undefined is not finite.
    pub fn push_values(self, values: &mut Vec<f64>, scenario: usize, id: AreaId) {
        let path = &self.results.projections[scenario][id];
        let of_step = |&end: &usize| {
            let Ledger { births, deaths, net_migration, adjustment, .. } = path[end].ledger;
            [path[end - 1].population.total(), births, deaths, net_migration, adjustment, path[end].population.total()]
        };
        let states = || self.dates.iter().map(|&date| &path[date]);
        match self.table {
            Table::Indicators => self.results.figures(scenario).push_rows(values, id, self.dates),
            Table::Components => values.extend(self.dates.iter().flat_map(of_step)),
            Table::Population => states().for_each(|state| values.extend(state.population.values())),
            Table::Groups => {
                for group in 0..self.results.project.groups.len() {
                    states().for_each(|state| values.extend(state.groups[group].values()));
                }
            }
        }
    }

    pub fn titles(self) -> Vec<&'a str> {
        self.columns(0, &[]).into_iter().map(|column| column.title).collect()
    }

    /// The rows of some areas in one scenario.
    fn columns(self, scenario: usize, areas: &[AreaId]) -> Vec<TableColumn<'a>> {
        let labels = |id: AreaId| self.labels(scenario, id);
        let mut columns = Vec::new();
        for (index, (title, _)) in self.results.project.areas.roots().take(1).flat_map(labels).enumerate() {
            let cells =
                areas.iter().flat_map(|&id| std::iter::repeat_n(Some(labels(id)[index].1), self.rows_per_area()));
            columns.push(TableColumn { title, cells: Cells::Text(cells.collect()) });
        }
        columns.extend(self.keys(areas.len()));

        let measures = self.measures();
        let mut values = Vec::new();
        areas.iter().for_each(|&id| self.push_values(&mut values, scenario, id));
        for (index, &Measure { title, typology }) in measures.iter().enumerate() {
            let numbers =
                values.iter().skip(index).step_by(measures.len()).map(|&value| value.is_finite().then_some(value));
            let cells = match typology {
                Some(typology) => Cells::Text(numbers.map(|value| typology.code_of(value?)).collect()),
                None => Cells::Real(numbers.collect()),
            };
            columns.push(TableColumn { title, cells });
        }
        columns
    }

    pub fn frame(self, scenario: usize, areas: &[AreaId]) -> Result<DataFrame> {
        data_frame(self.columns(scenario, areas))
    }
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

    /// The table of `groups.csv`, unrounded. It has no rows in a project without population groups.
    ///
    /// # Errors
    /// If polars cannot hold the table.
    pub fn groups(&self) -> Result<DataFrame> {
        Table::Groups.whole(self)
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
