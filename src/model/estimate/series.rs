//! The whole history of an area's deaths and births by age, for the models that extrapolate it.

use std::collections::{BTreeMap, BTreeSet};

use super::fertility::{by_mothers_age, published_schedule};
use super::spread::spread;
use crate::error::Error;
use crate::model::area::{AreaId, Hierarchy};
use crate::model::evidence::{Breakdown, Cell, Inputs, Observations, TableKind};
use crate::model::fertility::by_order::{FertilityHistory, OrderRates};
use crate::model::fertility::{FertilityRates, standard};
use crate::model::grid::{AgeGrid, AgeRange, BySex, BySexAge, Period, Sex, Year};
use crate::model::mortality::surface::{Counts, Surface, ages_from};
use crate::model::numeric::ratio;

/// An area's figures by age, from the tables that give them.
pub struct Series<'a> {
    pub areas: &'a Hierarchy,
    pub id: AreaId,
    pub exposure: &'a Observations,
    pub population: Option<&'a Observations>,
    /// Nothing outside these years is used.
    pub years: Period,
}

#[derive(Clone, Copy, PartialEq)]
enum Sexes {
    Apart,
    Together,
}

/// The events of a period, and its person-years.
struct Exposed {
    period: Period,
    events: Vec<Cell>,
    exposure: Vec<Cell>,
}

impl<'a> Series<'a> {
    pub fn of(inputs: Inputs<'a>, id: AreaId, years: Period) -> Self {
        let Inputs { areas, tables, .. } = inputs;
        Self {
            areas,
            id,
            exposure: &tables[TableKind::Exposure],
            population: Some(&tables[TableKind::Population]),
            years,
        }
    }

    /// The error for a series that has none of these `events`.
    pub fn lacks(&self, events: &str) -> Error {
        Error::new(format!(
            "{} has no {events} by age, with a population or exposure by sex and age, in the years asked for",
            self.areas[self.id]
        ))
        .with_help("name an area that has them; its parts' figures are added up.")
    }

    /// The area's own rows with ages in each period, or else those of all its parts.
    fn cells(&self, table: &Observations, id: AreaId) -> BTreeMap<Period, Vec<Cell>> {
        let mut parts = self.areas[id].parts.iter().map(|&part| self.cells(table, part));
        let mut sums = parts.next().unwrap_or_default();
        for mut part in parts {
            sums.retain(|period, cells| part.remove(period).map(|more| cells.extend(more)).is_some());
        }
        sums.extend(
            table
                .of(id)
                .iter()
                .filter(|it| it.breakdown.has_ages())
                .map(|it| (it.period, it.breakdown.cells.iter().collect())),
        );
        sums
    }

    /// The periods that have person-years and do not overlap.
    fn with_exposure(&self, events: &Observations, sexes: Sexes) -> Vec<Exposed> {
        let given = self.cells(self.exposure, self.id);
        let mut stocks = self.population.map(|population| self.cells(population, self.id)).unwrap_or_default();
        // The area's own events go with its own totals, which may cover more people than its parts do.
        let own_totals =
            self.population.filter(|_| !events.of(self.id).is_empty()).map(|population| population.of(self.id));
        for own in own_totals.unwrap_or_default().iter().filter(|it| !it.breakdown.has_ages()) {
            let Some(cells) = stocks.get_mut(&own.period) else { continue };
            let factor = ratio(own.breakdown.total(), cells.iter().map(|cell| cell.value).sum()).unwrap_or(1.0);
            cells.iter_mut().for_each(|cell| cell.value *= factor);
        }
        let from_stocks = |year: Year| {
            let at_both_ends =
                stocks.get(&Period::of_year(year))?.iter().chain(stocks.get(&Period::of_year(year + 1))?);
            Some(at_both_ends.map(|cell| Cell { value: cell.value / 2.0, ..*cell }).collect())
        };
        let in_year = |year: Year| given.get(&Period::of_year(year)).cloned().or_else(|| from_stocks(year));
        let from_years = |period: Period| Some(period.years().map(in_year).collect::<Option<Vec<_>>>()?.concat());

        let mut usable: Vec<Exposed> = Vec::new();
        for (period, events) in self.cells(events, self.id) {
            let Some(exposure) = given.get(&period).cloned().or_else(|| from_years(period)) else { continue };
            let earliest = usable.last().map_or(self.years.first, |before| before.period.last + 1);
            let is_in_range = period.first >= earliest && period.last <= self.years.last;
            if is_in_range && (sexes == Sexes::Together || exposure.iter().all(|cell| cell.sex.is_some())) {
                usable.push(Exposed { period, events, exposure });
            }
        }
        usable
    }

