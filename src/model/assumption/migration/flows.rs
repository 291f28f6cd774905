//! `flows`: migrants given outright, by sex, age and year, for an area or for one above it.

use std::collections::{BTreeMap, BTreeSet};

use super::model::{MigrationModel, MigrationPath};
use crate::error::{Location, Result};
use crate::model::area::AreaId;
use crate::model::assumption::ground::Ground;
use crate::model::assumption::scope::Scope;
use crate::model::estimate::{AreaBase, spread};
use crate::model::evidence::{Flow, Observation, Observations};
use crate::model::grid::{AgeGrid, BySexAge, Dated};
use crate::model::migration::{NetMigration, rogers_castro};
use crate::model::numeric::ratio;
use crate::model::scenario::Difference;

/// An empty area has this weight, so that it can still be given migrants.
const TRACE: f64 = 1e-9;

#[derive(Debug)]
pub struct GivenFlows {
    pub table: Observations,
    pub difference: Difference,
    /// Where the scenario sets it.
    pub location: Location,
}

/// An anchor's flows, and the leaves that share them.
struct Pool {
    by_step: Vec<NetMigration>,
    people: f64,
    base_migration: NetMigration,
}

impl MigrationModel for GivenFlows {
    fn prepare<'a>(&'a self, scope: &Scope<'a>) -> Result<MigrationPath<'a>> {
        let mut anchors = BTreeMap::new();
        for &id in &scope.areas {
            anchors
                .insert(id, scope.ground.nearest_with_rows(&self.table, id).map_err(|error| error.at(&self.location))?);
        }
        let mut pools = BTreeMap::new();
        for anchor in anchors.values().copied().collect::<BTreeSet<_>>() {
            pools.insert(anchor, self.pool(scope.ground, anchor)?);
        }
        Ok(Box::new(move |scope, start| {
            let step = start.step();
            let left = self.difference.left_after(scope.elapsed_in(step));
            scope.each_area(|id| pools[&anchors[&id]].share_of(&scope.ground.base.areas[id], step, left))
        }))
    }

    fn has_dated_figures(&self) -> bool {
        true
    }
}

impl GivenFlows {
    fn pool(&self, ground: Ground, anchor: AreaId) -> Result<Pool> {
        let areas = ground.areas();
        let base_migration = NetMigration::none(ground.base.grid);
        let mut pool = Pool { by_step: self.given(ground, anchor)?, people: 0.0, base_migration };
        let mut within = vec![anchor];
        while let Some(id) = within.pop() {
            // What areas within the anchor are given themselves is part of its flows.
            if id != anchor && !self.table.of(id).is_empty() {
                for (whole, part) in pool.by_step.iter_mut().zip(self.given(ground, id)?) {
                    *whole = whole.plus(&part.scaled(-1.0));
                }
            } else if areas[id].is_leaf() {
                pool.people += weight(&ground.base.areas[id]);
                pool.base_migration = pool.base_migration.plus(&ground.base.areas[id].observed.migration);
            } else {
                within.extend(&areas[id].parts);
            }
        }
        Ok(pool)
    }

    /// By step. Each flow is interpolated on its own, since their years may differ.
    fn given(&self, ground: Ground, id: AreaId) -> Result<Vec<NetMigration>> {
        let timeline = ground.timeline();
        let full = AgeGrid::full(timeline.step);
        let propensity = rogers_castro::rates(full);
        let likely_movers = propensity.times(&ground.base.areas[id].exposure.merged(full));
        let per_year =
            |it: &Observation| spread(&it.breakdown, &[&likely_movers, &propensity]).scaled(1.0 / it.period.length());
        let rows = self.table.of(id);
        let path =
            |flow: Flow| Dated::new(rows.iter().filter(|it| it.flow == flow).map(|it| (it.period, per_year(it))));
        let signed_paths = match (path(Flow::Net), path(Flow::In), path(Flow::Out)) {
            (Some(net), None, None) => vec![(net, 1.0)],
            (None, Some(inflow), Some(outflow)) => vec![(inflow, 1.0), (outflow, -1.0)],
            _ => {
                let message = format!("the flows of {} must be `net`, or both `in` and `out`", ground.areas()[id]);
                return Err(rows[0].breakdown.location.error(message));
            }
        };
        let in_step = |period| {
            let mut net = BySexAge::zeros(full);
            for (path, sign) in &signed_paths {
                net.add_scaled(&path.mean_over(period), sign * f64::from(timeline.step));
            }
            NetMigration::from_ages(&net.merged(ground.base.grid))
        };
        Ok(timeline.steps().map(in_step).collect())
    }
}

fn weight(area: &AreaBase) -> f64 {
    area.population.total().max(TRACE)
}

impl Pool {
    /// What is `left` of the area's own base migration, and its share by size of what is then needed to meet the flows.
    fn share_of(&self, area: &AreaBase, step: usize, left: f64) -> NetMigration {
        let needed = self.by_step[step].plus(&self.base_migration.scaled(-left));
        area.observed.migration.scaled(left).plus(&needed.scaled(ratio(weight(area), self.people).unwrap_or(0.0)))
    }
}
