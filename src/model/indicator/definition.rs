//! What a column of the table of indicators is.

use super::typology::Typology;
use crate::model::evaluate::{Interval, Level};

#[derive(Debug, Clone, Copy)]
pub enum Scale {
    Sequential,
    /// Zero divides gain from loss.
    Diverging,
    /// The value is a position among the typology's codes.
    Categories(Typology),
}

#[derive(Debug, Clone, Copy)]
pub enum End {
    Lower,
    Upper,
}

impl End {
    pub fn of(self, interval: Interval) -> f64 {
        match self {
            Self::Lower => interval.lower,
            Self::Upper => interval.upper,
        }
    }
}

#[derive(Debug, Clone)]
pub enum Meaning {
    BuiltIn,
    Derived {
        label: String,
        unit: String,
    },
    /// Of the interval around another indicator.
    Bound {
        of: Box<Indicator>,
        level: Level,
        end: End,
    },
    IntervalBasis,
    /// Of the population group of this name.
    GroupSize(String),
    GroupShare(String),
}

#[derive(Debug, Clone)]
pub struct Indicator {
    pub key: String,
    pub meaning: Meaning,
    pub scale: Scale,
    /// Describes the period before its date, not the date itself.
    pub of_period: bool,
}

impl Indicator {
    /// None for a number.
    pub fn typology(&self) -> Option<Typology> {
        if let Scale::Categories(typology) = self.scale { Some(typology) } else { None }
    }

    pub fn is_category(&self) -> bool {
        self.typology().is_some()
    }

    pub fn category_code(&self, value: f64) -> Option<&'static str> {
        self.typology()?.code_of(value)
    }

    pub fn is_about_intervals(&self) -> bool {
        matches!(self.meaning, Meaning::Bound { .. } | Meaning::IntervalBasis)
    }
}
