//! A plan as a scenario sets it.

use super::market::Market;
use crate::error::Location;
use crate::model::evidence::Observations;
use crate::model::scenario::AgeWeight;

#[derive(Debug)]
pub struct LedPlan {
    pub market: Market,
    pub table: Observations,
    pub counts: Counts,
    /// Of the plan against the trend, from 0 to 1.
    pub weight: f64,
    /// Whether the area around keeps the total that it has by the trend.
    pub holds_parent: bool,
    /// The ages of newcomers.
    pub profile: Vec<AgeWeight>,
    /// Where the scenario sets it.
    pub location: Location,
}

/// What the figures of a plan are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Counts {
    Stock,
    /// Nobody said so, so figures that look like completions are refused.
    PresumedStock,
    Completions,
}
