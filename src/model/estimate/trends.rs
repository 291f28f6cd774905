//! What the whole history says beyond the data window. The recommended models lean on it.

use super::area_base::AreaBase;
use super::inputs::EstimateInputs;
use super::national::National;
use super::peers::Peers;
use super::vital::Vital;
use super::{earlier_ages, growth, own_growth};
use crate::model::area::{AreaId, PerArea};
use crate::model::migration::ByCohort;

#[derive(Debug, Clone)]
pub struct Trends {
    pub national: PerArea<Option<National>>,
    /// Each area's yearly growth less its nation's, shrunk toward that of its peers.
    pub departure: PerArea<f64>,
    /// What the years before the window add to each leaf's net migrants.
    pub earlier_ages: PerArea<Option<ByCohort>>,
}

impl Trends {
    pub(super) fn new(inputs: &EstimateInputs, bases: &PerArea<AreaBase>, births: &PerArea<Vital>) -> Self {
        let areas = inputs.areas;
        let stretches = growth::stretches(inputs);
        let own = own_growth::estimate(inputs, bases, &stretches);
        let national = |id: AreaId| {
            areas[id].parent.is_none().then(|| National::new(inputs, id, &bases[id], &births[id], &stretches[id]))
        };
        Self {
            national: PerArea::new(areas, national),
            departure: Peers { areas, bases, own: &own, neighbours: inputs.neighbours }.shrunk(),
            earlier_ages: PerArea::in_parallel(areas, |id| earlier_ages::shift(inputs, id, &bases[id])),
        }
    }
}
