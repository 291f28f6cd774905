use std::sync::Arc;

use super::ground::Ground;
use super::scope::Scope;
use crate::error::Result;
use crate::model::area::{AreaId, PerArea};
use crate::model::estimate::Rates;
use crate::model::scenario::{Assumption, ByArea};

/// The rates of an area of a scope in a step, which is counted from 0.
pub type RatePath<'a, R> = Box<dyn Fn(AreaId, usize) -> R + Send + Sync + 'a>;

/// One component's rates in all projected areas, whichever model each of them has.
pub struct Plan<'a, R> {
    paths: Vec<RatePath<'a, R>>,
    path_of: PerArea<usize>,
    base_rates: PerArea<&'a Rates>,
}

impl<'a, R> Plan<'a, R> {
    pub fn new<M>(
        ground: Ground<'a>,
        assumptions: &'a ByArea<Assumption<M>>,
        mut prepare: impl FnMut(&'a M, Scope<'a>) -> Result<RatePath<'a, R>>,
    ) -> Result<Self> {
        let mut plan = Self {
            paths: Vec::new(),
            path_of: PerArea::new(ground.areas(), |_| 0),
            base_rates: PerArea::new(ground.areas(), |id| &ground.base.areas[id].observed),
        };
        for (scope, model) in Scope::all(ground, assumptions) {
            for &id in &scope.areas {
                plan.path_of[id] = plan.paths.len();
                plan.base_rates[id] = scope.base_rates(id);
            }
            plan.paths.push(prepare(model, scope)?);
        }
        Ok(plan)
    }

    /// With a change to what its models give.
    pub fn then(self, change: impl Fn(R, AreaId, usize) -> R + Send + Sync + 'a) -> Self
    where
        R: 'a,
    {
        let change = Arc::new(change);
        let changed = |path: RatePath<'a, R>| -> RatePath<'a, R> {
            let change = change.clone();
            Box::new(move |id, step| change(path(id, step), id, step))
        };
        Self { paths: self.paths.into_iter().map(changed).collect(), ..self }
    }

    /// Those that the area's model starts from.
    pub fn base_rates(&self, id: AreaId) -> &'a Rates {
        self.base_rates[id]
    }

    pub fn rates(&self, id: AreaId, step: usize) -> R {
        self.paths[self.path_of[id]](id, step)
    }
}
