//! Mortality in each step.

use std::sync::Arc;

use super::carried::{Anchored, Carried, Paths};
use super::{FittedYears, Ground, no_history, series};
use crate::area::{AreaId, Hierarchy};
use crate::error::{Error, Location, Result};
use crate::estimate::{Series, check_life_table, rates_like};
use crate::grid::{AgeGrid, BySexAge, Dated, Period, Sex, Year};
use crate::input::{Breakdown, Cell, Observations, TableKind};
use crate::mortality::forecast::{Forecast, Method};
use crate::mortality::surface::Surface;
use crate::mortality::{Decline, LifeTable, probability_from_rate, target};
use crate::project::{ByArea, Project};
use crate::warning::Warning;

#[derive(Debug, Clone)]
pub enum MortalityModel {
    Decline(Decline),
    Carried(Carried<MortalitySource>),
}

#[derive(Debug, Clone)]
pub enum MortalitySource {
    /// Life expectancies of men and of women.
    Target([Dated<f64>; 2]),
    /// Probabilities of dying.
    Table(Arc<Observations>),
    Fitted(Fitted),
}

#[derive(Debug, Clone)]
pub struct Fitted {
    pub method: Method,
    pub years: FittedYears,
    pub others: Vec<OtherPopulation>,
}

#[derive(Debug, Clone)]
pub enum OtherPopulation {
    Area(AreaId),
    Foreign(Arc<Foreign>),
}

#[derive(Debug)]
pub struct Foreign {
    pub areas: Hierarchy,
    pub id: AreaId,
    pub deaths: Observations,
    pub exposure: Observations,
}

impl Fitted {
    /// The history that it was fitted to, and the forecast.
    pub fn forecast(
        &self,
        project: &Project,
        id: AreaId,
        base_year: Year,
        warnings: &mut Vec<Warning>,
    ) -> Result<(Surface, Forecast)> {
        let (years, open_age) = (self.years.before(base_year), AgeGrid::HIGHEST_OPEN_AGE);
        let of_area = |id| {
            series(project, id, years)
                .mortality(&project.tables[TableKind::Deaths], open_age)
                .ok_or_else(|| no_history(project, id, "deaths"))
        };
        let other = |other: &OtherPopulation| match other {
            OtherPopulation::Area(id) => of_area(*id),
            OtherPopulation::Foreign(it) => {
                (Series { areas: &it.areas, id: it.id, exposure: &it.exposure, population: None, years }
                    .mortality(&it.deaths, open_age))
                .ok_or_else(|| {
                    it.areas[it.id]
                        .location
                        .error("this population has no deaths and exposure by sex and age in the years asked for")
                })
            }
        };
        let own = of_area(id)?;
        let forecast = self.method.forecast(&own, &Error::all(self.others.iter().map(other))?)?;
        let (area, zeros, fitted) = (&project.areas[id], own.cells_without_deaths(), &forecast.fits[0].periods);
        let mut warn = |kind, message: String| warnings.push(Warning::new(kind, message).about(&area.code));
        if zeros > 0 {
            warn(
                "zero_deaths",
                format!("{area}: {zeros} cells without deaths count as half a death in the fit of mortality"),
            );
        }
        if let Some(first) = fitted.first().filter(|first| base_year - first.first < 20) {
            warn(
                "short_history",
                format!("{area}: mortality is extrapolated from a history that starts only in {}", first.first),
            );
        }
        Ok((own, forecast))
    }
}

impl Anchored for MortalitySource {
    fn anchor(&self, ground: Ground, leaf: AreaId, declared: AreaId, place: &Location) -> Result<AreaId> {
        if let Self::Table(table) = self { ground.nearest_with_rows(table, leaf, place) } else { Ok(declared) }
    }

