//! Fertility in each step.

use std::sync::Arc;

use super::carried::{Anchored, Carried, Paths};
use super::{FittedYears, Ground, no_history, series};
use crate::area::AreaId;
use crate::error::{Error, Location, Result};
use crate::estimate::{check_fertility_rates, published_schedule};
use crate::fertility::by_order::{FertilityHistory, OrderRates, linear, logarithmic_trend};
use crate::fertility::{Converge, FertilityRates, standard};
use crate::grid::{AgeGrid, BySexAge, Dated, Period, Year};
use crate::input::{Observations, TableKind};
use crate::numeric::left_after;
use crate::project::ByArea;
use crate::warning::Warning;

/// The paper fits its trend to thirteen years.
const TREND_YEARS: Year = 13;
const FEWEST_TREND_YEARS: usize = 3;

/// Half-lives in years under the recommended model: of an area's difference from the nation, and of the nation's from its long run.
const DIFFERENCE_HALF_LIFE: f64 = 40.0;
const REVERSION_HALF_LIFE: f64 = 5.0;

#[derive(Debug, Clone)]
pub enum FertilityModel {
    Recommended,
    Converge(Converge),
    Carried(Carried<FertilitySource>),
}

/// Tables by birth order, with each order's label.
pub type ByOrder = Arc<Vec<(String, Observations)>>;

#[derive(Debug, Clone)]
pub enum FertilitySource {
    Target { tfr: Option<Dated<f64>>, mean_age: Option<Dated<f64>> },
    Table(Arc<Observations>),
    Trend { years: FittedYears, until: Year, births: Option<ByOrder> },
    Linear { schedule: ByOrder, target_year: Year, target_tfr: Option<f64>, births: Option<ByOrder> },
}

impl FertilitySource {
    pub fn births_by_order(&self) -> Option<&ByOrder> {
        if let Self::Trend { births, .. } | Self::Linear { births, .. } = self { births.as_ref() } else { None }
    }

    /// Observed rates before the base date: by order if the model has such births, else from the project's births or rates.
    pub fn history(&self, ground: Ground, id: AreaId) -> FertilityHistory {
        let (series, tables) = (
            series(ground.project, id, FittedYears::default().before(ground.timeline.base_year)),
            &ground.project.tables,
        );
        if let Some(orders) = self.births_by_order() {
            return series.fertility(&orders.iter().map(|order| &order.1).collect::<Vec<_>>());
        }
        let mut history = series.published_fertility(&tables[TableKind::FertilityRates]);
        history.extend(series.fertility(&[&tables[TableKind::Births]]));
        history
    }

    /// The anchor's rates in each of the years.
    pub fn yearly(&self, ground: Ground, anchor: AreaId, years: Period) -> Result<FertilityHistory> {
        let (area, base) = (&ground.areas()[anchor], &ground.base.areas[anchor].observed.fertility);
        let each_year =
            |rates: &dyn Fn(Year) -> Result<OrderRates>| years.years().map(|year| Ok((year, rates(year)?))).collect();
        match self {
            Self::Target { tfr, mean_age } => each_year(&|year| {
                let total = tfr.as_ref().map_or(base.total(), |tfr| tfr.in_year(year.into()));
                let rates = base.at_total(total).unwrap_or_else(|| standard::rates(base.0.grid(), total));
                let aged =
                    mean_age.as_ref().map_or(Some(rates.clone()), |age| rates.at_mean_age(age.in_year(year.into())));
                Ok(OrderRates::of_orders(&[aged.ok_or_else(|| {
                    Error::new(format!("the age pattern of {area} cannot be moved to the mean age set for {year}"))
                })?]))
            }),
            Self::Table(table) => {
                let given = given_rates(ground, &[table], anchor)?;
                each_year(&|year| Ok(given.in_year(year.into())))
            }
            Self::Trend { years, until, .. } => {
                let (mut history, years) = (self.history(ground, anchor), *years);
                history.retain(|&year, _| years.before(ground.timeline.base_year).contains(year));
                let first = years.first_year.or(history.last_key_value().map(|(last, _)| last - TREND_YEARS + 1));
                history.retain(|&year, _| Some(year) >= first);
                let trend =
                    |year| logarithmic_trend(&history, *until, year).filter(|_| history.len() >= FEWEST_TREND_YEARS);
                each_year(&|year| {
                    trend(year).ok_or_else(|| no_history(ground.project, anchor, "three years of births"))
                })
            }
            Self::Linear { schedule, target_year, target_tfr, births } => {
                let tables: Vec<&Observations> = schedule.iter().map(|order| &order.1).collect();
                // The schedule may be any area's, such as a country that is further on.
                let owner = [anchor]
                    .into_iter()
                    .chain(ground.areas().ids())
                    .find(|&id| !tables[0].of(id).is_empty())
                    .unwrap_or(anchor);
                let target = given_rates(ground, &tables, owner)?.in_year((*target_year).into());
                let target = target_tfr.map_or(target.clone(), |total| target.at_total(total));
                let from_window =
                    (ground.timeline.window.centre() - 0.5, OrderRates::of_orders(std::slice::from_ref(base)));
                let latest = births.as_ref().and_then(|_| self.history(ground, anchor).pop_last());
                let (since, start) = latest.map_or(from_window, |(year, rates)| (year.into(), rates));
                each_year(&|year| Ok(linear((since, &start), (*target_year, &target), year)))
            }
        }
    }
}

