//! A model that is set or fitted for one area, the anchor, and carried down to the areas in it.

use std::collections::BTreeMap;

use super::Ground;
use crate::area::{AreaId, PerArea};
use crate::error::{Location, Result};
use crate::grid::{BySexAge, Period};
use crate::numeric::{left_after, ratio};
use crate::project::{ByArea, Model};

#[derive(Debug, Clone)]
pub struct Carried<S> {
    pub source: S,
    /// The anchor, if the scenario names it.
    pub on: Option<AreaId>,
    /// Of each area's difference from the anchor; none if it is kept.
    pub difference_half_life: Option<f64>,
    pub location: Location,
}

impl<S> Carried<S> {
    /// The part of its base difference that an area still has.
    pub fn kept(&self, elapsed: f64) -> f64 {
        self.difference_half_life.map_or(1.0, |half_life| left_after(elapsed, half_life))
    }

    /// The anchor's rates, times what is kept of the area's ratio to them. Where the anchor had none, the overall ratio stands in.
    pub fn carry(&self, anchor_now: &BySexAge, anchor_base: &BySexAge, own_base: &BySexAge, elapsed: f64) -> BySexAge {
        let (kept, overall) = (self.kept(elapsed), ratio(own_base.total(), anchor_base.total()).unwrap_or(1.0));
        anchor_now.times(
            &own_base.zip_with(anchor_base, |own, anchor| 1.0 + (ratio(own, anchor).unwrap_or(overall) - 1.0) * kept),
        )
    }
}

/// A kind of [`Carried`] model.
pub trait Anchored {
    /// Where the scenario does not name the anchor. `declared` is the area that the assumption was made for.
    fn anchor(&self, ground: Ground, leaf: AreaId, declared: AreaId, place: &Location) -> Result<AreaId>;

    /// The anchor's rates in each of the periods.
    fn path(
        &self,
        ground: Ground,
        anchor: AreaId,
        periods: &[Period],
        warnings: &mut Vec<crate::Warning>,
    ) -> Result<Vec<BySexAge>>;
}

/// Each leaf's anchor and its rates by step. An anchor's path is worked out once.
pub struct Paths {
    anchors: PerArea<Option<(AreaId, usize)>>,
    paths: Vec<Vec<BySexAge>>,
}

impl Paths {
    pub fn new<M: Model, S: Anchored>(
        ground: Ground,
        assumptions: &ByArea<M>,
        carried: impl Fn(&M) -> Option<&Carried<S>>,
        warnings: &mut Vec<crate::Warning>,
    ) -> Result<Self> {
        let (areas, periods) = (ground.areas(), ground.timeline.steps().collect::<Vec<_>>());
        let (mut anchors, mut paths, mut known) = (PerArea::new(areas, |_| None), Vec::new(), BTreeMap::new());
        for leaf in ground.projected() {
            let (declared, assumption) = assumptions.declared_for(areas, leaf);
            let Some(model) = carried(&assumption.model) else { continue };
            let anchor = model.on.map_or_else(|| model.source.anchor(ground, leaf, declared, &model.location), Ok)?;
            let index = *known.entry((declared, anchor)).or_insert(paths.len());
            if index == paths.len() {
                paths.push(
                    model.source.path(ground, anchor, &periods, warnings).map_err(|error| error.at(&model.location))?,
                );
            }
            anchors[leaf] = Some((anchor, index));
        }
        Ok(Self { anchors, paths })
    }

    pub fn of(&self, leaf: AreaId, step: usize) -> Option<(AreaId, &BySexAge)> {
        self.anchors[leaf].map(|(anchor, index)| (anchor, &self.paths[index][step]))
    }
}
