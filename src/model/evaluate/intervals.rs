//! Every area's intervals at one date.

use rayon::prelude::*;

use super::band::{Band, BandSizes, ByBand};
use super::calibration::Calibration;
use super::error_rule::ErrorRule;
use super::level::{ByLevel, Interval};
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::grid::{BySexAge, Sex, Year};
use crate::model::numeric::ratio;

pub struct Intervals {
    rules: ByBand<ErrorRule>,
    sizes: BandSizes,
    /// By band.
    deviations: Vec<PerArea<f64>>,
    of_bands: PerArea<ByBand<ByLevel<Interval>>>,
}

/// A sum of people, each counted at a rate, such as pupils.
#[derive(Debug, Clone, Copy, Default)]
pub struct WeightedSum {
    /// By the widest band in which all have at least that rate.
    by_band: ByBand<f64>,
    /// The same with each rate squared.
    squares: ByBand<f64>,
}

impl WeightedSum {
    /// A rate that is the same throughout a band thus has just that band's interval.
    pub fn new(people: &BySexAge, rates: &BySexAge) -> Self {
        let grid = people.grid();
        let mut sum = Self::default();
        let mut left = rates.clone();
        for band in Band::EACH {
            let Some(groups) = band.ages().map(|ages| grid.groups_in(ages)) else { continue };
            let cells = || Sex::BOTH.into_iter().flat_map(|sex| groups.clone().map(move |group| (sex, group)));
            let common = cells().map(|(sex, group)| left[sex][group]).fold(f64::INFINITY, f64::min);
            for (sex, group) in cells() {
                left[sex][group] -= common;
                sum.add_people(band, people[sex][group], common);
            }
        }
        for (group, ages) in grid.ranges().enumerate() {
            for sex in Sex::BOTH {
                sum.add_people(Band::narrowest_with(ages), people[sex][group], left[sex][group]);
            }
        }
        sum
    }

    fn add_people(&mut self, band: Band, people: f64, rate: f64) {
        self.by_band[band as usize] += people * rate;
        self.squares[band as usize] += people * rate * rate;
    }

    pub fn add_scaled(&mut self, other: &Self, share: f64) {
        for band in 0..Band::EACH.len() {
            self.by_band[band] += share * other.by_band[band];
            self.squares[band] += share * other.squares[band];
        }
    }

    pub fn total(&self) -> f64 {
        self.by_band.iter().sum()
    }
}

impl Intervals {
    /// For the `sizes` projected `horizon` years on.
    pub fn new(areas: &Hierarchy, sizes: BandSizes, calibration: &Calibration, horizon: Year) -> Self {
        let deviations: Vec<_> =
            Band::EACH.par_iter().map(|&band| calibration.deviations(areas, &sizes, horizon, band)).collect();
        let mut of_bands = PerArea::of_reported(areas, |id| {
            Band::EACH.map(|band| Interval::around(sizes.of(id, band), deviations[band as usize][id]))
        });
        for id in areas.reported() {
            let lies_in = |&parent: &AreaId| areas[id].members.iter().all(|member| areas.holds(parent, member.id));
            let parent = areas[id].parent.filter(|_| horizon > 0 || !areas[id].partial).filter(lies_in);
            for band in Band::EACH {
                let in_parent = parent.map(|parent| of_bands[parent][band as usize]);
                let in_area = band.whole().map(|whole| of_bands[id][whole as usize]);
                for whole in in_parent.into_iter().chain(in_area) {
                    Interval::keep_under(&mut of_bands[id][band as usize], whole);
                }
            }
        }
        Self { rules: Band::EACH.map(|band| ErrorRule::new(band, horizon)), sizes, deviations, of_bands }
    }

    pub fn size(&self, id: AreaId, band: Band) -> f64 {
        self.sizes.of(id, band)
    }

    pub fn of_band(&self, id: AreaId, band: Band) -> ByLevel<Interval> {
        self.of_bands[id][band as usize]
    }

    /// With the rates taken as certain. The errors of the bands are taken to go together, which errs on the wide side.
    pub fn of_sum(&self, id: AreaId, sum: &WeightedSum) -> ByLevel<Interval> {
        let mut weighted = 0.0;
        for band in Band::EACH {
            let index = band as usize;
            // One year of age is fewer people than its band, and so more a matter of chance.
            let Some(people) = ratio(sum.by_band[index].powi(2), sum.squares[index]) else { continue };
            let rule = &self.rules[index];
            let more_chance = (rule.chance_among(people) - rule.chance_among(self.size(id, band))).max(0.0);
            weighted += sum.by_band[index] * (self.deviations[index][id].powi(2) + more_chance).sqrt();
        }
        Interval::around(sum.total(), ratio(weighted, sum.total()).unwrap_or(0.0))
    }
}
