//! From base rates and a scenario's models to each area's rates in each step.

mod carried;
pub mod development;
mod exchange;
pub mod fertility;
mod flows;
pub mod migration;
pub mod mortality;
mod recommended_migration;

pub use carried::Carried;
pub use fertility::{FertilityModel, FertilityPlan};
pub use migration::{MigrationModel, MigrationPlan};
pub use mortality::{MortalityModel, MortalityPlan};
pub use recommended_migration::Outlook;

use crate::area::{AreaId, Hierarchy, PerArea};
use crate::error::{Error, Location, Result};
use crate::estimate::{Base, Series};
use crate::grid::{Period, Timeline, Year};
use crate::input::{Observations, TableKind};
use crate::project::Project;

/// What every model is prepared from. In a back-test, the timeline is not the project's own.
#[derive(Clone, Copy)]
pub struct Ground<'a> {
    pub project: &'a Project,
    pub timeline: &'a Timeline,
    pub base: &'a Base,
    /// The leaves, and any area above that a constraint needs projected as a whole.
    pub is_projected: &'a PerArea<bool>,
}

impl<'a> Ground<'a> {
    pub fn areas(&self) -> &'a Hierarchy {
        &self.project.areas
    }

    pub fn projected(&self) -> impl Iterator<Item = AreaId> {
        self.areas().ids().filter(|&id| self.is_projected[id])
    }

    pub fn each_projected<T: Send>(&self, value: impl Fn(AreaId) -> T + Sync) -> PerArea<Option<T>> {
        PerArea::in_parallel(self.areas(), |id| self.is_projected[id].then(|| value(id)))
    }

    /// The nearest area at or above `id` that has rows in a scenario's table.
    fn nearest_with_rows(&self, table: &Observations, id: AreaId, place: &Location) -> Result<AreaId> {
        let missing = || place.error(format!("the table has no rows for {} or an area above it", self.areas()[id]));
        self.areas().lineage(id).find(|&id| !table.of(id).is_empty()).ok_or_else(missing)
    }
}

/// The years of history that a model is fitted to.
#[derive(Debug, Clone, Copy, Default, serde::Serialize)]
pub struct FittedYears {
    pub first_year: Option<Year>,
    pub last_year: Option<Year>,
}

impl FittedYears {
    /// Never past the base date.
    pub fn before(self, base_year: Year) -> Period {
        Period { first: self.first_year.unwrap_or(0), last: self.last_year.unwrap_or(Year::MAX).min(base_year - 1) }
    }
}

pub fn series(project: &Project, id: AreaId, years: Period) -> Series<'_> {
    let tables = &project.tables;
    Series {
        areas: &project.areas,
        id,
        exposure: &tables[TableKind::Exposure],
        population: Some(&tables[TableKind::Population]),
        years,
    }
}

pub fn no_history(project: &Project, id: AreaId, events: &str) -> Error {
    Error::new(format!(
        "{} has no {events} by age, with a population or exposure by sex and age, in the years asked for",
        project.areas[id]
    ))
    .with_help("name an area that has them; its parts' figures are added up.")
}
