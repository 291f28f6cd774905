//! `table`: probabilities of dying that are given by year.

use super::model::{MortalityModel, carried_down, death_rates_in};
use crate::error::{Error, Result};
use crate::model::area::AreaId;
use crate::model::assumption::carried::{Anchoring, Carried};
use crate::model::assumption::plan::RatePath;
use crate::model::assumption::scope::Scope;
use crate::model::estimate::{check_life_table, rates_like};
use crate::model::evidence::{Breakdown, Observation, Observations};
use crate::model::finding::Finding;
use crate::model::grid::{BySexAge, Dated, Sex};
use crate::model::mortality::LifeTable;

#[derive(Debug, Clone)]
pub struct GivenLifeTables(pub Observations);

impl MortalityModel for Carried<GivenLifeTables> {
    fn prepare<'a>(&'a self, scope: Scope<'a>, findings: &mut Vec<Finding>) -> Result<RatePath<'a, LifeTable>> {
        let paths =
            self.anchor_paths(&scope, Anchoring::ByRows(&self.source.0), death_rates_in, findings, |anchor, _| {
                self.source.path(&scope, anchor)
            })?;
        Ok(carried_down(scope, paths))
    }

    fn has_dated_figures(&self) -> bool {
        true
    }
}

impl GivenLifeTables {
    fn path(&self, scope: &Scope, anchor: AreaId) -> Result<Vec<BySexAge>> {
        let ground = scope.ground;
        let area = &ground.areas()[anchor];
        let tables = self.0.of(anchor);
        for table in tables {
            check_life_table(table, area)?;
        }
        if let Some(Observation { period, breakdown, .. }) = tables.iter().find(|it| !has_both_sexes(&it.breakdown)) {
            return Err(breakdown.location.error(format!("the life table of {area} for {period} has only one sex")));
        }
        let base = scope.base_rates(anchor).mortality.observed_rates();
        let given = Dated::new(tables.iter().map(|it| (it.period, rates_like(&it.breakdown, &base))))
            .ok_or_else(|| Error::new(format!("the table has no rows for {area}")))?;
        Ok(ground.timeline().steps().map(|period| given.mean_over(period)).collect())
    }
}

fn has_both_sexes(table: &Breakdown) -> bool {
    Sex::BOTH.into_iter().all(|sex| table.cells.iter().any(|cell| cell.sex != Some(sex.other())))
}
