//! The three result tables.

use std::borrow::Cow;

use polars::prelude::DataFrame;

use super::columns::{Cells, TableColumn, cannot_build, data_frame};
use crate::error::Result;
use crate::model::area::{Area, AreaId};
use crate::model::grid::Sex;
use crate::model::indicator::Indicator;
use crate::model::projection::State;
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

    pub fn rows_per_area(self, results: &Results) -> usize {
        let dates = results.dates().len();
        match self {
            Self::Indicators => dates,
            Self::Components => dates - 1,
            Self::Population => dates * 2 * results.base.grid.groups(),
            Self::Groups => results.project.groups.len() * Self::Population.rows_per_area(results),
        }
    }

    /// The columns that are the same in all rows of an area, with their values.
    pub fn labels<'a>(self, scenario: &'a str, area: &'a Area) -> Vec<(&'static str, &'a str)> {
        let name = (self == Self::Indicators).then_some(("name", area.name.as_str()));
        [("scenario", scenario), ("area", &area.code)]
            .into_iter()
            .chain(name)
            .chain([("level", area.level.as_str())])
            .collect()
    }

    /// The columns that tell an area's rows apart, for some number of areas.
    pub fn keys(self, results: &Results, areas: usize) -> Vec<TableColumn<'_>> {
        let (grid, dates) = (results.base.grid, results.dates());
        let whole = |title, of_one_area: &[i32]| TableColumn { title, cells: Cells::Whole(of_one_area.repeat(areas)) };
        match self {
            Self::Indicators => vec![whole("year", &dates)],
            Self::Components => vec![whole("start_year", &dates[..dates.len() - 1]), whole("end_year", &dates[1..])],
            Self::Population => {
                let years: Vec<i32> = dates.iter().flat_map(|&year| vec![year; 2 * grid.groups()]).collect();
                let sexes = Sex::BOTH.map(|sex| vec![Some(sex.code()); grid.groups()]).concat();
                let ages: Vec<i32> = grid.ranges().map(|ages| i32::from(ages.from)).collect();
                vec![
                    whole("year", &years),
                    TableColumn { title: "sex", cells: Cells::Text(sexes.repeat(dates.len() * areas)) },
                    whole("age", &ages.repeat(2 * dates.len())),
                ]
            }
            Self::Groups => {
                let (groups, rows) = (&results.project.groups, Self::Population.rows_per_area(results));
                let names: Vec<_> = groups.iter().flat_map(|group| vec![Some(group.name.as_str()); rows]).collect();
                let mut keys = Self::Population.keys(results, groups.len() * areas);
                keys.push(TableColumn { title: "group", cells: Cells::Text(names.repeat(areas)) });
                keys
            }
        }
    }

    /// The remaining columns, each with its indicator if that holds categories.
    pub fn measures(self, results: &Results) -> Vec<(&str, Option<&Indicator>)> {
        match self {
            Self::Indicators => {
                results.table.indicators.iter().map(|it| (it.key.as_str(), it.is_category().then_some(it))).collect()
            }
            Self::Components => {
                ["population_start", "births", "deaths", "net_migration", "adjustment", "population_end"]
                    .map(|name| (name, None))
                    .into()
            }
            Self::Population | Self::Groups => vec![("population", None)],
        }
    }

    /// An area's measures, row by row. What is undefined is not finite.
    pub fn values(self, results: &Results, scenario: usize, id: AreaId) -> Cow<'_, [f64]> {
        let path = &results.projections[scenario][id];
        let of_step = |step: &[State]| {
            let ledger = step[1].ledger;
            [
                step[0].population.total(),
                ledger.births,
                ledger.deaths,
                ledger.net_migration,
                ledger.adjustment,
                step[1].population.total(),
            ]
        };
        match self {
            Self::Indicators => results.table.rows(scenario, id).into(),
            Self::Components => path.windows(2).flat_map(of_step).collect(),
            Self::Population => path.iter().map(|state| state.population.values()).collect::<Vec<_>>().concat().into(),
            Self::Groups => {
                let of_group = |group: usize| path.iter().flat_map(move |state| state.groups[group].values()).copied();
                (0..results.project.groups.len()).flat_map(of_group).collect()
            }
        }
    }

    pub fn titles(self, results: &Results) -> Vec<&str> {
        self.columns(results, 0, &[]).into_iter().map(|column| column.title).collect()
    }

    /// The rows of some areas in one scenario.
    pub fn columns<'a>(self, results: &'a Results, scenario: usize, areas: &[AreaId]) -> Vec<TableColumn<'a>> {
        let (project, rows) = (&results.project, self.rows_per_area(results));
        let labels = |id: AreaId| self.labels(&project.scenarios[scenario].name, &project.areas[id]);
        let mut columns = Vec::new();
        for (index, (title, _)) in project.areas.roots().take(1).flat_map(labels).enumerate() {
            let cells = areas.iter().flat_map(|&id| std::iter::repeat_n(Some(labels(id)[index].1), rows));
            columns.push(TableColumn { title, cells: Cells::Text(cells.collect()) });
        }
        columns.extend(self.keys(results, areas.len()));

        let measures = self.measures(results);
        let values = areas.iter().map(|&id| self.values(results, scenario, id)).collect::<Vec<_>>().concat();
        for (index, &(title, categories)) in measures.iter().enumerate() {
            let numbers =
                values.iter().skip(index).step_by(measures.len()).map(|&value| value.is_finite().then_some(value));
            let cells = match categories {
                Some(indicator) => Cells::Text(numbers.map(|value| indicator.category_code(value?)).collect()),
                None => Cells::Real(numbers.collect()),
            };
            columns.push(TableColumn { title, cells });
        }
        columns
    }

    pub fn frame(self, results: &Results, scenario: usize, areas: &[AreaId]) -> Result<DataFrame> {
        data_frame(self.columns(results, scenario, areas))
    }

    fn whole(self, results: &Results) -> Result<DataFrame> {
        let areas = results.areas_within(None)?;
        let mut frame = self.frame(results, 0, &areas)?;
        for scenario in 1..results.projections.len() {
            frame.vstack_mut_owned(self.frame(results, scenario, &areas)?).map_err(cannot_build)?;
        }
        Ok(frame)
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
