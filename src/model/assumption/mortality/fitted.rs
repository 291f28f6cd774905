//! Any method that is fitted to a history of deaths, such as `lee_carter`.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::model::{FittedForecast, MortalityModel, carried_down, death_rates_in};
use crate::error::{Error, Location, Result};
use crate::model::area::{AreaId, Hierarchy};
use crate::model::assumption::carried::{Anchoring, Carried};
use crate::model::assumption::plan::RatePath;
use crate::model::assumption::scope::Scope;
use crate::model::estimate::{Series, rates_like};
use crate::model::evidence::{Breakdown, Cell, Inputs, Observations, TableKind};
use crate::model::finding::Finding;
use crate::model::grid::{AgeGrid, BySexAge, Period, Sex, Year};
use crate::model::mortality::forecast::{Extrapolation, Forecast};
use crate::model::mortality::surface::Surface;
use crate::model::mortality::{LifeTable, probability_from_rate};
use crate::model::scenario::FittedYears;

/// A history that starts less than this many years before the base is short.
const USUAL_HISTORY: Year = 20;

#[derive(Debug, Clone)]
pub struct Fitted {
    pub method: Arc<dyn Extrapolation>,
    pub years: FittedYears,
    pub others: Vec<OtherPopulation>,
}

#[derive(Debug, Clone)]
pub enum OtherPopulation {
    Area(AreaId),
    Foreign(Arc<Foreign>),
}

/// A population that is not in the project, as the one area of a hierarchy of its own.
#[derive(Debug)]
pub struct Foreign {
    pub areas: Hierarchy,
    pub id: AreaId,
    pub deaths: Observations,
    pub exposure: Observations,
}

impl MortalityModel for Carried<Fitted> {
    fn prepare<'a>(&'a self, scope: Scope<'a>, findings: &mut Vec<Finding>) -> Result<RatePath<'a, LifeTable>> {
        let ground = scope.ground;
        let paths =
            self.anchor_paths(&scope, Anchoring::FittedToHistory, death_rates_in, findings, |anchor, findings| {
                let fitted = self.source.fit(ground.inputs, anchor, findings)?;
                let base = ground.base.areas[anchor].observed.mortality.observed_rates();
                Ok(ground
                    .timeline()
                    .steps()
                    .map(|period| rates_on_grid(&fitted.forecast, period.centre(), &base))
                    .collect())
            })?;
        Ok(carried_down(scope, paths))
    }

    fn has_dated_figures(&self) -> bool {
        false
    }

    fn forecast(&self, inputs: Inputs, id: AreaId, findings: &mut Vec<Finding>) -> Option<Result<FittedForecast>> {
        Some(self.source.fit(inputs, id, findings))
    }
}

impl Fitted {
    fn fit(&self, inputs: Inputs, id: AreaId, findings: &mut Vec<Finding>) -> Result<FittedForecast> {
        let base_year = inputs.timeline.base_year;
        let years = self.years.before(base_year);
        let mut history = history_of_area(inputs, id, years)?;
        let mut others = Error::all(self.others.iter().map(|other| match other {
            OtherPopulation::Area(id) => history_of_area(inputs, *id, years),
            OtherPopulation::Foreign(foreign) => foreign.history(years),
        }))?;
        let filled: BTreeSet<Period> =
            [&mut history].into_iter().chain(&mut others).flat_map(Surface::fill_gaps).collect();
        let forecast = self.method.forecast(&history, &others)?;

        let area = || inputs.areas[id].label();
        if !filled.is_empty() {
            findings.push(Finding::YearsFilledIn { area: area(), periods: filled.into_iter().collect() });
        }
        let fitted_to = Surface::aligned(&[&history].into_iter().chain(&others).collect::<Vec<_>>())?.swap_remove(0);
        let mut left_out: Vec<Period> = history.periods.iter().map(|counts| counts.period).collect();
        left_out.retain(|&period| fitted_to.periods.iter().all(|counts| counts.period != period));
        if !left_out.is_empty() {
            findings.push(Finding::YearsLeftOut { area: area(), periods: left_out });
        }

        let cells = history.cells_without_deaths();
        if cells > 0 {
            findings.push(Finding::CellsWithoutDeaths { area: area(), cells });
        }
        if let Some(period) = forecast.fits.male.periods.first()
            && base_year - period.first < USUAL_HISTORY
        {
            findings.push(Finding::ShortHistory { area: area(), first_year: period.first });
        }
        Ok(FittedForecast { history, forecast })
    }
}

fn history_of_area(inputs: Inputs, id: AreaId, years: Period) -> Result<Surface> {
    let series = Series::of(inputs, id, years);
    series.mortality(&inputs.tables[TableKind::Deaths], AgeGrid::HIGHEST_OPEN_AGE).ok_or_else(|| series.lacks("deaths"))
}

impl Foreign {
    fn history(&self, years: Period) -> Result<Surface> {
        let series = Series { areas: &self.areas, id: self.id, exposure: &self.exposure, population: None, years };
        series.mortality(&self.deaths, AgeGrid::HIGHEST_OPEN_AGE).ok_or_else(|| {
            self.areas[self.id]
                .location
                .error("this population has no deaths and exposure by sex and age in the years asked for")
        })
    }
}

/// The forecast at a moment such as 2030.5, on the grid of `pattern`, which fills in the ages that it does not tell apart.
pub fn rates_on_grid(forecast: &Forecast, time: f64, pattern: &BySexAge) -> BySexAge {
    let rates = forecast.rates(time, 0.0);
    let mut cells = Vec::new();
    for sex in Sex::BOTH {
        for (&ages, &rate) in forecast.ages.iter().zip(&rates[sex]) {
            cells.push(Cell { sex: Some(sex), ages, value: probability_from_rate(rate, ages) });
        }
    }
    rates_like(&Breakdown::complete(cells, Location::in_file("the forecast")), pattern)
}
