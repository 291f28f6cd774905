//! What was noticed in reading and writing files. `output/` has the words.

use crate::error::Location;
use crate::model::area::AreaLabel;
use crate::model::evidence::TableKind;
use crate::model::grid::{Period, Year};

#[derive(Debug, Clone, PartialEq)]
pub enum Notice {
    // In tables.
    Encoding {
        file: Location,
        name: &'static str,
    },
    EmptyTable {
        file: String,
    },
    OtherAreas {
        file: String,
        areas: Vec<String>,
    },
    AgesAsDates {
        file: Location,
        ages: Vec<String>,
    },
    MissingValues {
        file: Location,
        cells: usize,
        lines: Vec<usize>,
    },
    UnknownAges {
        location: Location,
        people: f64,
    },
    /// What a total row has above the rows by sex and age.
    BeyondRows {
        location: Location,
        people: f64,
        area: AreaLabel,
    },
    UnlistedAges {
        file: String,
        cases: usize,
    },
    IncompleteAges {
        file: String,
        cases: usize,
    },
    /// It might have stood for a five-year group.
    LoneAge {
        location: Location,
        age: u16,
    },
    AreaAssumed {
        file: String,
        country: String,
        area: AreaLabel,
    },
    IncompleteChange {
        table: TableKind,
        cases: Vec<String>,
    },
    MovesInPlace {
        location: Location,
    },
    SourceAbsent {
        source: String,
        names: Vec<String>,
        address: Option<String>,
    },

    // In the project file.
    UnusedKey {
        location: Location,
        key: String,
        why: Idle,
    },

    // In boundaries.
    ShapeTwice {
        file: String,
        area: AreaLabel,
    },
    UnknownDatum {
        file: String,
        datum: String,
    },
    DoubtfulKey {
        file: String,
        key: String,
    },
    ShapesWithoutArea {
        file: String,
        shapes: Vec<String>,
    },
    AreasWithoutShape {
        level: String,
        areas: Vec<AreaLabel>,
    },
    IncompleteShapes {
        areas: Vec<AreaLabel>,
    },

    // In outputs and studies.
    NoBoundaries,
    SheetFull {
        sheet: String,
        file: &'static str,
        levels: Vec<String>,
    },
    FewerDates {
        every: usize,
        most_fields: usize,
    },
    NoDeathsInOpenGroup {
        period: Period,
        oldest: f64,
    },
    NoParities {
        cohorts: Vec<Year>,
    },
}

/// Why a key has no effect.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Idle {
    /// It needs this setting, as the project file would have it.
    Without(&'static str),
    With(&'static str),
    /// It does not apply to a file of this kind.
    InThisFile,
    /// It names an area without parts, and no constraint above would move that.
    OnLeaf,
    /// It names a date after the base.
    AfterBase,
    /// No area has the level that it names.
    NoSuchLevel,
}

impl Notice {
    /// A stable name, for programs.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Encoding { .. } => "encoding",
            Self::EmptyTable { .. } => "empty_table",
            Self::OtherAreas { .. } => "other_areas",
            Self::AgesAsDates { .. } => "ages_as_dates",
            Self::MissingValues { .. } => "missing_values",
            Self::UnknownAges { .. } | Self::BeyondRows { .. } | Self::UnlistedAges { .. } => "unknown_age",
            Self::IncompleteAges { .. } => "incomplete_ages",
            Self::LoneAge { .. } => "lone_age",
            Self::AreaAssumed { .. } => "area_assumed",
            Self::IncompleteChange { .. } => "incomplete_change",
            Self::MovesInPlace { .. } => "unused_rows",
            Self::SourceAbsent { .. } => "source_absent",
            Self::UnusedKey { .. } => "unused_key",
            Self::ShapeTwice { .. } => "shape_twice",
            Self::UnknownDatum { .. } => "unknown_datum",
            Self::DoubtfulKey { .. } => "doubtful_key",
            Self::ShapesWithoutArea { .. } => "shape_without_area",
            Self::AreasWithoutShape { .. } => "area_without_shape",
            Self::IncompleteShapes { .. } => "incomplete_shape",
            Self::NoBoundaries => "no_boundaries",
            Self::SheetFull { .. } => "workbook_size",
            Self::FewerDates { .. } => "layer_years",
            Self::NoDeathsInOpenGroup { .. } => "zero_deaths",
            Self::NoParities { .. } => "parity",
        }
    }
}
