//! Known developments: people who move into new housing.

use crate::model::area::AreaId;
use crate::model::grid::{AgeRange, Period};

#[derive(Debug, Clone)]
pub struct Development {
    pub area: AreaId,
    /// The people come evenly over these.
    pub years: Period,
    pub people: f64,
    /// By age at the move, alike for both sexes.
    pub profile: Vec<AgeWeight>,
    pub origin: Origin,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    RestOfParent,
    OutsideProject,
}

#[derive(Debug, Clone, Copy)]
pub struct AgeWeight {
    pub ages: AgeRange,
    pub weight: f64,
}

const fn aged(from: u16, to: u16, weight: f64) -> AgeWeight {
    AgeWeight { ages: AgeRange::new(from, to), weight }
}

// Rough model profiles in percent, for want of a local one.
pub const FAMILIES: &[AgeWeight] = &[
    aged(0, 5, 13.0),
    aged(5, 15, 14.0),
    aged(15, 25, 7.0),
    aged(25, 40, 42.0),
    aged(40, 55, 16.0),
    aged(55, 75, 8.0),
];
pub const FLATS: &[AgeWeight] =
    &[aged(0, 5, 7.0), aged(5, 20, 7.0), aged(20, 35, 50.0), aged(35, 50, 21.0), aged(50, 80, 15.0)];
pub const STUDENTS: &[AgeWeight] = &[aged(18, 25, 90.0), aged(25, 30, 10.0)];
pub const SENIORS: &[AgeWeight] = &[aged(65, 75, 30.0), aged(75, 85, 45.0), aged(85, 95, 25.0)];
