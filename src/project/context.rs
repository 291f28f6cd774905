use crate::error::Location;
use crate::input::SideTables;
use crate::model::area::Hierarchy;
use crate::model::grid::Timeline;
use crate::notice::{Idle, Notice};
use crate::warning::Warning;

/// What a scenario's keys are checked against, and how they get their tables.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub areas: &'a Hierarchy,
    pub timeline: &'a Timeline,
    pub tables: &'a SideTables<'a>,
}

impl Context<'_> {
    pub fn warn_of_idle(&self, key: &'static str, why: Idle, location: Location) {
        self.tables.warn(Warning::new(Notice::UnusedKey { location, key: key.into(), why }));
    }
}
