//! The whole history of an area's deaths and births by age, for the models that extrapolate it.

use std::collections::{BTreeMap, BTreeSet};

use super::fertility::{by_mothers_age, published_schedule};
use super::spread::spread;
use crate::area::{AreaId, Hierarchy};
use crate::fertility::by_order::{FertilityHistory, OrderRates};
use crate::fertility::{FertilityRates, standard};
use crate::grid::{AgeGrid, AgeRange, BySexAge, Period, Sex, Year};
use crate::input::{Breakdown, Cell, Observations};
use crate::mortality::surface::{Counts, Surface, ages_from};
use crate::numeric::ratio;

/// An area's figures by age, from the tables that give them.
pub struct Series<'a> {
    pub areas: &'a Hierarchy,
    pub id: AreaId,
    pub exposure: &'a Observations,
    pub population: Option<&'a Observations>,
    /// Nothing outside these years is used.
    pub years: Period,
}

impl Series<'_> {
    /// The area's own rows with ages in each period, or else those of all its parts.
    fn cells(&self, table: &Observations, id: AreaId) -> BTreeMap<Period, Vec<Cell>> {
        let mut parts = self.areas[id].parts.iter().map(|&part| self.cells(table, part));
        let mut sums = parts.next().unwrap_or_default();
        for mut part in parts {
            sums.retain(|period, cells| part.remove(period).map(|more| cells.extend(more)).is_some());
        }
        sums.extend(
            table.of(id).iter().filter(|it| it.breakdown.has_ages()).map(|it| (it.period, it.breakdown.cells.clone())),
        );
        sums
    }

    /// The events of each period that has person-years, with those.
    fn with_exposure(&self, events: &Observations) -> Vec<(Period, Vec<Cell>, Vec<Cell>)> {
        let given = self.cells(self.exposure, self.id);
        let stocks = self.population.map(|population| self.cells(population, self.id)).unwrap_or_default();
        let in_year = |year: Year| {
            let of = |year: Year| Period { first: year, last: year };
            let halves = || {
                Some(
                    [stocks.get(&of(year))?, stocks.get(&of(year + 1))?]
                        .into_iter()
                        .flatten()
                        .map(|cell| Cell { value: cell.value / 2.0, ..*cell })
                        .collect(),
                )
            };
            given.get(&of(year)).cloned().or_else(halves)
        };
        let mut reached = self.years.first - 1;
        let exposed = |(period, events): (Period, Vec<Cell>)| {
            let exposure: Vec<Cell> = given
                .get(&period)
                .cloned()
                .or_else(|| Some(period.years().map(in_year).collect::<Option<Vec<_>>>()?.concat()))?;
            let is_usable = period.first > reached
                && period.last <= self.years.last
                && exposure.iter().all(|cell| cell.sex.is_some());
            is_usable.then(|| reached = period.last).map(|()| (period, events, exposure))
        };
        self.cells(events, self.id).into_iter().filter_map(exposed).collect()
    }

    /// On the finest ages that all periods share, up to `open_age`. None without deaths by sex and age.
    pub fn mortality(&self, deaths: &Observations, open_age: u16) -> Option<Surface> {
        let mut periods = self.with_exposure(deaths);
        periods.retain(|(_, deaths, _)| deaths.iter().all(|cell| cell.sex.is_some()));
        let groups: BTreeSet<AgeRange> = periods
            .iter()
            .flat_map(|(_, deaths, exposure)| deaths.iter().chain(exposure))
            .map(|cell| cell.ages)
            .collect();
        let is_bound = |age: &u16| {
            groups.iter().any(|ages| ages.from == *age)
                && groups.iter().all(|ages| *age <= ages.from || *age >= ages.to)
        };
        let ages = ages_from(&(0..=open_age).filter(is_bound).collect::<Vec<_>>());
        let grouped = |cells: &[Cell]| {
            let mut sums = [vec![0.0; ages.len()], vec![0.0; ages.len()]];
            for cell in cells {
                sums[cell.sex? as usize]
                    [ages.partition_point(|group| group.from <= cell.ages.from).checked_sub(1)?] += cell.value;
            }
            Some(sums)
        };
        let counts = |(period, deaths, exposure): &(Period, Vec<Cell>, Vec<Cell>)| {
            Some(Counts { period: *period, deaths: grouped(deaths)?, exposure: grouped(exposure)? })
        };
        let periods: Vec<Counts> = periods.iter().map(counts).collect::<Option<_>>()?;
        (!periods.is_empty() && ages.len() > 2).then_some(Surface { ages, periods })
    }

    /// The years in which every one of the `orders` of births is known.
    pub fn fertility(&self, orders: &[&Observations]) -> FertilityHistory {
        let grid = AgeGrid::full(1);
        let (pattern, flat) = (standard::rates(grid, standard::TOTAL).0, BySexAge::from_fn(grid, |_, _| 1.0));
        let breakdown = |cells: Vec<Cell>| Breakdown {
            cells,
            sex_totals: None,
            confirmed: true,
            location: self.areas[self.id].location.clone(),
        };
        let of_period = |(period, births, exposure): (Period, Vec<Cell>, Vec<Cell>)| {
            let women = spread(&breakdown(exposure), &[&flat]);
            let births = spread(&by_mothers_age(&breakdown(births)), &[&pattern.times(&women), &pattern]);
            let rates = FertilityRates::from_ages(grid, |ages| {
                ratio(births[Sex::Female][usize::from(ages.from)], women[Sex::Female][usize::from(ages.from)])
                    .unwrap_or(0.0)
            });
            period.years().map(move |year| (year, rates.clone()))
        };
        let by_order: Vec<BTreeMap<Year, FertilityRates>> =
            orders.iter().map(|births| self.with_exposure(births).into_iter().flat_map(of_period).collect()).collect();
        let in_year = |&year: &Year| {
            Some((
                year,
                OrderRates::of_orders(
                    &by_order.iter().map(|order| order.get(&year).cloned()).collect::<Option<Vec<_>>>()?,
                ),
            ))
        };
        by_order.first().into_iter().flat_map(BTreeMap::keys).filter_map(in_year).collect()
    }

    /// From published rates by age.
    pub fn published_fertility(&self, rates: &Observations) -> FertilityHistory {
        let schedule = |breakdown: &Breakdown| {
            OrderRates::of_orders(&[FertilityRates(published_schedule(breakdown, AgeGrid::full(1)))])
        };
        let by_age = rates.of(self.id).iter().filter(|it| it.breakdown.has_ages() && it.period.last <= self.years.last);
        by_age
            .flat_map(|it| it.period.years().map(|year| (year, schedule(&it.breakdown))))
            .filter(|(year, _)| self.years.contains(*year))
            .collect()
    }
}
