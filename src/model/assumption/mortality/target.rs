//! `target`: life expectancies that are to be met.

use super::model::{MortalityModel, carried_down, death_rates_in};
use crate::error::{Error, Result};
use crate::model::area::Area;
use crate::model::assumption::carried::{Anchoring, Carried};
use crate::model::assumption::plan::RatePath;
use crate::model::assumption::scope::Scope;
use crate::model::finding::Finding;
use crate::model::grid::{BySex, BySexAge, Dated, Period, Sex};
use crate::model::mortality::LifeTable;
use crate::model::mortality::target::rates_for;

/// In years.
const CLOSE_ENOUGH: f64 = 0.01;

#[derive(Debug, Clone)]
pub struct ExpectancyTarget(pub BySex<Dated<f64>>);

impl MortalityModel for Carried<ExpectancyTarget> {
    fn prepare<'a>(&'a self, scope: Scope<'a>, findings: &mut Vec<Finding>) -> Result<RatePath<'a, LifeTable>> {
        let ground = scope.ground;
        let paths = self.anchor_paths(&scope, Anchoring::Set, death_rates_in, findings, |anchor, _| {
            let base = scope.base_rates(anchor).mortality.observed_rates();
            ground.timeline().steps().map(|period| self.source.rates(&base, &ground.areas()[anchor], period)).collect()
        })?;
        Ok(carried_down(scope, paths))
    }

    fn has_dated_figures(&self) -> bool {
        true
    }
}

impl ExpectancyTarget {
    fn rates(&self, base: &BySexAge, area: &Area, period: Period) -> Result<BySexAge> {
        let wanted = self.0.map(|path| path.mean_over(period));
        let rates = rates_for(base, wanted);
        let table = LifeTable::from_observed_rates(&rates);
        let is_met =
            |sex: Sex| table.expectancy(sex, 0).is_some_and(|years| (years - wanted[sex]).abs() < CLOSE_ENOUGH);
        if Sex::BOTH.into_iter().all(is_met) {
            return Ok(rates);
        }
        let error =
            Error::new(format!("no level of the death rates of {area} gives the life expectancy set for {period}"));
        if !base.values().contains(&0.0) {
            return Err(error);
        }
        Err(error.with_help(
            "it has no deaths in the window, at some ages or at all, and a rate of zero cannot be scaled. With `smooth = true` it leans on its parent's rates.",
        ))
    }
}
