use crate::input::SideTables;
use crate::model::area::Hierarchy;
use crate::model::grid::Timeline;

/// What a scenario's keys are checked against, and how they get their tables.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub areas: &'a Hierarchy,
    pub timeline: &'a Timeline,
    pub tables: &'a SideTables<'a>,
}
