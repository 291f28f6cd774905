use std::sync::Arc;

use crate::error::Result;
use crate::model::area::{AreaId, Hierarchy};
use crate::model::evidence::{Gap, Observation, Observations};

/// A total from elsewhere that areas are scaled to.
#[derive(Debug, Clone)]
pub enum Constraint {
    /// Each of these is also projected as a whole, and its parts are scaled to that by sex and age.
    OwnProjection(Vec<AreaId>),
    /// Populations, in total or by sex and age. They hold from their first year to their last.
    Table(Arc<Observations>),
}

impl Constraint {
    pub fn check(&self, areas: &Hierarchy) -> Result<()> {
        let Self::Table(table) = self else { return Ok(()) };
        for id in areas.ids() {
            for Observation { period, breakdown, .. } in table.of(id) {
                let Some(Gap { sex, ages }) = breakdown.first_gap() else { continue };
                let message =
                    format!("the constraint for {} in {period} has no row for {} aged {ages}", areas[id], sex.people());
                return Err(breakdown.location.error(message).with_help("give every age, or only totals."));
            }
        }
        Ok(())
    }

    pub fn own_projections(&self) -> &[AreaId] {
        if let Self::OwnProjection(areas) = self { areas } else { &[] }
    }
}
