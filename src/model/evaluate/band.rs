//! The counts that have intervals.

use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::grid::AgeRange;
use crate::model::projection::State;

/// People of some ages, or the births of a period. Each comes after the band that holds it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Band {
    All,
    Young,
    Working,
    Old,
    UnderFive,
    School,
    Oldest,
    Births,
}

/// One value for each band, in the order of [`Band::EACH`].
pub type ByBand<T> = [T; Band::EACH.len()];

impl Band {
    pub const EACH: [Self; 8] =
        [Self::All, Self::Young, Self::Working, Self::Old, Self::UnderFive, Self::School, Self::Oldest, Self::Births];

    /// That of its indicator.
    pub fn key(self) -> &'static str {
        match self {
            Self::All => "population",
            Self::Young => "population_0_19",
            Self::Working => "population_20_64",
            Self::Old => "population_65_plus",
            Self::UnderFive => "population_0_4",
            Self::School => "population_5_14",
            Self::Oldest => "population_80_plus",
            Self::Births => "births_per_year",
        }
    }

    /// None for births.
    pub fn ages(self) -> Option<AgeRange> {
        match self {
            Self::All => Some(AgeRange::ALL),
            Self::Young => Some(AgeRange::new(0, 20)),
            Self::Working => Some(AgeRange::new(20, 65)),
            Self::Old => Some(AgeRange::open(65)),
            Self::UnderFive => Some(AgeRange::new(0, 5)),
            Self::School => Some(AgeRange::new(5, 15)),
            Self::Oldest => Some(AgeRange::open(80)),
            Self::Births => None,
        }
    }

    /// The narrowest band that holds all of its people.
    pub fn whole(self) -> Option<Self> {
        match self {
            Self::All | Self::Births => None,
            Self::Young | Self::Working | Self::Old => Some(Self::All),
            Self::UnderFive | Self::School => Some(Self::Young),
            Self::Oldest => Some(Self::Old),
        }
    }

    pub fn narrowest_with(ages: AgeRange) -> Self {
        Self::EACH.into_iter().rfind(|band| band.ages().is_some_and(|own| own.contains(ages))).unwrap_or(Self::All)
    }

    #[inline]
    pub fn size_in(self, state: &State) -> f64 {
        match (self, self.ages()) {
            // The projection may end at 75+.
            (Self::Oldest, _) => state.ages.aged_80_plus,
            (Self::All, _) => state.population.total(),
            (_, Some(ages)) => state.population.total_aged(ages),
            (_, None) => state.ledger.births,
        }
    }
}

/// The projected size of each band of each area, at one date.
pub struct BandSizes(PerArea<ByBand<f64>>);

impl BandSizes {
    pub fn new<'a>(areas: &Hierarchy, state: impl Fn(AreaId) -> &'a State + Sync) -> Self {
        Self(PerArea::of_reported(areas, |id| Band::EACH.map(|band| band.size_in(state(id)))))
    }

    pub fn of(&self, id: AreaId, band: Band) -> f64 {
        self.0[id][band as usize]
    }
}
