//! How the models of one scenario bear on each other.

use std::collections::BTreeMap;

use crate::model::area::{AreaId, PerArea};
use crate::model::migration::StepPart;

/// How a model's migrants relate to those of other areas.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Linkage {
    NobodyMoves,
    /// It does not say where they come from.
    NetCounts,
    /// They move between the areas of the country.
    Exchange,
    /// It has the last word on a total, whatever the areas with other models bring to it.
    MeetsTotals,
}

/// What a model may know of the scenario's other models.
pub struct Others {
    pub linkages: PerArea<Linkage>,
    /// By top area: whether net counts, too, are taken as moves between the country's areas.
    pub is_one_exchange: BTreeMap<AreaId, bool>,
    /// What is balanced apart. Where all migrants are counts by age that match, age groups are told apart within a cohort.
    pub step_parts: &'static [StepPart],
}
