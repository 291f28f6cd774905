//! What is known of one area at the base date.

use super::pooled::PooledRates;
use super::provenance::{Basis, Component, Evidence};
use crate::model::area::AreaId;
use crate::model::evidence::PastTotal;
use crate::model::fertility::FertilityRates;
use crate::model::grid::{AgeGrid, BySexAge};
use crate::model::migration::{ByCohort, NetMigration};
use crate::model::mortality::LifeTable;
use crate::model::numeric::ratio;
use crate::model::scenario::Smoothing;

/// One area's rates at the centre of the data window.
#[derive(Debug, Clone)]
pub struct Rates {
    pub fertility: FertilityRates,
    pub mortality: LifeTable,
    pub migration: NetMigration,
}

#[derive(Debug, Clone)]
pub struct AreaBase {
    pub population: BySexAge,
    /// The mean population of the window, on the life table's grid.
    pub exposure: BySexAge,
    /// Those who could make the window's moves: the population at the start of a step in its middle.
    pub movers_from: BySexAge,
    /// The area's own structure five years before the base date.
    pub five_years_earlier: Option<BySexAge>,
    /// Since the last break in the series, oldest first.
    pub past_totals: Vec<PastTotal>,
    /// Per person and year, at the smoothed rates.
    pub natural_growth: f64,
    pub births_per_year: f64,
    pub deaths_per_year: f64,
    /// Deaths per person-year as they were counted, which a small area's life table no longer shows. None if none were.
    pub counted_death_rates: Option<BySexAge>,
    /// The arrivals in a step that as many departures cancel, if both were observed.
    pub each_way: Option<ByCohort>,
    /// Whether the ages of its migrants were observed in the area itself.
    pub has_own_migrant_ages: bool,
    /// The area itself, or the one whose total of migrants it has a share of. None without any evidence.
    pub migration_observed_in: Option<AreaId>,
    pub observed: Rates,
    pub smoothed: Rates,
    /// In the order of [`Component::ALL`].
    pub(super) evidence: [Evidence; 4],
}

impl AreaBase {
    pub fn rates(&self, smoothing: Smoothing) -> &Rates {
        match smoothing {
            Smoothing::AsObserved => &self.observed,
            Smoothing::TowardParent => &self.smoothed,
        }
    }

    /// Per person and year, in the window, as the projection would have it.
    pub fn growth(&self) -> f64 {
        let migrants = self.observed.migration.total() / f64::from(self.population.grid().width());
        self.natural_growth + ratio(migrants, self.exposure.total()).unwrap_or(0.0)
    }

    /// Deaths per person-year, on the life table's grid.
    pub fn death_rates(&self) -> BySexAge {
        self.counted_death_rates.clone().unwrap_or_else(|| self.observed.mortality.observed_rates())
    }

    pub fn evidence(&self, component: Component) -> &Evidence {
        &self.evidence[component as usize]
    }

    /// Of at least one part.
    pub fn sum(parts: &[&Self], grid: AgeGrid) -> Self {
        let mut pooled = PooledRates::empty(grid);
        let mut migration = NetMigration::none(grid);
        for Self { observed, exposure, .. } in parts {
            pooled.add(&observed.fertility, &observed.mortality, exposure);
            migration.add_scaled(&observed.migration, 1.0);
        }
        let exposure = BySexAge::sum(parts[0].exposure.grid(), parts.iter().map(|part| &part.exposure));
        let counted_death_rates = parts.iter().any(|part| part.counted_death_rates.is_some()).then(|| {
            let deaths: Vec<BySexAge> = parts.iter().map(|part| part.death_rates().times(&part.exposure)).collect();
            let deaths = BySexAge::sum(exposure.grid(), &deaths);
            let of_empty_ages = pooled.life_table().observed_rates();
            BySexAge::from_fn(exposure.grid(), |sex, group| {
                ratio(deaths[sex][group], exposure[sex][group]).unwrap_or(of_empty_ages[sex][group])
            })
        });
        let mortality =
            counted_death_rates.as_ref().map_or_else(|| pooled.life_table(), LifeTable::from_observed_rates);
        let observed = Rates { fertility: pooled.fertility(), mortality, migration };
        Self {
            population: BySexAge::sum(grid, parts.iter().map(|part| &part.population)),
            exposure,
            counted_death_rates,
            each_way: None,
            has_own_migrant_ages: parts.iter().all(|part| part.has_own_migrant_ages),
            migration_observed_in: parts.iter().find_map(|part| part.migration_observed_in),
            movers_from: BySexAge::sum(grid, parts.iter().map(|part| &part.movers_from)),
            five_years_earlier: None,
            past_totals: Vec::new(),
            natural_growth: 0.0,
            births_per_year: parts.iter().map(|part| part.births_per_year).sum(),
            deaths_per_year: parts.iter().map(|part| part.deaths_per_year).sum(),
            smoothed: observed.clone(),
            observed,
            evidence: Component::ALL.map(|_| Evidence::new(Basis::SumOfParts, [])),
        }
    }
}