/// A scenario's rates by age, a table for each order.
fn given_rates(ground: Ground, orders: &[&Observations], id: AreaId) -> Result<Dated<OrderRates>> {
    let area = &ground.areas()[id];
    let in_period = |period: Period| {
        let rates = |table: &&Observations| {
            let given = table.of(id).iter().find(|it| it.period == period && it.breakdown.has_ages());
            let given =
                given.ok_or_else(|| Error::new(format!("the table lacks rates by age for {area} in {period}")))?;
            check_fertility_rates(given, area)
                .map(|()| FertilityRates(published_schedule(&given.breakdown, AgeGrid::full(1))))
        };
        Ok((period, OrderRates::of_orders(&orders.iter().map(rates).collect::<Result<Vec<_>>>()?)))
    };
    let periods = orders.first().into_iter().flat_map(|table| table.of(id)).map(|it| in_period(it.period));
    Dated::new(periods.collect::<Result<Vec<_>>>()?)
        .ok_or_else(|| Error::new(format!("the table has no rows for {area}")))
}

impl Anchored for FertilitySource {
    fn anchor(&self, ground: Ground, leaf: AreaId, declared: AreaId, place: &Location) -> Result<AreaId> {
        if let Self::Table(table) = self { ground.nearest_with_rows(table, leaf, place) } else { Ok(declared) }
    }

    fn path(&self, ground: Ground, anchor: AreaId, periods: &[Period], _: &mut Vec<Warning>) -> Result<Vec<BySexAge>> {
        let grid = ground.base.grid;
        let years =
            self.yearly(ground, anchor, Period::between(ground.timeline.base_year, ground.timeline.end_year))?;
        let mean = |period: &Period| {
            BySexAge::sum(
                grid,
                &years.range(period.years()).map(|(_, rates)| rates.on_grid(grid).0).collect::<Vec<_>>(),
            )
            .scaled(1.0 / period.length())
        };
        Ok(periods.iter().map(mean).collect())
    }
}

pub struct FertilityPlan<'a> {
    ground: Ground<'a>,
    assumptions: &'a ByArea<FertilityModel>,
    paths: Paths,
}

impl<'a> FertilityPlan<'a> {
    pub fn new(
        ground: Ground<'a>,
        assumptions: &'a ByArea<FertilityModel>,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let paths = Paths::new(
            ground,
            assumptions,
            |model| if let FertilityModel::Carried(model) = model { Some(model) } else { None },
            warnings,
        )?;
        Ok(Self { ground, assumptions, paths })
    }

    pub fn rates(&self, leaf: AreaId, step: usize) -> FertilityRates {
        let Ground { timeline, base, .. } = self.ground;
        let (assumption, elapsed) = (self.assumptions.of(self.ground.areas(), leaf), timeline.elapsed_in(step));
        let base_of = |id: AreaId| &base.areas[id].rates(assumption.smooth).fertility;
        match (&assumption.model, self.paths.of(leaf, step)) {
            (FertilityModel::Recommended, _) => {
                let root = self.ground.areas().root_of(leaf);
                let long_run = base.trends.national[root].as_ref().map_or(1.0, |national| national.fertility_factor);
                let level = long_run + (1.0 - long_run) * left_after(elapsed, REVERSION_HALF_LIFE);
                FertilityRates(
                    base_of(root).0.towards(&base_of(leaf).0, left_after(elapsed, DIFFERENCE_HALF_LIFE)).scaled(level),
                )
            }
            (FertilityModel::Converge(converge), _) => {
                let reference = converge.reference.unwrap_or_else(|| self.ground.areas().root_of(leaf));
                converge.rates(base_of(leaf), base_of(reference), timeline, elapsed)
            }
            (FertilityModel::Carried(model), Some((anchor, rates))) => {
                FertilityRates(model.carry(rates, &base_of(anchor).0, &base_of(leaf).0, elapsed))
            }
            (FertilityModel::Carried(_), None) => base_of(leaf).clone(),
        }
    }
}
