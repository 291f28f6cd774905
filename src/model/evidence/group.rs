//! A population group, such as a nationality.

use super::observations::{Observations, Tables};

#[derive(Debug, Clone)]
pub struct Group {
    pub name: String,
    /// The rows that are its own.
    pub tables: Tables,
    pub rules: GroupRules,
}

/// How people leave a group for others, which are named by their position.
#[derive(Debug, Clone, Default)]
pub struct GroupRules {
    pub transitions: Vec<(usize, TransitionRates)>,
    /// The shares of its mothers' children who are born into other groups.
    pub newborn: Vec<(usize, f64)>,
}

/// The share of people who change in a year.
#[derive(Debug, Clone)]
pub enum TransitionRates {
    Alike(f64),
    Table(Observations),
}
