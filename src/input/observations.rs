//! The rows of all tables, grouped by area and period.

use std::collections::BTreeSet;

use super::breakdown::Breakdown;
use super::files::{Files, TableSource};
use super::labels::AgeLabel;
use super::sheet::Sheet;
use super::{bare_ages, tidy};
use crate::area::{AreaId, Hierarchy, PerArea};
use crate::error::{Location, Result};
use crate::grid::{Period, Sex, Year};
use crate::warning::Warning;

/// More people than the world has; beyond it, sums lose precision and then overflow.
const LARGEST_COUNT: f64 = 1e11;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TableKind {
    Population,
    Births,
    Deaths,
    Exposure,
    LifeTable,
    LifeExpectancy,
    Migration,
}

impl TableKind {
    pub const ALL: [Self; 7] = [
        Self::Population,
        Self::Births,
        Self::Deaths,
        Self::Exposure,
        Self::LifeTable,
        Self::LifeExpectancy,
        Self::Migration,
    ];

    pub fn key(self) -> &'static str {
        ["population", "births", "deaths", "exposure", "life_table", "life_expectancy", "migration"][self as usize]
    }

    /// Counts can be added up; probabilities and expectancies cannot.
    pub fn holds_counts(self) -> bool {
        !matches!(self, Self::LifeTable | Self::LifeExpectancy)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Flow {
    /// Also the flow of every table that is not about migration.
    Net,
    In,
    Out,
}

#[derive(Debug, Clone)]
pub struct Row {
    pub area: AreaId,
    pub period: Period,
    pub flow: Flow,
    pub sex: Option<Sex>,
    pub age: AgeLabel,
    pub value: f64,
    pub location: Location,
}

impl Row {
    fn observation(&self) -> (AreaId, Period, Flow) {
        (self.area, self.period, self.flow)
    }

    pub fn series(&self) -> ((AreaId, Period, Flow), Option<Sex>) {
        (self.observation(), self.sex)
    }

    fn check(&self, kind: TableKind) -> Result<()> {
        let (value, place) = (self.value, &self.location);
        match kind {
            TableKind::LifeTable if !(0.0..=1.0).contains(&value) => Err(place
                .error(format!("a probability of dying must be between 0 and 1, not {value}"))
                .with_help("`life_table` holds qx, neither per 1,000 nor lx.")),
            TableKind::LifeExpectancy if !(0.5..=100.0).contains(&value) => {
                Err(place.error(format!("a life expectancy must be between 0.5 and 100 years, not {value}")))
            }
            TableKind::Population if self.period.length() > 1.0 => Err(place
                .error(format!("a population is counted on one date, not over {}", self.period))
                .with_help("give the year on whose 1 January it was counted.")),
            _ if value.abs() > LARGEST_COUNT => {
                Err(place.error(format!("{value:e} is too large for a count of people")))
            }
            _ if value < 0.0 && (kind, self.flow) != (TableKind::Migration, Flow::Net) => Err(place
                .error(format!("{value} is a negative count"))
                .with_help("only net migration can be negative; give outflows without a sign.")),
            _ => Ok(()),
        }
    }
}

#[derive(Debug, Clone)]
pub struct Observation {
    pub period: Period,
    pub flow: Flow,
    pub breakdown: Breakdown,
}

/// One kind of table, from all its files.
#[derive(Debug, Clone)]
pub struct Observations {
    pub kind: TableKind,
    by_area: PerArea<Vec<Observation>>,
}

impl Observations {
    fn read(
        kind: TableKind,
        sources: &[TableSource],
        areas: &Hierarchy,
        files: &mut Files,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let mut rows = Vec::new();
        for source in sources {
            let mut more = tidy::rows(&Sheet::open(source, files)?, kind, areas)?;
            more.iter().try_for_each(|row| row.check(kind))?;
            bare_ages::resolve(&mut more, kind);
            rows.append(&mut more);
        }
        rows.sort_by_key(|row| (row.series(), row.age));
        let mut by_area = PerArea::new(areas, |_| Vec::new());
        for rows in rows.chunk_by(|a, b| a.observation() == b.observation()) {
            let (area, period, flow) = rows[0].observation();
            let breakdown = Breakdown::from_rows(rows, kind, &areas[area], warnings)?;
            by_area[area].push(Observation { period, flow, breakdown });
        }
        Ok(Self { kind, by_area })
    }

    /// In order of time.
    pub fn of(&self, area: AreaId) -> &[Observation] {
        &self.by_area[area]
    }

    pub fn all(&self) -> impl Iterator<Item = &Observation> {
        self.by_area.values().flatten()
    }

    pub fn has_year(&self, year: Year) -> bool {
        self.all().any(|observation| observation.period.contains(year))
    }

    pub fn years_covered(&self) -> String {
        let first = self.all().map(|observation| observation.period.first).min();
        let last = self.all().map(|observation| observation.period.last).max();
        first.zip(last).map_or_else(|| "no year".into(), |(first, last)| Period { first, last }.to_string())
    }

    pub fn latest_common_year(&self, areas: &Hierarchy) -> Option<Year> {
        let years = |id| self.of(id).iter().map(|observation| observation.period.first).collect::<BTreeSet<_>>();
        areas.leaves().filter(|&id| areas.is_counted(id)).map(years).reduce(|a, b| &a & &b)?.last().copied()
    }
}

#[derive(Debug, Clone)]
pub struct Tables {
    pub population: Observations,
    pub births: Observations,
    pub deaths: Observations,
    pub exposure: Observations,
    pub life_table: Observations,
    pub life_expectancy: Observations,
    pub migration: Observations,
}

impl Tables {
    pub fn read(
        sources: &[(TableKind, Vec<TableSource>)],
        areas: &Hierarchy,
        files: &mut Files,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let mut read = |kind: TableKind| Observations::read(kind, &sources[kind as usize].1, areas, files, warnings);
        Ok(Self {
            population: read(TableKind::Population)?,
            births: read(TableKind::Births)?,
            deaths: read(TableKind::Deaths)?,
            exposure: read(TableKind::Exposure)?,
            life_table: read(TableKind::LifeTable)?,
            life_expectancy: read(TableKind::LifeExpectancy)?,
            migration: read(TableKind::Migration)?,
        })
    }

    pub fn events(&self) -> [&Observations; 6] {
        [&self.births, &self.deaths, &self.exposure, &self.life_table, &self.life_expectancy, &self.migration]
    }
}
