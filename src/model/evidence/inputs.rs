use std::sync::LazyLock;

use super::country::Country;
use super::group::Group;
use super::observations::Tables;
use super::planning::PlanningTables;
use crate::model::area::{Hierarchy, Neighbours};
use crate::model::grid::{AgeGrid, Timeline};
use crate::model::stop::Stop;

/// All that the model is told about one population, apart from its scenarios.
///
/// It only borrows its parts. A back-test is the same with an earlier timeline, and a population
/// group such as a nationality is the same with tables of its own.
#[derive(Clone, Copy)]
pub struct Inputs<'a> {
    pub areas: &'a Hierarchy,
    /// None without boundaries.
    pub neighbours: Option<&'a Neighbours>,
    pub tables: &'a Tables,
    pub planning: &'a PlanningTables,
    /// Empty if it is not divided.
    pub groups: &'a [Group],
    pub timeline: Timeline,
    /// By default the lowest among the base populations.
    pub open_age: Option<u16>,
    /// Whose bundled figures stand in for those that are lacking.
    pub country: Option<Country>,
    pub male_share_of_births: f64,
    pub stop: &'a Stop,
}

impl<'a> Inputs<'a> {
    /// On the `grid` of the whole.
    pub fn of_group(self, tables: &'a Tables, grid: AgeGrid) -> Self {
        static NO_PLANNING: LazyLock<PlanningTables> = LazyLock::new(PlanningTables::default);
        Self { tables, planning: &NO_PLANNING, groups: &[], open_age: Some(grid.open_age()), ..self }
    }
}
