//! What the model did or noticed that a reader should know. `output/` has the words.

use std::ops::RangeInclusive;

use super::area::AreaLabel;
use super::evidence::{Gap, TableKind};
use super::grid::{Period, Sex, Year};
use crate::error::Location;

#[derive(Debug, Clone, PartialEq)]
pub enum Finding {
    // In estimating the base.
    OpenAgesDiffer {
        lowest: u16,
    },
    /// The projection ends at 75+, so the share aged 80+ comes from the life table.
    OldestAgesModelled,
    BaseDiffersFromParts {
        area: AreaLabel,
        location: Location,
        own: f64,
        sum: f64,
    },
    SeriesBreak {
        areas: Vec<AreaLabel>,
        year: Year,
    },
    OutsideWindow {
        table: TableKind,
        covers: Period,
        window: Period,
    },
    /// The sex in the table of births was taken as the mother's.
    BirthsOfOneSex,
    /// They count as zero.
    OmittedAges {
        area: AreaLabel,
        table: TableKind,
        period: Period,
        location: Location,
        gaps: Vec<Gap>,
    },
    PartsExceedWhole {
        area: AreaLabel,
        table: TableKind,
        year: Year,
    },
    StandardMortality {
        areas: Vec<AreaLabel>,
        year: Year,
    },
    StandardFertility {
        areas: Vec<AreaLabel>,
        tfr: f64,
    },
    NoMigration {
        areas: Vec<AreaLabel>,
    },

    // In fitting and projecting.
    CellsWithoutDeaths {
        area: AreaLabel,
        cells: usize,
    },
    ShortHistory {
        area: AreaLabel,
        first_year: Year,
    },
    OutflowCut {
        area: AreaLabel,
        people: Vec<InScenario<f64>>,
    },
    /// By less than one person.
    OutflowCutSlightly {
        areas: Vec<AreaLabel>,
    },
    ExceedsParent {
        area: AreaLabel,
        parent: AreaLabel,
        since: Vec<InScenario<Year>>,
    },

    // In a back-test.
    Hindsight {
        scenario: String,
    },
    NoLaterPopulation {
        base_year: Year,
    },
    CannotEstimate {
        base_year: Year,
        cause: String,
    },
    CannotProject {
        scenario: String,
        base_year: Year,
        cause: String,
    },

    // In figures that are hard to believe.
    UnusualFertility {
        area: AreaLabel,
        tfr: f64,
        usual: RangeInclusive<f64>,
    },
    UnusualExpectancy {
        area: AreaLabel,
        sex: Sex,
        years: f64,
        usual: RangeInclusive<f64>,
    },
    TotalsDifferFromParts {
        area: AreaLabel,
        table: TableKind,
        mismatches: Vec<Mismatch>,
    },
    Jumps {
        area: AreaLabel,
        table: TableKind,
        jumps: Vec<Jump>,
    },
}

#[derive(Debug, Clone, PartialEq)]
pub struct InScenario<T> {
    pub scenario: String,
    pub value: T,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Mismatch {
    pub period: Period,
    pub own: f64,
    pub sum_of_parts: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Jump {
    pub year: Year,
    pub from: f64,
    pub to: f64,
}

impl Finding {
    /// A stable name, for programs.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::OpenAgesDiffer { .. } | Self::OldestAgesModelled => "open_age",
            Self::BaseDiffersFromParts { .. } | Self::PartsExceedWhole { .. } | Self::TotalsDifferFromParts { .. } => {
                "parts_differ"
            }
            Self::SeriesBreak { .. } => "series_break",
            Self::OutsideWindow { .. } => "outside_window",
            Self::BirthsOfOneSex => "births_sex",
            Self::OmittedAges { .. } => "omitted_ages",
            Self::StandardMortality { .. } => "standard_mortality",
            Self::StandardFertility { .. } => "standard_fertility",
            Self::NoMigration { .. } => "no_migration",
            Self::CellsWithoutDeaths { .. } => "zero_deaths",
            Self::ShortHistory { .. } => "short_history",
            Self::OutflowCut { .. } => "outflow_cut",
            Self::OutflowCutSlightly { .. } => "outflow_cut_slightly",
            Self::ExceedsParent { .. } => "exceeds_parent",
            Self::Hindsight { .. }
            | Self::NoLaterPopulation { .. }
            | Self::CannotEstimate { .. }
            | Self::CannotProject { .. } => "backtest",
            Self::UnusualFertility { .. } | Self::UnusualExpectancy { .. } => "implausible_rate",
            Self::Jumps { .. } => "jump",
        }
    }

    /// If it concerns just one.
    pub fn area(&self) -> Option<&AreaLabel> {
        match self {
            Self::BaseDiffersFromParts { area, .. }
            | Self::OmittedAges { area, .. }
            | Self::PartsExceedWhole { area, .. }
            | Self::CellsWithoutDeaths { area, .. }
            | Self::ShortHistory { area, .. }
            | Self::OutflowCut { area, .. }
            | Self::ExceedsParent { area, .. }
            | Self::UnusualFertility { area, .. }
            | Self::UnusualExpectancy { area, .. }
            | Self::TotalsDifferFromParts { area, .. }
            | Self::Jumps { area, .. } => Some(area),
            _ => None,
        }
    }
}
