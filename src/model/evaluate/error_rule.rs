//! The rule of thumb for the size of errors, which a project's history then rescales.
//!
//! All errors are standard deviations of a logarithm. `docs/accuracy.md` says where their sizes come from.

use super::band::Band;
use crate::model::area::AreaId;
use crate::model::estimate::Base;
use crate::model::grid::{AgeRange, Year};

/// The sizes below are those after this many years.
const YEARS: f64 = 5.0;
/// The power of the horizon by which errors of migration and mortality add up.
const GROWTH: f64 = 0.9;
/// Fertility strays like a random walk.
const FERTILITY_GROWTH: f64 = 0.5;
/// Of a count of one person, by chance.
const CHANCE: f64 = 1.5;

/// Yearly net migration of this share of a nation adds as much error again as a calm one has.
const RESTLESS_MIGRATION: f64 = 0.005;

/// Of the nation, and of an area within its parent.
#[derive(Debug, Clone, Copy)]
struct Errors {
    national: f64,
    local: f64,
}

/// Of the births in the first five years, through fertility alone.
const OF_FERTILITY: Errors = Errors { national: 0.05, local: 0.03 };

/// Through migration and mortality.
fn of_the_living(band: Band) -> Errors {
    match band {
        Band::All => Errors { national: 0.014, local: 0.012 },
        Band::Young | Band::UnderFive | Band::School | Band::Births => Errors { national: 0.015, local: 0.02 },
        Band::Working => Errors { national: 0.015, local: 0.016 },
        Band::Old => Errors { national: 0.012, local: 0.014 },
        Band::Oldest => Errors { national: 0.025, local: 0.024 },
    }
}

/// The rule for one band at one horizon.
#[derive(Debug)]
pub struct ErrorRule {
    errors: Errors,
    chance: f64,
}

impl ErrorRule {
    pub fn new(band: Band, horizon: Year) -> Self {
        let growth = (f64::from(horizon) / YEARS).powf(GROWTH);
        let living = of_the_living(band);
        let fertility = exposure_to_fertility(band, horizon);
        let errors = Errors {
            national: (growth * living.national).hypot(fertility * OF_FERTILITY.national),
            local: (growth * living.local).hypot(fertility * OF_FERTILITY.local),
        };
        // Even the first year's births are a draw of their own.
        let least_growth = if band == Band::Births && horizon > 0 { 1.0 / CHANCE } else { 0.0 };
        Self { errors, chance: CHANCE * growth.max(least_growth) }
    }

    /// The variance by chance of a count of so many.
    pub fn chance_among(&self, people: f64) -> f64 {
        self.chance.powi(2) / people.max(1.0)
    }

    /// Of an area's own error, apart from its parent's. A top area has no `share_of_parent`.
    pub fn own_variance(&self, size: f64, share_of_parent: Option<f64>) -> f64 {
        let chance = self.chance_among(size);
        match share_of_parent {
            None => self.errors.national.powi(2) + chance,
            // An area that is all of its parent has no error of its own.
            Some(share) => (self.errors.local.powi(2) + chance) * (1.0 - share).max(0.0),
        }
    }
}

/// The share of a band of children that was unborn at the base, times how far fertility has strayed by their births.
/// In the other bands it is too small to set apart.
fn exposure_to_fertility(band: Band, horizon: Year) -> f64 {
    let ages = match band {
        Band::Young | Band::UnderFive | Band::School => band.ages(),
        Band::Births => Some(AgeRange::new(0, horizon.clamp(1, 5) as u16)),
        Band::All | Band::Working | Band::Old | Band::Oldest => None,
    };
    let Some(ages) = ages else { return 0.0 };
    let last_born = f64::from((horizon - Year::from(ages.from)).max(0));
    let first_born = f64::from((horizon - Year::from(ages.to)).max(0));
    // The base rates are those of the years before the base, and so already half a span old.
    let years_strayed = (first_born + last_born + YEARS) / 2.0;
    (last_born - first_born) / f64::from(ages.width()) * (years_strayed / YEARS).powf(FERTILITY_GROWTH)
}

/// A factor on a nation's error, and 1 for other areas. The more of its growth came by migration, the less sure it is. The old hardly feel that.
pub fn unrest(base: &Base, id: AreaId, band: Band) -> f64 {
    let national = base.trends.national[id].as_ref().filter(|_| !matches!(band, Band::Old | Band::Oldest));
    national.map_or(1.0, |national| (national.growth_by_migration / RESTLESS_MIGRATION).hypot(1.0))
}

/// The power of ten of an area's base population.
pub fn magnitude(base: &Base, id: AreaId) -> i32 {
    base.areas[id].population.total().max(1.0).log10() as i32
}
