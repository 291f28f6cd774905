//! One figure from a file, whatever its layout.

use super::labels::{AgeLabel, Part};
use crate::error::{Location, Result};
use crate::model::area::AreaId;
use crate::model::evidence::{Flow, TableKind};
use crate::model::grid::{AgeRange, Period, Sex};

/// For looking through a table on all cores.
pub const ROWS_IN_BLOCK: usize = 4096;

/// More people than the world has; beyond it, sums lose precision and then overflow.
const LARGEST_COUNT: f64 = 1e11;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    Area(AreaId),
    /// By its position among the old codes of the table of changes.
    Former(u32),
}

#[derive(Debug, Clone)]
pub struct Row {
    pub place: Place,
    pub period: Period,
    /// Whole, once the dates of its file have been settled.
    pub part: Part,
    pub flow: Flow,
    pub sex: Option<Sex>,
    pub age: AgeLabel,
    pub value: f64,
    /// Whether its file marks another figure of the same area, period and flow as missing.
    pub is_beside_missing: bool,
    pub location: Location,
}

/// All that tells one figure from another.
pub type Cell = ((Place, Period, Flow), Part, Option<Sex>, AgeLabel);

impl Row {
    /// Holds a place until a row is read into it.
    pub fn blank(location: Location) -> Self {
        Self {
            place: Place::Former(0),
            period: Period { first: 0, last: 0 },
            part: Part::Whole,
            flow: Flow::Net,
            sex: None,
            age: AgeLabel::Unknown,
            value: f64::NAN,
            is_beside_missing: false,
            location,
        }
    }

    pub fn cell(&self) -> Cell {
        (self.observation(), self.part, self.sex, self.age)
    }

    pub fn observation(&self) -> (Place, Period, Flow) {
        (self.place, self.period, self.flow)
    }

    pub fn series(&self) -> ((Place, Period, Flow), Option<Sex>) {
        (self.observation(), self.sex)
    }

    /// For a label that has been settled.
    pub fn ages(&self) -> AgeRange {
        match self.age {
            AgeLabel::Range(ages) => ages,
            AgeLabel::Bare(age) => AgeRange::new(age, age + 1),
            AgeLabel::UpTo(age) => AgeRange::new(0, age + 1),
            AgeLabel::Above(age) => AgeRange::open(age),
            AgeLabel::Rest | AgeLabel::Unknown => AgeRange::ALL,
        }
    }

    /// Quick, since it is asked of every row.
    #[inline]
    pub fn fault(&self, kind: TableKind) -> Option<Fault> {
        let value = self.value;
        let highest_fertility = if self.age == AgeLabel::ALL { 10.0 } else { 0.6 };
        // More may be pulled down than is built.
        let is_signed = kind == TableKind::Completions || (kind, self.flow) == (TableKind::Migration, Flow::Net);
        match kind {
            TableKind::LifeTable if !(0.0..=1.0).contains(&value) => Some(Fault::Probability),
            TableKind::LifeExpectancy if !(0.5..=100.0).contains(&value) => Some(Fault::LifeExpectancy),
            TableKind::FertilityRates if value > highest_fertility => Some(Fault::FertilityRate),
            TableKind::Population if self.period.length() > 1.0 => Some(Fault::PopulationOverPeriod),
            _ if kind.is_stock() && self.period.length() > 1.0 => Some(Fault::StockOverPeriod),
            _ if value.abs() > LARGEST_COUNT => Some(Fault::TooLarge),
            _ if value < 0.0 && !is_signed => Some(Fault::Negative),
            _ => None,
        }
    }

    pub fn check(&self, kind: TableKind) -> Result<()> {
        let Some(fault) = self.fault(kind) else { return Ok(()) };
        let (value, place) = (self.value, &self.location);
        Err(match fault {
            Fault::Probability => place
                .error(format!("a probability of dying must be between 0 and 1, not {value}"))
                .with_help("`life_table` holds qx, neither per 1,000 nor lx."),
            Fault::LifeExpectancy => {
                place.error(format!("a life expectancy must be between 0.5 and 100 years, not {value}"))
            }
            Fault::FertilityRate => place
                .error(format!("{value} is too high for a fertility rate"))
                .with_help("give births per woman and year, not per 1,000; without an age, the TFR."),
            Fault::PopulationOverPeriod => place
                .error(format!("a population is counted on one date, not over {}", self.period))
                .with_help("give the year on whose 1 January it was counted."),
            Fault::StockOverPeriod => place
                .error(format!("{} are counted on one date, not over {}", kind.key(), self.period))
                .with_help("give the year on whose 1 January they are counted."),
            Fault::TooLarge => place.error(format!("{value:e} is too large for a count of people")),
            Fault::Negative => place
                .error(format!("{value} is a negative count"))
                .with_help("only net migration can be negative; give outflows without a sign."),
        })
    }
}

/// Why a row cannot be right, whatever the others hold.
#[derive(Debug, Clone, Copy)]
pub enum Fault {
    Probability,
    LifeExpectancy,
    FertilityRate,
    PopulationOverPeriod,
    StockOverPeriod,
    TooLarge,
    Negative,
}
