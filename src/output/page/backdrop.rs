//! What every scenario is shown against: the observed past, and the recommended projection with its intervals.

use crate::error::Result;
use crate::model::area::AreaId;
use crate::model::indicator::{Indicator, Meaning, Past, PastFormula, Values};
use crate::parallel;
use crate::results::Results;

/// It does not change with the scenarios.
pub struct Backdrop {
    pub(super) past: Past,
    /// With the position of each one's indicator.
    pub(super) past_formulas: Vec<(usize, PastFormula)>,
    /// The positions of the counts that have intervals, and of their ends.
    pub(super) shaded: Vec<usize>,
    /// Of those.
    pub(super) recommended: Values,
    /// Where the ends of the population's 80% interval are among them.
    likely: [usize; 2],
}

impl Backdrop {
    pub fn new(results: &Results) -> Result<Self> {
        let (all, inputs) = (&results.table.indicators, results.project.inputs());
        let is_shaded = |indicator: &Indicator| {
            let is_its_bound =
                |other: &Indicator| matches!(&other.meaning, Meaning::Bound { of, .. } if of.key == indicator.key);
            matches!(indicator.meaning, Meaning::Bound { .. }) || all.iter().any(is_its_bound)
        };
        let shaded: Vec<usize> = (0..all.len()).filter(|&position| is_shaded(&all[position])).collect();
        let among_shaded = |key| results.table.position(key).map(|it| shaded.partition_point(|&other| other < it));
        let likely = [among_shaded("population_lower_80")?, among_shaded("population_upper_80")?];
        let (recommended, past) =
            parallel::join(|| results.with_recommended(|figures| figures.values_of(&shaded)), || Past::new(inputs));
        let formula = |(position, indicator)| Some((position, PastFormula::new(indicator, inputs)?));
        let past_formulas = all.iter().enumerate().filter_map(formula).collect();
        Ok(Self { past, past_formulas, recommended: recommended?, shaded, likely })
    }

    /// The ends of the 80% interval of the population.
    pub(super) fn likely(&self, id: AreaId, date: usize) -> [f64; 2] {
        self.likely.map(|end| self.recommended.series(id, end)[date])
    }
}
