use std::collections::BTreeMap;

use super::ground::Ground;
use crate::model::area::AreaId;
use crate::model::estimate::Rates;
use crate::model::evidence::Observations;
use crate::model::finding::{Disuse, Finding};
use crate::model::scenario::{Assumption, ByArea, Smoothing};

/// The projected areas that share one assumption.
pub struct Scope<'a> {
    pub ground: Ground<'a>,
    /// The area that the assumption was made for.
    pub declared_for: AreaId,
    pub areas: Vec<AreaId>,
    pub smoothing: Smoothing,
}

impl<'a> Scope<'a> {
    /// Each assumption that holds for any projected area, with its model, in the order of their first areas.
    pub fn all<M>(ground: Ground<'a>, assumptions: &'a ByArea<Assumption<M>>) -> Vec<(Self, &'a M)> {
        let mut scopes = Vec::new();
        let mut positions = BTreeMap::new();
        for id in ground.projected() {
            let declared_for = assumptions.declared_for(ground.areas(), id);
            let position = *positions.entry(declared_for).or_insert(scopes.len());
            if position == scopes.len() {
                let Assumption { model, smoothing, .. } = assumptions.of(ground.areas(), id);
                scopes.push((Self { ground, declared_for, areas: Vec::new(), smoothing: *smoothing }, model));
            }
            scopes[position].0.areas.push(id);
        }
        scopes
    }

    pub fn holds(&self, id: AreaId) -> bool {
        self.areas.binary_search(&id).is_ok()
    }

    /// The rows of a scenario's table that are for areas which do not use them.
    pub fn unused_rows(&self, table: &Observations, is_used: impl Fn(AreaId) -> bool) -> Option<Finding> {
        let unused = self.ground.areas().ids().filter(|&id| !is_used(id)).flat_map(|id| table.of(id));
        Finding::unused_rows(unused.map(|it| &it.breakdown.location), Disuse::OtherArea)
    }

    /// Of any area, in the scope or not.
    pub fn base_rates(&self, id: AreaId) -> &'a Rates {
        self.ground.base.areas[id].rates(self.smoothing)
    }

    /// Δ of the method.
    pub fn elapsed_in(&self, step: usize) -> f64 {
        self.ground.timeline().elapsed_in(step)
    }

    /// From the years that have [elapsed](Self::elapsed_in) in each step.
    pub fn each_step<T>(&self, value: impl Fn(f64) -> T) -> Vec<T> {
        (0..self.ground.timeline().steps().count()).map(|step| value(self.elapsed_in(step))).collect()
    }
}
