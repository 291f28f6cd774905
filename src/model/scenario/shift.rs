//! What a scenario adds to the figures of its models, whichever those are.

use super::by_area::ByArea;
use crate::model::area::{AreaId, Hierarchy};
use crate::model::grid::{Dated, Period};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shifted {
    /// In children per woman.
    TotalFertility,
    /// At birth, in years.
    MaleExpectancy,
    FemaleExpectancy,
}

impl Shifted {
    pub const ALL: [Self; 3] = [Self::TotalFertility, Self::MaleExpectancy, Self::FemaleExpectancy];

    /// That of its indicator.
    pub fn key(self) -> &'static str {
        ["tfr", "e0_male", "e0_female"][self as usize]
    }
}

#[derive(Debug, Clone)]
pub struct Shifts([ByArea<Option<Dated<f64>>>; 3]);

impl Shifts {
    pub fn none() -> Self {
        Self(Shifted::ALL.map(|_| ByArea::everywhere(None)))
    }

    /// For an area and all below it, or else for all that have none of their own.
    pub fn set(&mut self, what: Shifted, area: Option<AreaId>, path: Dated<f64>) {
        let by_area = &mut self.0[what as usize];
        match area {
            Some(id) => drop(by_area.overrides.insert(id, Some(path))),
            None => by_area.general = Some(path),
        }
    }

    pub fn of(&self, what: Shifted) -> &ByArea<Option<Dated<f64>>> {
        &self.0[what as usize]
    }

    pub fn in_period(&self, what: Shifted, areas: &Hierarchy, id: AreaId, period: Period) -> f64 {
        self.of(what).of(areas, id).as_ref().map_or(0.0, |path| path.mean_over(period))
    }

    pub fn are_none(&self) -> bool {
        let paths = self.0.iter().flat_map(ByArea::all).flatten();
        paths.flat_map(Dated::given).all(|point| point.value == 0.0)
    }
}
