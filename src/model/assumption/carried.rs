//! A model that is set or fitted for one area, the anchor, and carried down to the areas in it.

use std::collections::{BTreeMap, BTreeSet};

use super::scope::Scope;
use crate::error::{Location, Result};
use crate::model::area::{AreaId, PerArea};
use crate::model::estimate::Rates;
use crate::model::evidence::Observations;
use crate::model::finding::Finding;
use crate::model::grid::BySexAge;
use crate::model::numeric::ratio;
use crate::model::scenario::{Difference, Smoothing};

#[derive(Debug, Clone)]
pub struct Carried<S> {
    /// Gives the anchor's rates.
    pub source: S,
    /// The anchor, if the scenario names it.
    pub on: Option<AreaId>,
    pub difference: Difference,
    /// Where the scenario sets it.
    pub location: Location,
}

/// What an anchor's path rests on.
#[derive(Clone, Copy)]
pub enum Anchoring<'a> {
    /// Figures that the scenario sets.
    Set,
    /// A table by year, whose rows say which areas are anchors.
    ByRows(&'a Observations),
    /// The same with a table that is read for one year only.
    BySchedule(&'a Observations),
    /// The anchor's own past, which is never smoothed.
    FittedToHistory,
}

/// The rates by step of each anchor of a scope.
pub struct AnchorPaths {
    /// Outside the scope, each area itself.
    anchors: PerArea<AreaId>,
    paths: BTreeMap<AreaId, Path>,
    /// By step: of an area's ratio to its anchor.
    difference_left: Vec<f64>,
    rates_in: RatesIn,
}

/// Picks the rates that a model is about.
pub type RatesIn = fn(&Rates) -> BySexAge;

struct Path {
    base: BySexAge,
    by_step: Vec<BySexAge>,
}

impl<S> Carried<S> {
    /// Unless the scenario names it, the anchor is the nearest area with rows in a table, or the one that it was set for.
    pub fn anchor_paths(
        &self,
        scope: &Scope,
        anchoring: Anchoring,
        rates_in: RatesIn,
        findings: &mut Vec<Finding>,
        mut path_of: impl FnMut(AreaId, &mut Vec<Finding>) -> Result<Vec<BySexAge>>,
    ) -> Result<AnchorPaths> {
        let anchor_smoothing =
            if let Anchoring::FittedToHistory = anchoring { Smoothing::AsObserved } else { scope.smoothing };
        let mut all = AnchorPaths {
            anchors: PerArea::new(scope.ground.areas(), |id| id),
            paths: BTreeMap::new(),
            difference_left: scope.each_step(|elapsed| self.difference.left_after(elapsed)),
            rates_in,
        };
        for &id in &scope.areas {
            let anchor = match (self.on, anchoring) {
                (Some(anchor), _) => anchor,
                (None, Anchoring::ByRows(table) | Anchoring::BySchedule(table)) => {
                    scope.ground.nearest_with_rows(table, id).map_err(|error| error.at(&self.location))?
                }
                (None, _) => scope.declared_for,
            };
            if let std::collections::btree_map::Entry::Vacant(slot) = all.paths.entry(anchor) {
                slot.insert(Path {
                    base: rates_in(scope.ground.base.areas[anchor].rates(anchor_smoothing)),
                    by_step: path_of(anchor, findings).map_err(|error| error.at(&self.location))?,
                });
            }
            all.anchors[id] = anchor;
        }
        if let Anchoring::ByRows(table) = anchoring {
            findings.extend(scope.ground.rows_outside_horizon(table));
        }
        if let Anchoring::ByRows(table) | Anchoring::BySchedule(table) = anchoring {
            let areas = scope.ground.areas();
            let used: BTreeSet<AreaId> = all
                .paths
                .keys()
                .filter_map(|&anchor| areas.lineage(anchor).find(|&id| !table.of(id).is_empty()))
                .collect();
            findings.extend(scope.unused_rows(table, |id| used.contains(&id)));
        }
        Ok(all)
    }
}

impl AnchorPaths {
    /// The anchor's rates, times what is left of the area's ratio to them. Where the anchor had none, the overall ratio stands in.
    pub fn carry(&self, scope: &Scope, id: AreaId, step: usize) -> BySexAge {
        let (anchor, left) = (&self.paths[&self.anchors[id]], self.difference_left[step]);
        let mut rates = (self.rates_in)(scope.base_rates(id));
        let overall = ratio(rates.total(), anchor.base.total()).unwrap_or(1.0);
        rates.change_with(&anchor.base, |own, anchor| 1.0 + (ratio(own, anchor).unwrap_or(overall) - 1.0) * left);
        rates.change_with(&anchor.by_step[step], |factor, of_anchor| of_anchor * factor);
        rates
    }
}
