use super::columns::{Columns, Source};
use super::definition::Indicator;
use crate::error::{Error, Result};
use crate::model::evidence::{Group, PlanningTables};
use crate::model::scenario::Derived;
use crate::text::suggest;

/// Which value of an area: by position in the table's own lists.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Column {
    pub scenario: usize,
    pub date: usize,
    pub indicator: usize,
}

/// Which indicators a project has.
#[derive(Debug, Clone)]
pub struct IndicatorTable {
    pub indicators: Vec<Indicator>,
    /// So many of them come before those for planning.
    pub main_indicators: usize,
    pub(super) sources: Vec<Source>,
}

impl IndicatorTable {
    pub fn new(derived: &[Derived], planning: &PlanningTables, groups: &[Group]) -> Self {
        let Columns { indicators, sources, main } = Columns::new(derived, planning, groups);
        Self { indicators, main_indicators: main, sources }
    }

    pub fn position(&self, key: &str) -> Result<usize> {
        self.indicators.iter().position(|indicator| indicator.key == key).ok_or_else(|| {
            let keys: Vec<&str> = self.indicators.iter().map(|indicator| indicator.key.as_str()).collect();
            Error::new(format!("there is no indicator \"{key}\"")).with_help(suggest(key, &keys))
        })
    }
}
