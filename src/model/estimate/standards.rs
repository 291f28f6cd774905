//! What stands in where a project has no data: its country's bundled figures, or else European ones.

use crate::error::{Error, Result};
use crate::model::evidence::{Country, OfYear};
use crate::model::fertility;
use crate::model::grid::{AgeGrid, BySexAge, Timeline};
use crate::model::mortality::{self, LifeTable};

pub struct Standards {
    pub country: Option<Country>,
    /// On the ages of the life table.
    pub death_rates: OfYear<BySexAge>,
    pub life_table: LifeTable,
    /// In five-year groups.
    pub ages: OfYear<BySexAge>,
    pub total_fertility: f64,
}

impl Standards {
    pub fn new(country: Option<Country>, timeline: &Timeline) -> Result<Self> {
        let (base_year, grid) = (timeline.base_year, AgeGrid::life_table(timeline.step));
        let death_rates = match country.and_then(|country| country.death_rates_by(base_year - 1)) {
            Some(OfYear { year, figure }) => OfYear { year, figure: mortality::standard::on_grid(&figure, grid) },
            None => {
                let european = mortality::standard::before(base_year, grid)?;
                OfYear { year: european.year, figure: european.rates }
            }
        };
        let ages = country.unwrap_or(Country::EU).ages_by(base_year);
        Ok(Self {
            country,
            life_table: LifeTable::from_observed_rates(&death_rates.figure),
            death_rates,
            ages: ages.ok_or_else(|| Error::new("the bundled ages of countries are damaged"))?,
            total_fertility: country
                .and_then(|country| total_fertility(country, timeline))
                .unwrap_or(fertility::standard::TOTAL),
        })
    }
}

/// At which the model age pattern gives the country's births.
fn total_fertility(country: Country, timeline: &Timeline) -> Option<f64> {
    let birth_rate = country.birth_rate_by(timeline.base_year - 1)?;
    let people = country.ages_by(birth_rate.year)?.figure;
    let births_at_one = fertility::standard::rates(people.grid(), 1.0).0.dot(&people);
    Some((100.0 * birth_rate.figure / births_at_one).round() / 100.0)
}
