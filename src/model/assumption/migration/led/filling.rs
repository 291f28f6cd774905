//! Bringing each planned area to its places in one step.

use std::collections::{BTreeMap, BTreeSet};

use super::holding::{Books, TRACE};
use super::prepared::{PreparedPlans, Site};
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::assumption::migration::ledger::MigrationLedger;
use crate::model::assumption::migration::profile::by_profile;
use crate::model::assumption::migration::start::StepStart;
use crate::model::grid::{Blend, BySexAge, Period, Year};
use crate::model::migration::{Account, ByCohort, NetMigration};
use crate::model::numeric::{ratio, solve};

/// At this pressure, even the ages that move least have all left.
const MOST_PRESSURE: f64 = 1000.0;

/// The step as it would be without plans and developments.
#[derive(Clone, Copy)]
pub struct Trend<'a> {
    pub starts: &'a PerArea<Option<BySexAge>>,
    pub ends: &'a PerArea<Option<BySexAge>>,
}

pub struct Filling<'a> {
    books: Books<'a>,
    period: Period,
    trend: Trend<'a>,
    /// The leaves that a plan has settled, with the migrants that it gave them.
    added: BTreeMap<AreaId, NetMigration>,
}

impl<'a> Filling<'a> {
    pub fn new(
        ground: Ground<'a>,
        period: Period,
        start: &'a dyn StepStart,
        trend: Trend<'a>,
        ledger: &'a mut MigrationLedger,
    ) -> Self {
        Self { books: Books { ground, start, ledger }, period, trend, added: BTreeMap::new() }
    }

    /// Returns the places that each area is to have.
    pub fn meet(mut self, plans: &PreparedPlans) -> BTreeMap<AreaId, f64> {
        let areas = self.books.ground.areas();
        let first_year = self.period.first;
        let active = || plans.sites.iter().filter(|site| first_year < site.targets.until && site.plan.weight > 0.0);
        let mut gains: BTreeMap<AreaId, NetMigration> = BTreeMap::new();
        for parent in plans.sites.iter().filter(|site| areas.is_counted(site.id)).filter_map(|site| site.held_in) {
            gains.insert(parent, NetMigration::none(self.books.ground.base.grid));
        }
        for site in active() {
            let gained = self.fill(site);
            if let Some(sum) =
                site.held_in.filter(|_| areas.is_counted(site.id)).and_then(|parent| gains.get_mut(&parent))
            {
                *sum = sum.plus(&gained);
            }
        }
        let mut settled: BTreeSet<AreaId> = self.added.keys().copied().collect();
        let mut rationed = BTreeSet::new();
        for (&parent, gained) in gains.iter().rev() {
            if !self.hold(parent, gained, &mut settled) {
                rationed.insert(parent);
            }
        }
        // Where all areas have plans and the total is held, the plans only say who gets more of it.
        let binding = active().filter(|site| site.held_in.is_none_or(|parent| !rationed.contains(&parent)));
        binding.map(|site| (site.id, self.wanted(site))).collect()
    }

    fn places(&self, site: &Site, date: Year, people: impl Fn(AreaId) -> BySexAge) -> f64 {
        let leaves = self.books.ground.areas().leaves_in(site.id);
        leaves.into_iter().filter_map(|leaf| site.yardstick.places(leaf, &people(leaf), date)).sum()
    }

    /// A plan that ends within the step keeps its lead over the trend to the end of it.
    fn wanted(&self, site: &Site) -> f64 {
        let end = self.period.last + 1;
        let nobody = || BySexAge::zeros(self.books.ground.base.grid);
        let by_trend = |date, people: &PerArea<Option<BySexAge>>| {
            self.places(site, date, |leaf| people[leaf].clone().unwrap_or_else(nobody))
        };
        let (at_start, at_end) = (by_trend(self.period.first, self.trend.starts), by_trend(end, self.trend.ends));
        let date = site.targets.until.min(end);
        let then = at_start.blend(&at_end, f64::from(date - self.period.first) / self.period.length());
        (at_end + site.plan.weight * (site.targets.places.in_year(date.into()) - then)).max(0.0)
    }

