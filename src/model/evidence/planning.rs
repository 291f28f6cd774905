//! The tables on housing, work and consumption.

use super::observations::Observations;

#[derive(Debug, Clone, Default)]
pub struct PlanningTables {
    pub dwellings: Option<Observations>,
    pub completions: Option<Observations>,
    pub households: Option<Observations>,
    /// People outside households.
    pub institutions: Option<Observations>,
    /// By population group, for those that have rows.
    pub institutions_of_groups: Vec<Option<Observations>>,
    /// Whether those keep their ages and numbers, while the others age.
    pub holds_institutions: bool,
    pub jobs: Option<Observations>,
    /// This and the rest are rates by sex and age.
    pub headship: Option<Observations>,
    pub activity: Option<Observations>,
    pub production: Option<Observations>,
    pub consumption: Option<Observations>,
}

impl PlanningTables {
    pub fn has_housing(&self) -> bool {
        self.dwellings.is_some() || self.households.is_some() || self.headship.is_some()
    }

    pub fn has_labour(&self) -> bool {
        self.jobs.is_some() || self.activity.is_some()
    }

    pub fn has_age_weights(&self) -> bool {
        self.production.is_some() || self.consumption.is_some()
    }
}
