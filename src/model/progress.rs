//! How far the work has come, for whoever wants to show it.

use super::grid::Year;

#[derive(Debug, Clone, Copy)]
pub enum Task<'a> {
    Scenario(&'a str),
    /// A projection from a past base year, to measure its errors.
    Past(Year),
}

#[derive(Debug, Clone, Copy)]
pub struct Progress<'a> {
    pub task: Task<'a>,
    pub steps_done: usize,
    pub steps: usize,
}

/// Called before the first step of a projection, and after each.
pub type OnProgress<'a> = &'a (dyn Fn(Progress) + Sync);