    /// On the finest ages that all periods share, up to `open_age`. None without deaths by sex and age.
    pub fn mortality(&self, deaths: &Observations, open_age: u16) -> Option<Surface> {
        self.surface(deaths, open_age, Sexes::Apart)
    }

    /// The same for both sexes together, whose counts stand for each.
    pub fn mortality_of_both_sexes(&self, deaths: &Observations, open_age: u16) -> Option<Surface> {
        self.surface(deaths, open_age, Sexes::Together)
    }

    fn surface(&self, deaths: &Observations, open_age: u16, sexes: Sexes) -> Option<Surface> {
        let mut periods = self.with_exposure(deaths, sexes);
        periods.retain(|it| sexes == Sexes::Together || it.events.iter().all(|cell| cell.sex.is_some()));
        let groups: BTreeSet<AgeRange> =
            periods.iter().flat_map(|it| it.events.iter().chain(&it.exposure)).map(|cell| cell.ages).collect();
        let is_bound = |age: &u16| {
            groups.iter().any(|ages| ages.from == *age)
                && groups.iter().all(|ages| *age <= ages.from || *age >= ages.to)
        };
        let ages = ages_from(&(0..=open_age).filter(is_bound).collect::<Vec<_>>());
        let grouped = |cells: &[Cell]| {
            let mut sums = BySex::from_fn(|_| vec![0.0; ages.len()]);
            for cell in cells {
                let group = ages.partition_point(|group| group.from <= cell.ages.from).checked_sub(1)?;
                for sex in Sex::BOTH.into_iter().filter(|&sex| sexes == Sexes::Together || cell.sex == Some(sex)) {
                    sums[sex][group] += cell.value;
                }
            }
            Some(sums)
        };
        let counts = |it: &Exposed| {
            Some(Counts { period: it.period, deaths: grouped(&it.events)?, exposure: grouped(&it.exposure)? })
        };
        let periods: Vec<Counts> = periods.iter().map(counts).collect::<Option<_>>()?;
        (!periods.is_empty() && ages.len() > 2).then_some(Surface { ages, periods })
    }

    /// The years in which every one of the `orders` of births is known.
    pub fn fertility(&self, orders: &[&Observations]) -> FertilityHistory {
        let by_order: Vec<_> = orders.iter().map(|births| self.yearly_fertility(births)).collect();
        let mut history = FertilityHistory::new();
        for &year in by_order.first().into_iter().flat_map(BTreeMap::keys) {
            let rates: Option<Vec<FertilityRates>> = by_order.iter().map(|order| order.get(&year).cloned()).collect();
            if let Some(rates) = rates {
                history.insert(year, OrderRates::of_orders(&rates));
            }
        }
        history
    }

    fn yearly_fertility(&self, births: &Observations) -> BTreeMap<Year, FertilityRates> {
        let grid = AgeGrid::full(1);
        let pattern = standard::rates(grid, standard::TOTAL).0;
        let flat = BySexAge::from_fn(grid, |_, _| 1.0);
        let breakdown = |cells: Vec<Cell>| Breakdown::complete(cells, self.areas[self.id].location.clone());
        let mut years = BTreeMap::new();
        for Exposed { period, events, exposure } in self.with_exposure(births, Sexes::Apart) {
            let people = spread(&breakdown(exposure), &[&flat]);
            let births = spread(&by_mothers_age(&breakdown(events)), &[&pattern.times(&people), &pattern]);
            let rates = FertilityRates::from_ages(grid, |ages| {
                let age = usize::from(ages.from);
                ratio(births[Sex::Female][age], people[Sex::Female][age]).unwrap_or(0.0)
            });
            years.extend(period.years().map(|year| (year, rates.clone())));
        }
        years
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