    /// Returns all who came, less those who left.
    fn fill(&mut self, site: &Site) -> NetMigration {
        let Books { ground, .. } = self.books;
        let (areas, grid) = (ground.areas(), ground.base.grid);
        let free: Vec<AreaId> = site.leaves.iter().copied().filter(|leaf| !self.added.contains_key(leaf)).collect();
        let movers = self.movers(site, &free);
        let add = if site.held_in.is_some() { Account::add_within } else { Account::add_from_abroad };
        let gained = movers.iter().fold(NetMigration::none(grid), |sum, own| sum.plus(own));
        let cities: Vec<AreaId> = site.cities.iter().copied().filter(|city| !self.added.contains_key(city)).collect();
        for city in cities {
            self.follow(city, &free, &movers);
        }
        for (leaf, own) in free.into_iter().zip(movers) {
            self.books.book(leaf, &own, add);
            self.added.insert(leaf, own);
        }
        // Newcomers to a city are newcomers to its district too.
        let around = areas.lineage(site.id).filter(|&id| areas[id].partial && site.held_in.is_none());
        for district in around.filter_map(|city| areas[city].parent) {
            self.books.offset(&areas.leaves_in(district), &gained.scaled(-1.0), Account::add_from_abroad);
        }
        gained
    }

    /// Newcomers have the plan's ages, and go by the size of the areas. Where places are too few, the most mobile ages leave.
    fn movers(&self, site: &Site, free: &[AreaId]) -> Vec<NetMigration> {
        let grid = self.books.ground.base.grid;
        let date = self.period.last + 1;
        let of_free = |movers: &[NetMigration]| -> f64 {
            let places = |(&leaf, own)| site.yardstick.places(leaf, &self.books.end(leaf, Some(own)), date);
            free.iter().zip(movers).filter_map(places).sum()
        };
        let present: Vec<ByCohort> = free.iter().map(|&leaf| self.books.present(leaf)).collect();
        let people: f64 = present.iter().map(|own| own.total() + TRACE).sum();
        let arrivals = |count: f64| -> Vec<NetMigration> {
            present
                .iter()
                .map(|own| by_profile(&site.plan.profile, grid, count * (own.total() + TRACE) / people))
                .collect()
        };
        let before = of_free(&arrivals(0.0));
        let lacking = self.wanted(site) - self.places(site, date, |leaf| self.books.end(leaf, None));
        if lacking >= 0.0 {
            let per_arrival = ratio(of_free(&arrivals(lacking)) - before, lacking).unwrap_or(0.0);
            let most = 2.0 * ratio(lacking, per_arrival).unwrap_or(0.0);
            return arrivals(solve(0.0, most, before + lacking, |count| of_free(&arrivals(count))));
        }
        let propensity = ByCohort::propensity(grid);
        let propensity = propensity.scaled(1.0 / propensity.values().iter().copied().fold(0.0, f64::max));
        let departures = |pressure: f64| -> Vec<NetMigration> {
            let change = propensity.map(|propensity| (-pressure * propensity).exp_m1());
            present.iter().map(|own| own.times(&change).as_late_movers()).collect()
        };
        // The cube gives slight pressures, which are the usual ones, more of the range.
        let root = solve(-MOST_PRESSURE.cbrt(), 0.0, before + lacking, |root| of_free(&departures(-root.powi(3))));
        departures(-root.powi(3))
    }

    /// A city without a plan of its own has its share of what the area around it gains or loses.
    fn follow(&mut self, city: AreaId, free: &[AreaId], movers: &[NetMigration]) {
        let (areas, grid) = (self.books.ground.areas(), self.books.ground.base.grid);
        let Some(district) = areas.counted_in(city).last().and_then(|top| areas[top].parent) else { return };
        let inside = free.iter().zip(movers).filter(|(leaf, _)| areas.holds(district, **leaf));
        let gained = inside.fold(NetMigration::none(grid), |sum, (_, own)| sum.plus(own));
        let around = areas
            .leaves_in(district)
            .into_iter()
            .fold(ByCohort::zeros(grid), |sum, leaf| sum.plus(&self.books.present(leaf)));
        let own = self.books.present(city).per_person(&around).map(|share| share.min(1.0)).applied_to(&gained);
        self.books.book(city, &own, Account::add_from_abroad);
        self.added.insert(city, own);
    }

    /// The areas without a plan give and take the people. False if there are none, so that all do.
    fn hold(&mut self, parent: AreaId, gained: &NetMigration, settled: &mut BTreeSet<AreaId>) -> bool {
        let leaves = self.books.ground.areas().leaves_in(parent);
        let others: Vec<AreaId> = leaves.iter().copied().filter(|leaf| !settled.contains(leaf)).collect();
        let unfound = self.books.offset(&others, gained, Account::add_within);
        self.books.offset(&leaves, &unfound, Account::add_within);
        let total = leaves.iter().flat_map(|&leaf| &self.trend.ends[leaf]).map(BySexAge::total).sum();
        self.books.restore_total(&leaves, &others, total);
        self.books.restore_total(&leaves, &leaves, total);
        settled.extend(leaves);
        !others.is_empty()
    }
}
