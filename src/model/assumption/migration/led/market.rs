//! How many places, dwellings or jobs, some people fill.

use crate::model::area::AreaId;
use crate::model::estimate::{Base, Usage};
use crate::model::evidence::Inputs;
use crate::model::grid::{BySexAge, Dated, Year};

/// What is left out stays as at the base.
#[derive(Debug, Clone)]
pub enum Market {
    Housing {
        vacancy: Option<Dated<f64>>,
    },
    Labour {
        unemployment: Option<Dated<f64>>,
        /// Residents in work for each job in the area.
        commuting: Option<Dated<f64>>,
    },
}

impl Market {
    pub const HOUSING: Self = Self::Housing { vacancy: None };
    pub const LABOUR: Self = Self::Labour { unemployment: None, commuting: None };

    /// None if the project has no tables on it.
    pub fn yardstick<'a>(&'a self, inputs: Inputs<'a>, base: &'a Base) -> Option<Yardstick<'a>> {
        let usage = match self {
            Self::Housing { .. } => &base.planning.housing,
            Self::Labour { .. } => &base.planning.labour,
        };
        Some(Yardstick { market: self, usage: usage.as_ref()?, inputs })
    }
}

#[derive(Clone, Copy)]
pub struct Yardstick<'a> {
    market: &'a Market,
    pub usage: &'a Usage,
    inputs: Inputs<'a>,
}

impl Yardstick<'_> {
    /// Those that a leaf's `people` fill. None if nothing ties jobs to the labour force.
    pub fn places(&self, id: AreaId, people: &BySexAge, date: Year) -> Option<f64> {
        Some(self.usage.users(self.inputs.areas, id, people, date) / self.users_per_place(id, date)?)
    }

    fn users_per_place(&self, id: AreaId, date: Year) -> Option<f64> {
        let base_year = self.inputs.timeline.base_year;
        let at_base = self.usage.users_per_place[id];
        let in_use =
            |idle: &Option<Dated<f64>>, date: Year| 1.0 - idle.as_ref().map_or(0.0, |it| it.in_year(date.into()));
        // A count at the base comes before any assumption on it.
        let is_counted = date == base_year && at_base.is_some();
        match self.market {
            _ if is_counted => at_base,
            Market::Housing { vacancy: vacancy @ Some(_) } if self.usage.is_measured[id] => Some(in_use(vacancy, date)),
            Market::Housing { vacancy } => {
                Some(at_base.unwrap_or(1.0) * in_use(vacancy, date) / in_use(vacancy, base_year))
            }
            Market::Labour { unemployment, commuting: Some(commuting) } => {
                Some(commuting.in_year(date.into()) / in_use(unemployment, date))
            }
            Market::Labour { unemployment, commuting: None } => {
                Some(at_base? * in_use(unemployment, base_year) / in_use(unemployment, date))
            }
        }
    }
}
