//! An area's growth, drawn toward that of its peers as far as chance blurs its own (empirical Bayes).
//!
//! Its peers are the other parts of its parent, with an allowance for size, and the areas around it.

use std::collections::BTreeMap;

use super::area_base::AreaBase;
use super::growth::MOST_GROWTH;
use super::own_growth::OwnGrowth;
use crate::model::area::{AreaId, Hierarchy, Neighbours, PerArea};
use crate::model::numeric::{Moments, WeightedPoint, ratio};

/// True yearly growth differs among peers by at least this, and by this much where too few show it.
const LEAST_SPREAD: f64 = 0.002;
const USUAL_SPREAD: f64 = 0.006;
const FEWEST_PEERS: usize = 5;
/// The spread on a whole level counts for this many areas in each parent. Alone, one district's villages would all come out
/// alike and the next one's not.
const LEVEL_WEIGHT: f64 = 50.0;
/// How much yearly growth may be expected to differ, before any evidence, between sizes a factor of e apart.
const USUAL_SIZE_EFFECT: f64 = 0.002;
/// Beside the neighbours, the parent counts for this many of them.
const PARENT_WEIGHT: f64 = 2.0;

pub struct Peers<'a> {
    pub areas: &'a Hierarchy,
    pub bases: &'a PerArea<AreaBase>,
    pub own: &'a PerArea<OwnGrowth>,
    pub neighbours: Option<&'a Neighbours>,
}

/// Squared distances from the peers, less what chance explains.
#[derive(Clone, Copy, Default)]
struct Scatter {
    areas: f64,
    weight: f64,
    weighted_excess: f64,
}

impl Scatter {
    fn add(&mut self, other: Self) {
        self.areas += other.areas;
        self.weight += other.weight;
        self.weighted_excess += other.weighted_excess;
    }

    fn variance(self) -> Option<f64> {
        ratio(self.weighted_excess, self.weight)
    }
}

impl Peers<'_> {
    /// Each area's yearly growth less its nation's.
    pub fn shrunk(&self) -> PerArea<f64> {
        let leads = self.leads();
        let spreads = self.spreads(&leads);
        PerArea::top_down(self.areas, |id, done: &PerArea<f64>| {
            let Some(parent) = self.areas[id].parent else { return 0.0 };
            let OwnGrowth { yearly, chance } = self.own[id];
            let expected = done[parent] + leads[id];
            let shrunk = expected + (yearly - expected) * spreads[parent] / (spreads[parent] + chance);
            MOST_GROWTH * (shrunk / MOST_GROWTH).tanh()
        })
    }

    /// How much an area's record says about others: 1 if chance has no part in it.
    fn weight(&self, id: AreaId) -> f64 {
        let is_inhabited = self.bases[id].population.total() > 0.0;
        f64::from(is_inhabited) / (1.0 + self.own[id].chance / USUAL_SPREAD.powi(2))
    }

    fn log_size(&self, id: AreaId) -> f64 {
        self.bases[id].population.total().max(1.0).ln()
    }

    /// By how much each leaf's peers outgrew its parent. A city's growth is its district's, but seldom that of the villages.
    fn leads(&self) -> PerArea<f64> {
        let areas = self.areas;
        let by_size = PerArea::new(areas, |parent| self.growth_by_size(parent));
        let slope = |root: AreaId| (root, size_effect(areas.counted_in(root).filter_map(|id| by_size[id])));
        let slopes: BTreeMap<AreaId, f64> = areas.roots().map(slope).collect();
        let weights_of_records = PerArea::in_parallel(areas, |id| self.weight(id));
        let log_sizes = PerArea::in_parallel(areas, |id| self.log_size(id));
        PerArea::in_parallel(areas, |id| {
            let Some(parent) = areas[id].parent.filter(|_| areas[id].is_leaf() && areas.is_counted(id)) else {
                return 0.0;
            };
            let slope = slopes[&areas.root_of(id)];
            let at_own_size = |growth: f64, log_size: f64| growth + slope * (log_sizes[id] - log_size);
            let of_parent = self.own[parent].yearly;
            let of_siblings = by_size[parent].map_or(of_parent, |it| at_own_size(it.mean_y, it.mean_x));
            let mut sum = PARENT_WEIGHT * of_siblings;
            let mut weights = PARENT_WEIGHT;
            for neighbour in self.neighbours.iter().flat_map(|all| &all[id]) {
                let weight = neighbour.closeness * weights_of_records[neighbour.id];
                sum += weight * at_own_size(self.own[neighbour.id].yearly, log_sizes[neighbour.id]);
                weights += weight;
            }
            sum / weights - of_parent
        })
    }

    /// Among the leaves that are a parent's own parts, if there are enough.
    fn growth_by_size(&self, parent: AreaId) -> Option<Moments> {
        let leaves = self.areas[parent].parts.iter().filter(|&&id| self.areas[id].is_leaf() && self.weight(id) > 0.0);
        let point =
            |&id: &AreaId| WeightedPoint { x: self.log_size(id), y: self.own[id].yearly, weight: self.weight(id) };
        let points: Vec<WeightedPoint> = leaves.map(point).collect();
        Moments::of(&points).filter(|_| points.len() >= FEWEST_PEERS)
    }

    /// For each parent, the variance of its parts' true growth around that of their peers.
    fn spreads(&self, leads: &PerArea<f64>) -> PerArea<f64> {
        let areas = self.areas;
        let level = |id: AreaId| (areas.root_of(id), areas.lineage(id).count());
        let mut in_parents = PerArea::new(areas, |_| Scatter::default());
        let mut on_levels: BTreeMap<(AreaId, usize), Scatter> = BTreeMap::new();
        // A sole part is its parent, and shows no spread.
        for parent in areas.ids().filter(|&id| areas[id].parts.len() > 1 && areas.is_counted(id)) {
            for &id in &areas[parent].parts {
                let distance = self.own[id].yearly - self.own[parent].yearly - leads[id];
                let weight = self.weight(id);
                let weighted_excess = weight * (distance.powi(2) - self.own[id].chance);
                in_parents[parent].add(Scatter { areas: f64::from(weight > 0.0), weight, weighted_excess });
            }
            on_levels.entry(level(parent)).or_default().add(in_parents[parent]);
        }
        PerArea::new(areas, |parent| {
            let on_level = on_levels.get(&level(parent)).filter(|it| it.areas >= FEWEST_PEERS as f64);
            let Some(of_level) = on_level.and_then(|it| it.variance()) else { return USUAL_SPREAD.powi(2) };
            let own = in_parents[parent];
            let pooled = own.areas * own.variance().unwrap_or(0.0) + LEVEL_WEIGHT * of_level;
            (pooled / (own.areas + LEVEL_WEIGHT)).max(LEAST_SPREAD.powi(2))
        })
    }
}

/// The slope of growth on the logarithm of size, within parents. It stays near zero unless many areas show it.
fn size_effect(parents: impl Iterator<Item = Moments>) -> f64 {
    let mut covariance = 0.0;
    let mut variance = (USUAL_SPREAD / USUAL_SIZE_EFFECT).powi(2);
    for moments in parents {
        covariance += moments.covariance;
        variance += moments.variance;
    }
    covariance / variance
}