    fn path(
        &self,
        ground: Ground,
        anchor: AreaId,
        periods: &[Period],
        warnings: &mut Vec<Warning>,
    ) -> Result<Vec<BySexAge>> {
        let (base, area) = (ground.base.areas[anchor].observed.mortality.observed_rates(), &ground.areas()[anchor]);
        match self {
            Self::Target(expectancies) => {
                let rates = |&period: &Period| {
                    let wanted = expectancies.each_ref().map(|path| path.mean_over(period));
                    let rates = target::rates_for(&base, wanted);
                    let table = LifeTable::from_observed_rates(&rates);
                    let is_met = Sex::BOTH.iter().all(|&sex| {
                        table.expectancy(sex, 0).is_some_and(|years| (years - wanted[sex as usize]).abs() < 0.01)
                    });
                    is_met.then_some(rates).ok_or_else(|| {
                        Error::new(format!(
                            "no level of the death rates of {area} gives the life expectancy set for {period}"
                        ))
                    })
                };
                periods.iter().map(rates).collect()
            }
            Self::Table(table) => {
                table.of(anchor).iter().try_for_each(|given| check_life_table(given, area))?;
                let has_both = |table: &Breakdown| {
                    Sex::BOTH.iter().all(|&sex| table.cells.iter().any(|cell| cell.sex != Some(sex.other())))
                };
                if let Some(given) = table.of(anchor).iter().find(|given| !has_both(&given.breakdown)) {
                    return Err(given
                        .breakdown
                        .location
                        .error(format!("the life table of {area} for {} has only one sex", given.period)));
                }
                let given = Dated::new(table.of(anchor).iter().map(|it| (it.period, rates_like(&it.breakdown, &base))));
                let given = given.ok_or_else(|| Error::new(format!("the table has no rows for {area}")))?;
                Ok(periods.iter().map(|&period| given.mean_over(period)).collect())
            }
            Self::Fitted(fitted) => {
                let (_, forecast) = fitted.forecast(ground.project, anchor, ground.timeline.base_year, warnings)?;
                let rates = |period: &Period| {
                    let rates = forecast.rates(period.centre(), 0.0);
                    let cell = |sex: Sex, (&ages, &rate)| Cell {
                        sex: Some(sex),
                        ages,
                        value: probability_from_rate(rate, ages),
                    };
                    let cells = Sex::BOTH.into_iter().flat_map(|sex| {
                        forecast.ages.iter().zip(&rates[sex as usize]).map(move |pair| cell(sex, pair))
                    });
                    rates_like(
                        &Breakdown {
                            cells: cells.collect(),
                            sex_totals: None,
                            confirmed: true,
                            location: area.location.clone(),
                        },
                        &base,
                    )
                };
                Ok(periods.iter().map(rates).collect())
            }
        }
    }
}

pub struct MortalityPlan<'a> {
    ground: Ground<'a>,
    assumptions: &'a ByArea<MortalityModel>,
    paths: Paths,
}

impl<'a> MortalityPlan<'a> {
    pub fn new(
        ground: Ground<'a>,
        assumptions: &'a ByArea<MortalityModel>,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let paths = Paths::new(
            ground,
            assumptions,
            |model| if let MortalityModel::Carried(model) = model { Some(model) } else { None },
            warnings,
        )?;
        Ok(Self { ground, assumptions, paths })
    }

    pub fn table(&self, leaf: AreaId, step: usize) -> LifeTable {
        let (assumption, elapsed) =
            (self.assumptions.of(self.ground.areas(), leaf), self.ground.timeline.elapsed_in(step));
        let base_of = |id: AreaId| &self.ground.base.areas[id].rates(assumption.smooth).mortality;
        match (&assumption.model, self.paths.of(leaf, step)) {
            (MortalityModel::Decline(decline), _) => decline.table(base_of(leaf), elapsed),
            (MortalityModel::Carried(model), Some((anchor, rates))) => LifeTable::from_observed_rates(&model.carry(
                rates,
                &base_of(anchor).observed_rates(),
                &base_of(leaf).observed_rates(),
                elapsed,
            )),
            (MortalityModel::Carried(_), None) => base_of(leaf).clone(),
        }
    }
}
