//! Fertility that takes on a reference area's age pattern, and then its level.

use super::rates::FertilityRates;
use super::standard;
use crate::model::area::AreaId;
use crate::model::grid::{Timeline, Year};

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Converge {
    /// By default the top of the area's own hierarchy.
    pub reference: Option<AreaId>,
    /// By default the reference area's base TFR.
    pub target_tfr: Option<f64>,
    /// The step that ends in this year is the first at the target. By default the last step.
    pub target_year: Option<Year>,
}

impl Converge {
    /// The rates `elapsed` years after the centre of the data window.
    pub fn rates(
        &self,
        own: &FertilityRates,
        reference: &FertilityRates,
        timeline: &Timeline,
        elapsed: f64,
    ) -> FertilityRates {
        let arrival = timeline.elapsed(self.target_year.unwrap_or(timeline.end_year));
        let progress = (elapsed / arrival).min(1.0);
        let target = self.target_tfr.unwrap_or(reference.total());
        // A reference without births has no age pattern to lend.
        let pattern_at = |total: f64| {
            let lent = reference.at_total(total).or_else(|| own.at_total(total));
            lent.unwrap_or_else(|| standard::rates(own.0.grid(), total))
        };
        let half_way = pattern_at((own.total() + target) / 2.0);
        if progress <= 0.5 {
            own.towards(&half_way, 2.0 * progress)
        } else {
            half_way.towards(&pattern_at(target), 2.0 * progress - 1.0)
        }
    }
}
