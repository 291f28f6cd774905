//! Intervals at one date. An area's depend only on those above it, so each is worked out when it is asked for.

use super::band::{Band, ByBand};
use super::calibration::Calibration;
use super::catchment_errors;
use super::error_rule::ErrorRule;
use super::level::{ByLevel, Interval};
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::grid::{BySexAge, Sex, Year};
use crate::model::numeric::ratio;
use crate::model::projection::State;

#[derive(Debug)]
pub struct Intervals {
    horizon: Year,
    rules: ByBand<ErrorRule>,
    /// By class of areas.
    factors: Vec<ByBand<f64>>,
    /// Of the areas that others depend on.
    kept: PerArea<Option<Box<AreaIntervals>>>,
}

#[derive(Debug)]
pub struct AreaIntervals {
    sizes: ByBand<f64>,
    /// Of the logarithm of a band's size, without the doubt about the base.
    variances_since_base: ByBand<f64>,
    /// Of that logarithm, with it.
    deviations: ByBand<f64>,
    of_bands: ByBand<ByLevel<Interval>>,
}

impl AreaIntervals {
    pub fn size(&self, band: Band) -> f64 {
        self.sizes[band as usize]
    }

    pub fn of_band(&self, band: Band) -> ByLevel<Interval> {
        self.of_bands[band as usize]
    }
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
    /// For the `state` of each area, projected `horizon` years on.
    pub fn new<'a>(
        areas: &Hierarchy,
        calibration: &Calibration,
        horizon: Year,
        state: impl Fn(AreaId) -> &'a State,
    ) -> Self {
        let mut intervals = Self {
            horizon,
            rules: Band::EACH.map(|band| ErrorRule::new(band, horizon)),
            factors: calibration.factors_at(horizon),
            kept: PerArea::new(areas, |_| None),
        };
        let has_catchments = areas.catchments().next().is_some();
        for id in areas.ids() {
            if has_catchments || !areas[id].is_leaf() || !areas[id].partial_children.is_empty() {
                intervals.kept[id] = Some(intervals.of(areas, calibration, id, state(id)).into());
            }
        }
        intervals
    }

    /// Of an area or a catchment, in the same projection.
    pub fn of(&self, areas: &Hierarchy, calibration: &Calibration, id: AreaId, state: &State) -> AreaIntervals {
        let area = &areas[id];
        let sizes = Band::EACH.map(|band| band.size_in(state));
        let parent = area.parent.and_then(|parent| self.kept[parent].as_deref());
        let mut variances_since_base = ByBand::default();
        let deviations = if area.is_catchment() {
            Band::EACH.map(|band| self.deviation_of_catchment(areas, id, band, sizes[band as usize]))
        } else {
            variances_since_base = self.variances_since_base(&sizes, parent, &self.factors[calibration.class_of[id]]);
            let at_base = |band| calibration.borrowed_ages.deviation(id, band).powi(2);
            Band::EACH.map(|band| (variances_since_base[band as usize] + at_base(band)).sqrt())
        };
        let lies_in = |whole: AreaId| area.members.iter().all(|member| areas.holds(whole, member.id));
        let holder = parent.filter(|_| (self.horizon > 0 || !area.partial) && area.parent.is_some_and(lies_in));
        let mut of_bands = ByBand::<ByLevel<Interval>>::default();
        for (index, band) in Band::EACH.into_iter().enumerate() {
            let mut intervals = Interval::around(sizes[index], deviations[index]);
            if let Some(holder) = holder {
                Interval::keep_under(&mut intervals, holder.of_bands[index]);
            }
            if let Some(whole) = band.whole() {
                Interval::keep_under(&mut intervals, of_bands[whole as usize]);
            }
            of_bands[index] = intervals;
        }
        AreaIntervals { sizes, variances_since_base, deviations, of_bands }
    }

    /// An area's error is its parent's plus one of its own.
    fn variances_since_base(
        &self,
        sizes: &ByBand<f64>,
        parent: Option<&AreaIntervals>,
        factors: &ByBand<f64>,
    ) -> ByBand<f64> {
        let share = parent.map(|parent| ratio(sizes[Band::All as usize], parent.size(Band::All)).unwrap_or(0.0));
        std::array::from_fn(|band| {
            let own = self.rules[band].own_variance(sizes[band], share) * factors[band].powi(2);
            own + parent.map_or(0.0, |parent| parent.variances_since_base[band])
        })
    }

    fn deviation_of_catchment(&self, areas: &Hierarchy, catchment: AreaId, band: Band, own_size: f64) -> f64 {
        let deviation_of = |id: AreaId| self.kept[id].as_ref().map_or(0.0, |area| area.deviations[band as usize]);
        let size_of_area = |id: AreaId| self.kept[id].as_ref().map_or(0.0, |area| area.size(band));
        let size = |id: AreaId| if id == catchment { own_size } else { size_of_area(id) };
        catchment_errors::deviation(areas, catchment, deviation_of, size, &self.rules[band as usize])
    }

    /// With the rates taken as certain. The errors of the bands are taken to go together, which errs on the wide side.
    pub fn of_sum(&self, area: &AreaIntervals, sum: &WeightedSum) -> ByLevel<Interval> {
        let mut weighted = 0.0;
        for band in Band::EACH {
            let index = band as usize;
            // One year of age is fewer people than its band, and so more a matter of chance.
            let Some(people) = ratio(sum.by_band[index].powi(2), sum.squares[index]) else { continue };
            let rule = &self.rules[index];
            let more_chance = (rule.chance_among(people) - rule.chance_among(area.size(band))).max(0.0);
            weighted += sum.by_band[index] * (area.deviations[index].powi(2) + more_chance).sqrt();
        }
        Interval::around(sum.total(), ratio(weighted, sum.total()).unwrap_or(0.0))
    }
}
