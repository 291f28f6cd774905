//! Settings that many models share.

use crate::model::grid::{Period, Year};
use crate::model::numeric::left_after;

/// Which base rates a model starts from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Smoothing {
    AsObserved,
    TowardParent,
}

/// What a scenario assumes of one component.
#[derive(Debug, Clone)]
pub struct Assumption<M> {
    pub model: M,
    pub smoothing: Smoothing,
    /// Whether the choice was left to Kohorta.
    pub is_recommended: bool,
}

impl<M> Assumption<M> {
    pub fn named(model: M, smoothing: Smoothing) -> Self {
        Self { model, smoothing, is_recommended: false }
    }

    pub fn recommended(model: M) -> Self {
        Self { model, smoothing: Smoothing::TowardParent, is_recommended: true }
    }
}

/// What becomes of an area's difference from the area whose path it follows.
#[derive(Debug, Clone, Copy)]
pub enum Difference {
    Kept,
    Fading { half_life: f64 },
}

impl Difference {
    pub fn left_after(self, elapsed: f64) -> f64 {
        match self {
            Self::Kept => 1.0,
            Self::Fading { half_life } => left_after(elapsed, half_life),
        }
    }
}

/// The years of history that a model is fitted to.
#[derive(Debug, Clone, Copy, Default)]
pub struct FittedYears {
    pub first_year: Option<Year>,
    pub last_year: Option<Year>,
}

impl FittedYears {
    /// Never past the base date.
    pub fn before(self, base_year: Year) -> Period {
        Period { first: self.first_year.unwrap_or(0), last: self.last_year.unwrap_or(Year::MAX).min(base_year - 1) }
    }
}
