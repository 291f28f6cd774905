//! An area's birth or death rates, and where they came from.

use crate::model::estimate::provenance::{Basis, Donor, Evidence};
use crate::model::grid::BySexAge;

/// Rates, and whose age pattern and level they have.
#[derive(Debug, Clone)]
pub struct Schedule {
    pub rates: BySexAge,
    pub pattern_from: Donor,
    pub level_from: Donor,
}

/// An area's rates from its own evidence.
pub struct Own {
    pub rates: BySexAge,
    pub evidence: Evidence,
}

#[derive(Debug, Clone)]
pub struct Vital {
    pub schedule: Schedule,
    pub evidence: Evidence,
    /// In each year of the window: observed, or else estimated.
    pub events: Vec<f64>,
    /// Whether each year's events are a count, or a share of one.
    pub(super) firm: Vec<bool>,
    /// Whether its level is that of published rates, its own or an ancestor's.
    pub(super) has_published_level: bool,
    /// Each year's events over those that the window's rates would give.
    pub(super) year_factors: Vec<f64>,
}

impl Vital {
    /// What the top area borrows from.
    pub(super) fn standard(rates: &BySexAge, years: usize) -> Self {
        Self {
            schedule: Schedule { rates: rates.clone(), pattern_from: Donor::Standard, level_from: Donor::Standard },
            evidence: Evidence::new(Basis::Nothing, []),
            events: vec![0.0; years],
            firm: vec![false; years],
            has_published_level: false,
            year_factors: vec![1.0; years],
        }
    }

    pub fn has_any_count(&self) -> bool {
        self.firm.contains(&true)
    }
}
