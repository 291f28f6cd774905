//! Migrants given outright, by sex, age and year, for an area or for one above it.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Carried, Ground};
use crate::area::{AreaId, PerArea};
use crate::error::Result;
use crate::estimate::spread;
use crate::grid::{AgeGrid, BySexAge, Dated};
use crate::input::{Flow, Observations};
use crate::migration::{NetMigration, rogers_castro};
use crate::numeric::ratio;

pub type Flows = Carried<Arc<Observations>>;

/// An anchor's flows, and the leaves that share them.
struct Pool {
    by_step: Vec<NetMigration>,
    /// Of the leaves that share it: their people and their base migration.
    people: f64,
    base: NetMigration,
}

pub struct FlowPlan {
    pools: Vec<Pool>,
    pool_of: PerArea<Option<usize>>,
}

impl FlowPlan {
    /// For the leaves that have such a model, each with the area that it was declared for.
    pub fn new<'m>(ground: Ground, model_of: impl Fn(AreaId) -> Option<(AreaId, &'m Flows)>) -> Result<Self> {
        let areas = ground.areas();
        let mut members: BTreeMap<(AreaId, AreaId), (&Flows, Vec<AreaId>)> = BTreeMap::new();
        for leaf in ground.projected() {
            if let Some((declared, model)) = model_of(leaf) {
                members
                    .entry((declared, ground.nearest_with_rows(&model.source, leaf, &model.location)?))
                    .or_insert((model, Vec::new()))
                    .1
                    .push(leaf);
            }
        }
        let mut plan = Self { pools: Vec::new(), pool_of: PerArea::new(areas, |_| None) };
        for (&(_, anchor), (model, leaves)) in &members {
            let mut pool = Pool {
                by_step: given(ground, model, anchor)?,
                people: 0.0,
                base: NetMigration::none(ground.base.grid),
            };
            // What areas within the anchor are given themselves is part of its flows.
            let mut within = areas[anchor].parts.clone();
            while let Some(id) = within.pop() {
                if !model.source.of(id).is_empty() {
                    pool.by_step = pool
                        .by_step
                        .iter()
                        .zip(given(ground, model, id)?)
                        .map(|(whole, part)| whole.plus(&part.scaled(-1.0)))
                        .collect();
                    continue;
                }
                within.extend(&areas[id].parts);
                if areas[id].is_leaf() {
                    pool.add(ground, id);
                }
            }
            if areas[anchor].is_leaf() {
                pool.add(ground, anchor);
            }
            leaves.iter().for_each(|&leaf| plan.pool_of[leaf] = Some(plan.pools.len()));
            plan.pools.push(pool);
        }
        Ok(plan)
    }

    /// What the leaf keeps of its own base migration, and its share by size of what is then needed to meet the anchor's flows.
    pub fn migrants(&self, ground: Ground, model: &Flows, leaf: AreaId, step: usize) -> NetMigration {
        let (own, kept) = (&ground.base.areas[leaf], model.kept(ground.timeline.elapsed_in(step)));
        let Some(pool) = self.pool_of[leaf].map(|pool| &self.pools[pool]) else {
            return NetMigration::none(ground.base.grid);
        };
        let share = ratio(weight(ground, leaf), pool.people).unwrap_or(0.0);
        own.observed.migration.scaled(kept).plus(&pool.by_step[step].plus(&pool.base.scaled(-kept)).scaled(share))
    }
}

/// Never quite zero, so that an empty area can still be given migrants.
fn weight(ground: Ground, leaf: AreaId) -> f64 {
    ground.base.areas[leaf].population.total().max(1e-9)
}

impl Pool {
    fn add(&mut self, ground: Ground, leaf: AreaId) {
        self.people += weight(ground, leaf);
        self.base = self.base.plus(&ground.base.areas[leaf].observed.migration);
    }
}

/// Each flow is interpolated on its own, since their years may differ.
fn given(ground: Ground, model: &Flows, id: AreaId) -> Result<Vec<NetMigration>> {
    let full = AgeGrid::full(ground.timeline.step);
    let propensity = rogers_castro::rates(full);
    let movers = propensity.times(&ground.base.areas[id].exposure.merged(full));
    let path = |flow: Flow| {
        let rows = model.source.of(id).iter().filter(|it| it.flow == flow);
        Dated::new(
            rows.map(|it| (it.period, spread(&it.breakdown, &[&movers, &propensity]).scaled(1.0 / it.period.length()))),
        )
    };
    let signed = match (path(Flow::Net), path(Flow::In), path(Flow::Out)) {
        (Some(net), None, None) => vec![(net, 1.0)],
        (None, Some(inflow), Some(outflow)) => vec![(inflow, 1.0), (outflow, -1.0)],
        _ => {
            return Err(model.source.of(id)[0]
                .breakdown
                .location
                .error(format!("the flows of {} must be `net`, or both `in` and `out`", ground.areas()[id])));
        }
    };
    let in_step = |period| {
        let mut net = BySexAge::zeros(full);
        signed
            .iter()
            .for_each(|(path, sign)| net.add_scaled(&path.mean_over(period), sign * f64::from(ground.timeline.step)));
        NetMigration::from_ages(&net.merged(ground.base.grid))
    };
    Ok(ground.timeline.steps().map(in_step).collect())
}
