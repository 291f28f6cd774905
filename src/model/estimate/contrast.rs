//! How a group's rates differ from those of the whole population.

use crate::model::area::PerArea;
use crate::model::grid::BySexAge;
use crate::model::scenario::Smoothing;

#[derive(Debug, Clone)]
pub struct Contrast {
    pub factors: BySexAge,
    /// The group's own rates, at ages where the whole had none to multiply.
    pub extra: BySexAge,
}

impl Contrast {
    pub fn applied_to(&self, whole: &BySexAge) -> BySexAge {
        let mut rates = whole.times(&self.factors);
        rates.add(&self.extra);
        rates
    }
}

/// None in the areas where the group has just the whole's rates.
#[derive(Debug, Clone)]
pub struct Contrasts {
    pub observed: PerArea<Option<Contrast>>,
    pub smoothed: PerArea<Option<Contrast>>,
}

impl Contrasts {
    pub fn of(&self, smoothing: Smoothing) -> &PerArea<Option<Contrast>> {
        match smoothing {
            Smoothing::AsObserved => &self.observed,
            Smoothing::TowardParent => &self.smoothed,
        }
    }
}
