//! How movers in one direction divide by sex and age.

use super::by_cohort::{ByCohort, Values};
use super::net::NetMigration;
use super::rogers_castro;
use crate::model::grid::{AgeRange, BySex, BySexAge, Sex};

/// Those who move on their own account. Younger ones move with them, and are as often girls as boys.
pub(crate) const ADULTS: AgeRange = AgeRange::open(15);

/// Of men and women who move in the same direction, as many of each as the scarcer sex has.
pub(crate) fn in_families(movers: BySex<f64>) -> f64 {
    let BySex { male, female } = movers;
    if male * female > 0.0 { 2.0 * male.abs().min(female.abs()) * male.signum() } else { 0.0 }
}

pub(crate) struct MoverProfile {
    /// Adds up to 1.
    overall: BySexAge,
    /// Adds up to 1 in each sex.
    adults: BySexAge,
}

impl MoverProfile {
    /// From the first of the candidates that has anybody, or else from the model schedule alone.
    pub fn new(candidates: &[&BySexAge]) -> Self {
        let grid = candidates[0].grid();
        let last_resort = rogers_castro::rates(grid);
        let first_with = |size: &dyn Fn(&BySexAge) -> f64| {
            candidates.iter().copied().find(|movers| size(movers) > 0.0).unwrap_or(&last_resort)
        };
        let first_adult = grid.group_of(ADULTS.from);
        let adults_in = |movers: &BySexAge, sex: Sex| movers[sex][first_adult..].iter().sum::<f64>();
        let overall = first_with(&BySexAge::total);
        let sources = BySex::from_fn(|sex| first_with(&|movers| adults_in(movers, sex)));
        let totals = BySex::from_fn(|sex| adults_in(sources[sex], sex));
        let adult_share = |sex, group| if group < first_adult { 0.0 } else { sources[sex][sex][group] / totals[sex] };
        Self { overall: overall.scaled(1.0 / overall.total()), adults: BySexAge::from_fn(grid, adult_share) }
    }

    pub fn of(&self, movers: f64) -> BySexAge {
        self.overall.scaled(movers)
    }

    pub fn of_adults(&self, movers: BySex<f64>) -> BySexAge {
        BySexAge::from_fn(self.adults.grid(), |sex, group| movers[sex] * self.adults[sex][group])
    }

    /// The surplus of one sex is adults.
    pub fn of_sexes(&self, movers: BySex<f64>) -> BySexAge {
        let mut all = self.of(in_families(movers));
        all.add(&self.of_adults(BySex::from_fn(|sex| movers[sex] - all.total_of(sex))));
        all
    }
}

#[derive(Debug, Clone, Default)]
pub(crate) struct InAndOut<T> {
    pub arrivals: T,
    pub departures: T,
}

impl InAndOut<ByCohort> {
    /// Some moves `each_way`, and the `net` moves on top.
    pub fn around(net: &ByCohort, each_way: &ByCohort<impl Values>) -> Self {
        Self { arrivals: each_way.plus(&net.gains()), departures: each_way.plus(&net.losses()) }
    }
}

impl InAndOut<NetMigration> {
    /// The cohorts that gain arrive, and those that lose depart.
    pub fn of_net(net: &NetMigration) -> Self {
        let arrivals = ByCohort::of(net).map(|net| f64::from(net > 0.0)).applied_to(net);
        Self { departures: arrivals.less(net), arrivals }
    }
}
