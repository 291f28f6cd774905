//! What the model did or noticed that a reader should know. `output/` has the words.

mod planning;

use std::ops::RangeInclusive;

pub use planning::{Assumed, PlanningFinding};

use super::area::{AreaId, AreaLabel, Hierarchy};
use super::evidence::{Country, Gap, TableKind};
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
    /// Without a country it is the EU's, as are the next two.
    StandardAges {
        areas: Vec<AreaLabel>,
        year: Year,
        country: Option<Country>,
    },
    /// Their populations start later in the window than those of other areas, as after a recoding.
    LateHistory {
        areas: Vec<AreaLabel>,
    },
    AgedStructure {
        areas: Vec<AreaLabel>,
        year: Year,
    },
    UnisexLifeTable {
        location: Location,
    },
    StandardMortality {
        areas: Vec<AreaLabel>,
        year: Year,
        country: Option<Country>,
    },
    StandardFertility {
        country: Option<Country>,
        areas: Vec<AreaLabel>,
        tfr: f64,
    },
    NoMigration {
        areas: Vec<AreaLabel>,
    },

    /// No date has both its own population and that of all its parts.
    Unlinked {
        area: AreaLabel,
        year: Year,
    },
    CitiesOverlap {
        area: AreaLabel,
    },
    /// The net migration of a year, as given and by the residual that is used.
    TotalOverruled {
        area: AreaLabel,
        given: f64,
        used: f64,
    },
    /// The first line of each area and period.
    UnusedRows {
        locations: Vec<Location>,
        why: Disuse,
    },

    Planning(PlanningFinding),

    // In fitting and projecting.
    MatrixOverruled {
        areas: Vec<AreaLabel>,
    },
    YearsFilledIn {
        area: AreaLabel,
        periods: Vec<Period>,
    },
    YearsLeftOut {
        area: AreaLabel,
        periods: Vec<Period>,
    },
    /// In the first step in which it did, by the `year` that the step ends in.
    GaveWay {
        scenario: String,
        area: AreaLabel,
        demand: Demand,
        year: Year,
        attempt: Attempt,
    },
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
        /// At the base.
        population: f64,
    },
    /// By less than one person.
    OutflowCutSlightly {
        areas: Vec<AreaLabel>,
    },
    /// It was held within its parent.
    ExceedsParent {
        area: AreaLabel,
        parent: AreaLabel,
        since: Vec<InScenario<Year>>,
    },

    // In a back-test.
    InPast {
        base_years: Vec<Year>,
        finding: Box<Finding>,
    },
    Hindsight {
        scenario: String,
    },
    NoLaterPopulation {
        base_year: Year,
    },
    /// At one horizon or more.
    NotScored {
        areas: Vec<AreaLabel>,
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
    UnusualFertilityAhead {
        scenario: String,
        areas: Vec<AreaLabel>,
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
    /// Their population of `year` does not follow from the events of the year before.
    Recounted {
        year: Year,
        /// The largest discrepancy first.
        areas: Vec<AreaLabel>,
        /// Of the first.
        people: f64,
        /// Whether most areas with events have it.
        is_general: bool,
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
    pub since: Year,
    pub year: Year,
    pub from: f64,
    pub to: f64,
}

/// Why rows were not used.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Disuse {
    AfterBase(Year),
    OutsideWindow(Period),
    OutsideHorizon,
    /// No area that has the model takes its figures from theirs.
    OtherArea,
    /// Of a constraint: no step ends in their years or between them.
    OffStep,
    /// Of a constraint: they lie within a step, and only guide the line to its end.
    OnlyGuides,
}

/// A figure that a scenario asks for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Demand {
    Population,
    OwnProjection,
    Flows,
    Development,
    /// Its attempt is in dwellings or jobs.
    Plan,
    /// What any model asked for.
    Migration,
}

/// What was asked for, and what came of it, in people.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Attempt {
    pub wanted: f64,
    pub reached: f64,
    /// The differences by sex and age, added up.
    pub misplaced: f64,
}

impl Attempt {
    pub fn new(wanted: f64, reached: f64) -> Self {
        Self::with_misplaced(wanted, reached, (wanted - reached).abs())
    }

    pub fn with_misplaced(wanted: f64, reached: f64, misplaced: f64) -> Self {
        Self { wanted, reached, misplaced }
    }

    pub fn is_missed(self) -> bool {
        self.misplaced >= 1.0
    }
}

impl Finding {
    /// None if there are none.
    pub fn unused_rows<'a>(locations: impl IntoIterator<Item = &'a Location>, why: Disuse) -> Option<Self> {
        let mut locations: Vec<Location> = locations.into_iter().cloned().collect();
        locations.sort_by(|a, b| (a.file(), a.line()).cmp(&(b.file(), b.line())));
        // Whole years of a table are concerned, so its first line says enough.
        locations.dedup_by(|a, b| a == b || (matches!(why, Disuse::AfterBase(_)) && a.file() == b.file()));
        (!locations.is_empty()).then_some(Self::UnusedRows { locations, why })
    }

    /// None if it concerns no area.
    pub fn assumed(what: Assumed, areas: &Hierarchy, ids: impl IntoIterator<Item = AreaId>) -> Option<Self> {
        let areas: Vec<AreaLabel> = ids.into_iter().map(|id| areas[id].label()).collect();
        (!areas.is_empty()).then_some(Self::Planning(PlanningFinding { what, areas }))
    }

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
            Self::StandardAges { .. } => "standard_ages",
            Self::LateHistory { .. } => "late_history",
            Self::AgedStructure { .. } => "aged_structure",
            Self::UnisexLifeTable { .. } => "both_sexes",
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
            | Self::NotScored { .. }
            | Self::CannotEstimate { .. }
            | Self::CannotProject { .. } => "backtest",
            Self::UnusualFertility { .. } | Self::UnusualExpectancy { .. } => "implausible_rate",
            Self::UnusualFertilityAhead { .. } => "implausible_rate",
            Self::Jumps { .. } => "jump",
            Self::Recounted { .. } => "suspected_break",
            Self::Unlinked { .. } => "unlinked_series",
            Self::CitiesOverlap { .. } => "cities_overlap",
            Self::TotalOverruled { .. } | Self::MatrixOverruled { .. } => "total_overruled",
            Self::UnusedRows { .. } => "unused_rows",
            Self::YearsFilledIn { .. } | Self::YearsLeftOut { .. } => "history_gap",
            Self::GaveWay { .. } => "gave_way",
            Self::Planning(finding) => finding.kind(),
            Self::InPast { finding, .. } => finding.kind(),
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
            | Self::Unlinked { area, .. }
            | Self::CitiesOverlap { area }
            | Self::TotalOverruled { area, .. }
            | Self::YearsFilledIn { area, .. }
            | Self::YearsLeftOut { area, .. }
            | Self::GaveWay { area, .. }
            | Self::Jumps { area, .. } => Some(area),
            Self::InPast { finding, .. } => finding.area(),
            _ => None,
        }
    }
}
