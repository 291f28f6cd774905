//! Newcomers of given ages.

use crate::model::grid::{AgeGrid, BySexAge, Sex};
use crate::model::migration::NetMigration;
use crate::model::scenario::AgeWeight;

/// An open age group of a profile is taken to be this many years wide.
const OPEN_GROUP_YEARS: u16 = 20;

pub fn by_profile(profile: &[AgeWeight], grid: AgeGrid, count: f64) -> NetMigration {
    let mut by_age = BySexAge::zeros(grid);
    for &AgeWeight { ages, weight } in profile {
        let years = ages.from..if ages.is_open() { ages.from + OPEN_GROUP_YEARS } else { ages.to };
        for age in years.clone() {
            for sex in Sex::BOTH {
                by_age[sex][grid.group_of(age)] += weight / years.len() as f64;
            }
        }
    }
    NetMigration::from_ages(&by_age.scaled(count / by_age.total()))
}
