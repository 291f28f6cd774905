//! A scenario's plans, checked, with the areas that they are for.

use std::collections::BTreeMap;

use super::market::Yardstick;
use super::plan::LedPlan;
use super::targets::Targets;
use crate::error::Result;
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::assumption::scope::Scope;
use crate::model::finding::{Assumed, Attempt, Finding};
use crate::model::grid::{BySexAge, Year};
use crate::model::scenario::{Development, Origin};

/// An area that has rows in a plan.
pub struct Site<'a> {
    pub id: AreaId,
    pub plan: &'a LedPlan,
    pub yardstick: Yardstick<'a>,
    pub targets: Targets,
    /// Those of its leaves that have this model.
    pub leaves: Vec<AreaId>,
    /// The cities in it that have this model.
    pub cities: Vec<AreaId>,
    /// The area whose total is held.
    pub held_in: Option<AreaId>,
}

#[derive(Default)]
pub struct PreparedPlans<'a> {
    /// From the bottom up, cities first.
    pub(super) sites: Vec<Site<'a>>,
}

impl<'a> PreparedPlans<'a> {
    pub fn is_empty(&self) -> bool {
        self.sites.is_empty()
    }

    pub fn add(&mut self, plan: &'a LedPlan, scope: &Scope<'a>, findings: &mut Vec<Finding>) -> Result<()> {
        let ground = scope.ground;
        let areas = ground.areas();
        let Some(yardstick) = plan.market.yardstick(ground.inputs, ground.base) else {
            let help = "name `dwellings` or `households` for housing, and `jobs` or `activity` for jobs.";
            return Err(plan
                .location
                .error("a plan needs to know how things stand, from tables under [data]")
                .with_help(help));
        };
        let known = self.sites.len();
        for id in areas.ids().filter(|&id| !plan.table.of(id).is_empty() && areas.holds(scope.declared_for, id)) {
            let leaves: Vec<AreaId> = areas.leaves_in(id).into_iter().filter(|&leaf| scope.holds(leaf)).collect();
            if leaves.is_empty() {
                continue;
            }
            let Some(targets) = Targets::new(plan, yardstick, ground, id)? else { continue };
            let held_in = plan.holds_parent.then(|| area_around(areas, id, plan)).transpose()?;
            let cities = cities_in(areas, id).into_iter().filter(|&city| scope.holds(city)).collect();
            self.sites.push(Site { id, plan, yardstick, targets, leaves, cities, held_in });
        }
        let own = &self.sites[known..];
        findings.extend(scope.unused_rows(&plan.table, |id| own.binary_search_by_key(&id, |site| site.id).is_ok()));
        self.sites.sort_by_key(|site| (areas.is_counted(site.id), std::cmp::Reverse(site.id)));
        Ok(())
    }

    /// The places that were `wanted`, beside those that are filled once constraints and districts have had their say.
    pub fn attempts(
        &self,
        areas: &Hierarchy,
        wanted: &BTreeMap<AreaId, f64>,
        date: Year,
        people: &PerArea<Option<BySexAge>>,
    ) -> Vec<(AreaId, Attempt)> {
        let attempt = |site: &Site| {
            let places = |leaf: AreaId| site.yardstick.places(leaf, people[leaf].as_ref()?, date);
            Some((
                site.id,
                Attempt::new(*wanted.get(&site.id)?, areas.leaves_in(site.id).into_iter().filter_map(places).sum()),
            ))
        };
        self.sites.iter().filter_map(attempt).collect()
    }

    /// Says where the trend takes over again.
    pub fn early_ends(&self, ground: Ground, scenario: &str) -> Vec<Finding> {
        let mut by_year: BTreeMap<Year, Vec<AreaId>> = BTreeMap::new();
        for site in self.sites.iter().rev().filter(|site| site.targets.until < ground.timeline().end_year) {
            by_year.entry(site.targets.until).or_default().push(site.id);
        }
        let finding = |(year, ids)| {
            Finding::assumed(Assumed::TrendAfterPlan { scenario: scenario.into(), year }, ground.areas(), ids)
        };
        by_year.into_iter().filter_map(finding).collect()
    }

    /// A plan has the last word on its area, and would silently undo a development there.
    pub fn check_beside(&self, development: &Development, ground: Ground) -> Result<()> {
        let areas = ground.areas();
        let overlaps = |id: AreaId| areas.holds(id, development.area) || areas.holds(development.area, id);
        for site in &self.sites {
            let mut steps = ground.timeline().steps().filter(|period| period.first < site.targets.until);
            let shares_a_step = steps.any(|period| period.shared_years(development.years) > 0);
            let raises_held_total = development.origin == Origin::OutsideProject && site.held_in.is_some_and(overlaps);
            if (shares_a_step && overlaps(site.id)) || raises_held_total {
                let message = format!(
                    "the plan for {} would undo the development in {}",
                    areas[site.id], areas[development.area]
                );
                return Err(site
                    .plan
                    .location
                    .error(message)
                    .with_help("put the development's dwellings into the plan."));
            }
        }
        Ok(())
    }
}

fn area_around(areas: &Hierarchy, id: AreaId, plan: &LedPlan) -> Result<AreaId> {
    let around =
        if areas.is_counted(id) { areas.ancestors(id).find(|&id| areas[id].parts.len() > 1) } else { areas[id].parent };
    around.ok_or_else(|| {
        plan.location.error(format!("there is no other area around {} whose total could be held", areas[id]))
    })
}

/// The leaves of all partial areas in it.
fn cities_in(areas: &Hierarchy, id: AreaId) -> Vec<AreaId> {
    let own = areas[id].partial_children.iter().flat_map(|&city| areas.leaves_in(city));
    own.chain(areas[id].parts.iter().flat_map(|&part| cities_in(areas, part))).collect()
}
