//! What was noticed in reading and writing files. `output/` has the words.

use std::collections::BTreeMap;

use crate::error::Location;
use crate::model::area::AreaLabel;
use crate::model::evidence::TableKind;
use crate::model::grid::{Day, Period, Year};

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
    /// Counts such as 1.185 were read as fractions, though the mark could set off thousands.
    DoubtfulDecimals {
        file: Location,
        example: String,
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
    UnusedColumns {
        file: Location,
        columns: Vec<String>,
        have_figures: bool,
    },
    /// Headings, notes, and totals over areas or years.
    PassedOver {
        file: Location,
        lines: Vec<usize>,
    },
    /// Of a further variable, only these labels were read.
    ChosenRows {
        file: Location,
        column: String,
        labels: Vec<String>,
    },
    GuessedValues {
        file: Location,
        table: TableKind,
        columns: Vec<String>,
    },
    /// The title speaks of something else than the table should count.
    OtherSubject {
        file: Location,
        table: TableKind,
        words: String,
    },
    SexCodes {
        file: Location,
    },
    /// A last single age, and whether it was taken to stand for all above it.
    LastAge {
        file: Location,
        age: u16,
        is_open: bool,
    },
    TouchingAges {
        file: String,
    },
    CaptionedYear {
        file: Location,
        year: Year,
        words: String,
    },
    /// `fixed` gives a year, and a column another.
    YearOverruled {
        file: Location,
        fixed: Year,
        column: String,
        own: Year,
    },
    /// Words around the figures changed what they mean.
    ReadAs {
        file: String,
        words: String,
        sense: Sense,
    },
    FractionsOfPeople {
        file: String,
        example: f64,
    },
    /// It was added to the others, though it is as much as they are together.
    SuspectSummand {
        file: String,
        label: String,
    },
    /// `init` did not take it for evidence.
    ForecastLeftOut {
        file: String,
    },
    /// Words that speak of another day than the one that was read.
    DoubtfulDate {
        file: String,
        words: String,
    },
    /// A table of a scenario or a command has stocks of another day than 1 January.
    Dated(Dating),
    /// Stocks of other days than these were left out.
    OtherDays {
        file: String,
        kept: Vec<Day>,
    },
    /// The stocks are of days that lie months apart.
    MixedDays {
        files: Vec<(String, Day)>,
    },
    OneDirection {
        file: String,
        has_arrivals: bool,
    },
    /// They took their parents' figures.
    SoleChildren {
        areas: Vec<AreaLabel>,
    },
    IncompleteYears {
        file: String,
        years: Vec<Year>,
    },
    BreaksInFile {
        file: String,
        years: Vec<Year>,
    },
    SourceAbsent {
        source: String,
        names: Vec<String>,
        address: Option<String>,
    },

    // In starting a project.
    UnknownTable {
        file: String,
    },
    UnreadTable {
        file: String,
        cause: String,
    },
    NoFieldMatches {
        file: String,
    },
    /// The area may be the sum of others beside it.
    SuspectSum {
        file: String,
        area: String,
    },
    SumsNotSought {
        file: String,
    },
    CitiesLeftOut {
        cause: String,
    },
    /// Earlier and present codes.
    Recoded {
        regions: Vec<(String, String)>,
    },

    // In the project file.
    UnusedKey {
        location: Location,
        key: String,
        why: Idle,
    },
    /// A scenario sets it for an area, or for all, whose every part has its own.
    Overridden {
        scenario: String,
        key: &'static str,
        area: Option<AreaLabel>,
    },

    /// It has rows by population group, where only the whole can be used.
    GroupsTogether {
        file: String,
    },
    RatesOfOneSex {
        file: String,
    },
    RatesLacking {
        file: String,
        areas: Vec<AreaLabel>,
    },
    OutsideGrouping {
        level: String,
        areas: Vec<AreaLabel>,
    },
    DividedAreas {
        level: String,
        areas: Vec<AreaLabel>,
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
    WithdrawnCrs {
        file: String,
        replacement: u32,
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
    FewerFields {
        first: String,
        most_fields: usize,
    },
    NoDeathsInOpenGroup {
        period: Period,
        oldest: f64,
    },
    DeathsOfBothSexes,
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
    /// The file has no label that it names.
    NoSuchLabel,
}

/// How the dates of a file of stocks were read.
#[derive(Debug, Clone, PartialEq)]
pub struct Dating {
    pub file: String,
    pub basis: DateBasis,
    pub days: Vec<Day>,
    /// The day of each year, as the model counts years.
    pub years: BTreeMap<Year, Day>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sense {
    Thousands,
    Arrivals,
    Departures,
}

#[derive(Debug, Clone, PartialEq)]
pub enum DateBasis {
    /// The file has years and no word on the day.
    Assumed,
    /// It has quarters or months, and no word on the day.
    StartOfPeriod,
    Labels,
    Words(String),
    Key,
    Publisher,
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
            Self::DoubtfulDecimals { .. } => "doubtful_decimals",
            Self::UnknownAges { .. } | Self::BeyondRows { .. } | Self::UnlistedAges { .. } => "unknown_age",
            Self::IncompleteAges { .. } => "incomplete_ages",
            Self::LoneAge { .. } => "lone_age",
            Self::AreaAssumed { .. } => "area_assumed",
            Self::IncompleteChange { .. } => "incomplete_change",
            Self::MovesInPlace { .. } => "unused_rows",
            Self::UnusedColumns { .. } => "unused_columns",
            Self::PassedOver { .. } => "passed_over",
            Self::ChosenRows { .. } => "chosen_rows",
            Self::GuessedValues { .. } => "guessed_values",
            Self::OtherSubject { .. } => "other_subject",
            Self::SexCodes { .. } => "sex_codes",
            Self::LastAge { .. } => "last_age",
            Self::TouchingAges { .. } => "touching_ages",
            Self::CaptionedYear { .. } => "captioned_year",
            Self::YearOverruled { .. } => "year_overruled",
            Self::ReadAs { .. } => "read_as",
            Self::FractionsOfPeople { .. } => "fractions",
            Self::SuspectSummand { .. } => "suspect_sum",
            Self::ForecastLeftOut { .. } => "forecast",
            Self::DoubtfulDate { .. } => "doubtful_date",
            Self::Dated(_) => "dated",
            Self::OtherDays { .. } => "other_days",
            Self::MixedDays { .. } => "mixed_days",
            Self::OneDirection { .. } => "one_direction",
            Self::SoleChildren { .. } => "sole_child",
            Self::IncompleteYears { .. } => "incomplete_years",
            Self::BreaksInFile { .. } => "breaks_in_file",
            Self::SourceAbsent { .. } => "source_absent",
            Self::UnknownTable { .. } | Self::UnreadTable { .. } | Self::NoFieldMatches { .. } => "unused_file",
            Self::SuspectSum { .. } | Self::SumsNotSought { .. } => "suspect_sum",
            Self::CitiesLeftOut { .. } => "source_absent",
            Self::Recoded { .. } => "recoded",
            Self::UnusedKey { .. } => "unused_key",
            Self::Overridden { .. } => "overridden",
            Self::GroupsTogether { .. } => "groups_together",
            Self::RatesOfOneSex { .. } | Self::RatesLacking { .. } => "rates_lacking",
            Self::OutsideGrouping { .. } | Self::DividedAreas { .. } => "grouping",
            Self::ShapeTwice { .. } => "shape_twice",
            Self::UnknownDatum { .. } => "unknown_datum",
            Self::WithdrawnCrs { .. } => "withdrawn_crs",
            Self::DoubtfulKey { .. } => "doubtful_key",
            Self::ShapesWithoutArea { .. } => "shape_without_area",
            Self::AreasWithoutShape { .. } => "area_without_shape",
            Self::IncompleteShapes { .. } => "incomplete_shape",
            Self::NoBoundaries => "no_boundaries",
            Self::SheetFull { .. } => "workbook_size",
            Self::FewerDates { .. } => "layer_years",
            Self::FewerFields { .. } => "layer_fields",
            Self::NoDeathsInOpenGroup { .. } => "zero_deaths",
            Self::DeathsOfBothSexes => "both_sexes",
            Self::NoParities { .. } => "parity",
        }
    }
}
