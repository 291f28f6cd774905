//! What is kept of each area at each date.

use crate::model::area::PerArea;
use crate::model::fertility::FertilityRates;
use crate::model::grid::{AgeRange, Blend, BySex, BySexAge};
use crate::model::migration::Gross;
use crate::model::mortality::LifeTable;

/// The events of one period. For a step, they lead exactly from its start to its end.
#[derive(Debug, Clone, Copy, Default)]
pub struct Ledger {
    pub births: f64,
    pub deaths: f64,
    pub net_migration: f64,
    /// What a constraint added, or holding a city within its district.
    pub adjustment: f64,
    /// Departures that were assumed but found nobody to make them.
    pub outflow_cut: f64,
    /// Of a city: by how many it would have exceeded its district, summed over sex and age, births and deaths.
    pub held_back: f64,
    pub person_years: f64,
}

impl Ledger {
    pub fn scaled(&self, factor: f64) -> Self {
        Self {
            births: self.births * factor,
            deaths: self.deaths * factor,
            net_migration: self.net_migration * factor,
            adjustment: self.adjustment * factor,
            outflow_cut: self.outflow_cut * factor,
            held_back: self.held_back * factor,
            person_years: self.person_years * factor,
        }
    }

    pub fn add(&mut self, other: &Self) {
        self.births += other.births;
        self.deaths += other.deaths;
        self.net_migration += other.net_migration;
        self.adjustment += other.adjustment;
        self.outflow_cut += other.outflow_cut;
        self.held_back += other.held_back;
        self.person_years += other.person_years;
    }
}

/// Figures that need the ages inside the open group, which the life table supplies. They add up over areas.
#[derive(Debug, Clone, Copy, Default)]
pub struct AgeSums {
    pub years_of_age: f64,
    pub aged_80_plus: f64,
}

impl AgeSums {
    pub fn new(population: &BySexAge, table: &LifeTable) -> Self {
        let detailed = population.split_like(table.person_years());
        Self { years_of_age: LifeTable::years_of_age(&detailed), aged_80_plus: detailed.total_aged(AgeRange::open(80)) }
    }

    pub fn towards(&self, other: &Self, progress: f64) -> Self {
        Self {
            years_of_age: self.years_of_age.blend(&other.years_of_age, progress),
            aged_80_plus: self.aged_80_plus.blend(&other.aged_80_plus, progress),
        }
    }

    pub fn add_scaled(&mut self, other: &Self, share: f64) {
        self.years_of_age += share * other.years_of_age;
        self.aged_80_plus += share * other.aged_80_plus;
    }
}

/// An age or a length of life, which may be undefined. It is half the size of an `Option`, and millions are kept.
#[derive(Debug, Clone, Copy)]
pub struct Years(f64);

impl Years {
    fn new(years: Option<f64>) -> Self {
        Self(years.unwrap_or(f64::NAN))
    }

    pub fn get(self) -> Option<f64> {
        (!self.0.is_nan()).then_some(self.0)
    }
}

/// The usual summaries of a period's rates.
#[derive(Debug, Clone, Copy)]
pub struct RateSummary {
    pub total_fertility: f64,
    pub mean_age_at_childbearing: Years,
    pub expectancy_at_birth: BySex<Years>,
    pub expectancy_at_65: BySex<Years>,
    pub prospective_threshold: Years,
}

impl RateSummary {
    pub fn new(fertility: &FertilityRates, table: &LifeTable) -> Self {
        Self {
            total_fertility: fertility.total(),
            mean_age_at_childbearing: Years::new(fertility.mean_age()),
            expectancy_at_birth: BySex::from_fn(|sex| Years::new(table.expectancy(sex, 0))),
            expectancy_at_65: BySex::from_fn(|sex| Years::new(table.expectancy(sex, 65))),
            prospective_threshold: Years::new(table.prospective_threshold()),
        }
    }
}

/// An area at a date, with the period that led to it: a step, or the data window at the base date.
#[derive(Debug, Clone)]
pub struct State {
    pub population: BySexAge,
    pub ages: AgeSums,
    pub ledger: Ledger,
    pub rates: RateSummary,
    /// Of a leaf whose model has gross flows. They do not add up over areas.
    pub gross: Option<Gross>,
    /// The population by group, if the project has any.
    pub groups: Box<[BySexAge]>,
}

/// One scenario's result: every area at every date.
pub type Projection = PerArea<Vec<State>>;
