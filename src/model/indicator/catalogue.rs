//! The built-in indicators and their formulas. `output/wording/indicators.rs` has their labels and units.

use Scale::{Categories, Diverging, Sequential};

use super::definition::Scale;
use super::subject::{CHILDREN, OLD, Subject, WORKING, YOUNG, broad_shares, per_hundred};
use super::typology::{Typology, ossan_sector, webb_type, window};
use crate::model::numeric::ratio;

#[derive(Debug)]
pub struct BuiltIn {
    pub key: &'static str,
    pub scale: Scale,
    pub formula: fn(&Subject) -> Option<f64>,
}

#[rustfmt::skip]
pub const OF_DATES: &[BuiltIn] = &[
    BuiltIn { key: "population", scale: Sequential, formula: |s| Some(s.people()) },
    BuiltIn { key: "change", scale: Diverging, formula: |s| Some(s.change) },
    BuiltIn { key: "change_percent", scale: Diverging, formula: |s| per_hundred(s.change, s.people_at_base) },
    BuiltIn { key: "density", scale: Sequential, formula: |s| ratio(s.people(), s.square_km?) },
    BuiltIn { key: "mean_age", scale: Sequential, formula: |s| s.mean_age() },
    BuiltIn { key: "median_age", scale: Sequential, formula: |s| s.median_age() },
    BuiltIn { key: "share_0_14", scale: Sequential, formula: |s| s.share(CHILDREN) },
    BuiltIn { key: "share_0_19", scale: Sequential, formula: |s| s.share(YOUNG) },
    BuiltIn { key: "share_20_64", scale: Sequential, formula: |s| s.share(WORKING) },
    BuiltIn { key: "share_65_plus", scale: Sequential, formula: |s| s.share(OLD) },
    BuiltIn { key: "share_80_plus", scale: Sequential, formula: |s| per_hundred(s.state.ages.aged_80_plus, s.people()) },
    BuiltIn { key: "ageing_index", scale: Sequential, formula: |s| per_hundred(s.aged(OLD), s.aged(CHILDREN)) },
    BuiltIn { key: "young_dependency_ratio", scale: Sequential, formula: |s| per_hundred(s.aged(YOUNG), s.aged(WORKING)) },
    BuiltIn { key: "old_dependency_ratio", scale: Sequential, formula: |s| per_hundred(s.aged(OLD), s.aged(WORKING)) },
    BuiltIn { key: "total_dependency_ratio", scale: Sequential, formula: |s| per_hundred(s.aged(YOUNG) + s.aged(OLD), s.aged(WORKING)) },
    BuiltIn { key: "population_0_19", scale: Sequential, formula: |s| Some(s.aged(YOUNG)) },
    BuiltIn { key: "population_20_64", scale: Sequential, formula: |s| Some(s.aged(WORKING)) },
    BuiltIn { key: "population_65_plus", scale: Sequential, formula: |s| Some(s.aged(OLD)) },
    BuiltIn { key: "prospective_ageing_index", scale: Sequential, formula: |s| per_hundred(s.prospectively_old()?, s.aged(CHILDREN)) },
    BuiltIn { key: "prospective_dependency_ratio", scale: Sequential, formula: |s| s.prospectively_old().and_then(|old| per_hundred(old, s.people() - s.aged(YOUNG) - old)) },
    BuiltIn { key: "ossan_sector", scale: Categories(Typology::Ossan), formula: |s| Some(ossan_sector(broad_shares(|ages| s.aged(ages))?, s.national_shares?)? as u8 as f64) },
];

/// Each describes the period before its date.
#[rustfmt::skip]
pub const OF_PERIODS: &[BuiltIn] = &[
    BuiltIn { key: "births_per_year", scale: Sequential, formula: |s| Some(s.state.ledger.births / s.years) },
    BuiltIn { key: "deaths_per_year", scale: Sequential, formula: |s| Some(s.state.ledger.deaths / s.years) },
    BuiltIn { key: "net_migration_per_year", scale: Diverging, formula: |s| Some(s.state.ledger.net_migration / s.years) },
    BuiltIn { key: "birth_rate", scale: Sequential, formula: |s| s.crude_rate(s.state.ledger.births) },
    BuiltIn { key: "death_rate", scale: Sequential, formula: |s| s.crude_rate(s.state.ledger.deaths) },
    BuiltIn { key: "natural_change_rate", scale: Diverging, formula: |s| s.crude_rate(s.natural_change()) },
    BuiltIn { key: "net_migration_rate", scale: Diverging, formula: |s| s.crude_rate(s.state.ledger.net_migration) },
    BuiltIn { key: "webb_type", scale: Categories(Typology::Webb), formula: |s| Some(webb_type(s.natural_change(), s.other_change(), s.people())? as u8 as f64) },
    BuiltIn { key: "tfr", scale: Sequential, formula: |s| Some(s.state.rates.total_fertility) },
    BuiltIn { key: "mean_age_childbearing", scale: Sequential, formula: |s| s.state.rates.mean_age_at_childbearing.get() },
    BuiltIn { key: "e0_male", scale: Sequential, formula: |s| s.state.rates.expectancy_at_birth.male.get() },
    BuiltIn { key: "e0_female", scale: Sequential, formula: |s| s.state.rates.expectancy_at_birth.female.get() },
    BuiltIn { key: "e65_male", scale: Sequential, formula: |s| s.state.rates.expectancy_at_65.male.get() },
    BuiltIn { key: "e65_female", scale: Sequential, formula: |s| s.state.rates.expectancy_at_65.female.get() },
    BuiltIn { key: "prospective_threshold", scale: Sequential, formula: |s| s.state.rates.prospective_threshold.get() },
];

#[rustfmt::skip]
pub const OF_DIVIDEND: &[BuiltIn] = &[
    BuiltIn { key: "support_ratio", scale: Sequential, formula: |s| s.support_ratio() },
    BuiltIn { key: "support_ratio_growth", scale: Diverging, formula: |s| s.support_ratio_growth() },
    BuiltIn { key: "dividend_window", scale: Categories(Typology::Window), formula: |s| Some(window(s.share(CHILDREN)?, s.share(OLD)?) as u8 as f64) },
];

#[rustfmt::skip]
pub const OF_HOUSING: &[BuiltIn] = &[
    BuiltIn { key: "households", scale: Sequential, formula: |s| Some(s.sums?.households) },
    BuiltIn { key: "household_size", scale: Sequential, formula: |s| s.household_size() },
    BuiltIn { key: "dwellings_needed", scale: Sequential, formula: |s| Some(s.sums?.dwellings) },
    BuiltIn { key: "new_dwellings_per_year", scale: Diverging, formula: |s| s.new_dwellings_per_year() },
];

#[rustfmt::skip]
pub const OF_LABOUR: &[BuiltIn] = &[
    BuiltIn { key: "labour_force", scale: Sequential, formula: |s| Some(s.sums?.labour_force) },
    BuiltIn { key: "jobs_supported", scale: Sequential, formula: |s| Some(s.sums?.jobs) },
];

/// Those of the last three lists that describe the period before their date.
pub const ALSO_OF_PERIODS: [&str; 2] = ["support_ratio_growth", "new_dwellings_per_year"];
