//! The rule of thumb for the size of errors, which a project's history then rescales.

use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::estimate::Base;
use crate::model::grid::{AgeRange, Year};
use crate::model::numeric::ratio;
use crate::model::projection::Projection;

/// Standard deviations of the logarithm after five years: of the nation, of an area within its parent, and by chance in one person.
const NATIONAL: f64 = 0.01;
const LOCAL: f64 = 0.012;
const CHANCE: f64 = 1.5;
/// The power of the horizon by which they grow.
const GROWTH: f64 = 0.9;

/// The ages that have intervals.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Band {
    All,
    Young,
    Working,
    Old,
}

/// How a band's errors compare with the total's.
struct RelativeErrors {
    national: f64,
    local: f64,
}

impl Band {
    pub const EACH: [Self; 4] = [Self::All, Self::Young, Self::Working, Self::Old];

    pub fn ages(self) -> AgeRange {
        match self {
            Self::All => AgeRange::ALL,
            Self::Young => AgeRange::new(0, 20),
            Self::Working => AgeRange::new(20, 65),
            Self::Old => AgeRange::open(65),
        }
    }

    fn relative_errors(self) -> RelativeErrors {
        match self {
            Self::All => RelativeErrors { national: 1.0, local: 1.0 },
            Self::Young => RelativeErrors { national: 2.5, local: 2.0 },
            Self::Working => RelativeErrors { national: 1.2, local: 1.3 },
            Self::Old => RelativeErrors { national: 1.2, local: 1.5 },
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Level {
    pub percent: u32,
    /// In standard deviations.
    pub half_width: f64,
}

impl Level {
    pub const EIGHTY: Self = Self { percent: 80, half_width: 1.2816 };
    /// Errors have long tails, so this is wider than a normal curve's.
    pub const NINETY_FIVE: Self = Self { percent: 95, half_width: 2.25 };
    pub const BOTH: [Self; 2] = [Self::EIGHTY, Self::NINETY_FIVE];
}

/// The projected people in each band of each area, at one date.
pub struct BandSizes(PerArea<[f64; Band::EACH.len()]>);

impl BandSizes {
    pub fn at(areas: &Hierarchy, projection: &Projection, date: usize) -> Self {
        Self(PerArea::new(areas, |id| Band::EACH.map(|band| projection[id][date].population.total_aged(band.ages()))))
    }

    pub fn of(&self, id: AreaId, band: Band) -> f64 {
        self.0[id][band as usize]
    }
}

/// Of the area's own error in a band after five years.
pub fn own_deviation(areas: &Hierarchy, sizes: &BandSizes, id: AreaId, band: Band) -> f64 {
    let RelativeErrors { national, local } = band.relative_errors();
    let chance = CHANCE.powi(2) / sizes.of(id, band).max(1.0);
    let Some(parent) = areas[id].parent else { return ((national * NATIONAL).powi(2) + chance).sqrt() };
    // An area that is all of its parent has no error of its own.
    let rest = 1.0 - ratio(sizes.of(id, Band::All), sizes.of(parent, Band::All)).unwrap_or(0.0);
    (((local * LOCAL).powi(2) + chance) * rest.max(0.0)).sqrt()
}

/// A deviation at this horizon over that after five years.
pub fn growth_with(horizon: Year) -> f64 {
    (f64::from(horizon) / 5.0).powf(GROWTH)
}

/// The power of ten of an area's base population.
pub fn magnitude(base: &Base, id: AreaId) -> i32 {
    base.areas[id].population.total().max(1.0).log10() as i32
}
