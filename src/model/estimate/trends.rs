//! What the whole history says beyond the data window. The recommended models lean on it.

use super::area_base::AreaBase;
use super::inputs::EstimateInputs;
use super::national::National;
use super::peers::Peers;
use super::vital::Vital;
use super::{ages_by_stocks, growth, own_growth};
use crate::model::area::{AreaId, PerArea};
use crate::model::migration::ByCohort;

#[derive(Debug, Clone)]
pub struct Trends {
    pub national: PerArea<Option<National>>,
    /// Each area's yearly growth less its nation's, shrunk toward that of its peers.
    pub departure: PerArea<f64>,
    /// What its past populations add to each leaf's net migrants.
    pub ages_by_stocks: PerArea<Option<ByCohort>>,
}

impl Trends {
    pub(super) fn new(inputs: &EstimateInputs, bases: &PerArea<AreaBase>, births: &PerArea<Vital>) -> Self {
        let areas = inputs.areas;
        let stretches = growth::stretches(inputs);
        let own = own_growth::estimate(inputs, bases, &stretches);
        let national =
            |id: AreaId| areas.is_root(id).then(|| National::new(inputs, id, bases, &births[id], &stretches[id]));
        Self {
            national: PerArea::new(areas, national),
            departure: Peers { areas, bases, own: &own, neighbours: inputs.neighbours }.shrunk(),
            ages_by_stocks: PerArea::in_parallel(areas, |id| ages_by_stocks::shift(inputs, id, &bases[id])),
        }
    }
}
