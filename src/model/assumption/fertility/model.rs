//! What a model of fertility has to do.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use super::history::OfOrder;
use crate::error::Result;
use crate::model::area::{AreaId, Hierarchy};
use crate::model::assumption::carried::{Anchoring, Carried, RatesIn};
use crate::model::assumption::ground::Ground;
use crate::model::assumption::plan::RatePath;
use crate::model::assumption::scope::Scope;
use crate::model::evidence::Inputs;
use crate::model::fertility::FertilityRates;
use crate::model::fertility::by_order::FertilityHistory;
use crate::model::finding::Finding;
use crate::model::grid::{AgeGrid, BySexAge, Period};

pub trait FertilityModel: Debug + Send + Sync + RefUnwindSafe {
    /// Works out once what the areas of the scope share.
    fn prepare<'a>(&'a self, scope: Scope<'a>, findings: &mut Vec<Finding>) -> Result<RatePath<'a, FertilityRates>>;

    /// Whether it sets figures for calendar years, which in a back-test may hold hindsight.
    fn has_dated_figures(&self) -> bool;

    /// None if the model has no path of its own for one area.
    fn source(&self) -> Option<&dyn FertilitySource> {
        None
    }
}

/// Gives one area's rates year by year. As [`Carried`], it is a model for all areas.
pub trait FertilitySource: Debug + Send + Sync + RefUnwindSafe {
    /// `own` are the area's base rates.
    fn yearly(&self, inputs: Inputs, own: &FertilityRates, id: AreaId, years: Period) -> Result<FertilityHistory>;

    /// See [`FertilityModel::has_dated_figures`].
    fn has_dated_figures(&self) -> bool;

    fn anchoring(&self, _: &Hierarchy) -> Anchoring<'_> {
        Anchoring::Set
    }

    /// If the model has births of its own.
    fn births_by_order(&self) -> Option<&[OfOrder]> {
        None
    }
}

impl<S: FertilitySource> FertilityModel for Carried<S> {
    fn prepare<'a>(&'a self, scope: Scope<'a>, findings: &mut Vec<Finding>) -> Result<RatePath<'a, FertilityRates>> {
        let Ground { inputs, base, .. } = scope.ground;
        let horizon = Period::between(inputs.timeline.base_year, inputs.timeline.end_year);
        let rates_in: RatesIn = |rates| rates.fertility.0.clone();
        let paths =
            self.anchor_paths(&scope, self.source.anchoring(inputs.areas), rates_in, findings, |anchor, _| {
                let years = self.source.yearly(inputs, &scope.base_rates(anchor).fertility, anchor, horizon)?;
                Ok(inputs.timeline.steps().map(|period| mean_over(&years, period, base.grid)).collect())
            })?;
        Ok(Box::new(move |id, step| FertilityRates(paths.carry(&scope, id, step))))
    }

    fn has_dated_figures(&self) -> bool {
        self.source.has_dated_figures()
    }

    fn source(&self) -> Option<&dyn FertilitySource> {
        Some(&self.source)
    }
}

fn mean_over(years: &FertilityHistory, period: Period, grid: AgeGrid) -> BySexAge {
    let rates: Vec<BySexAge> = years.range(period.years()).map(|(_, rates)| rates.on_grid(grid).0).collect();
    BySexAge::mean(&rates)
}
