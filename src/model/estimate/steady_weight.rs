//! How far migration over several steps is a steady pattern by age, and not a wave of large cohorts.

use std::ops::RangeInclusive;

use crate::model::grid::Sex;
use crate::model::migration::ByCohort;
use crate::model::numeric::ratio;

/// From what each of the two residuals leaves unexplained after some `steps`. A mix that mends only a little of that is
/// likely chance. Nearby ages overrule the fit to all ages only where they leave hardly any doubt.
pub fn weights_of_steady(even_misfit: &ByCohort, steady_misfit: &ByCohort, steps: usize) -> ByCohort {
    const CAUTION: i32 = 2;
    const CAUTION_NEARBY: i32 = 32;
    let grid = even_misfit.grid();
    let overall = Misfits::among(0..=grid.groups(), even_misfit, steady_misfit).weight(CAUTION);
    ByCohort::from_fn(grid, |_, cohort| {
        let nearby = cohort.saturating_sub(steps)..=(cohort + steps).min(grid.groups());
        let nearby = Misfits::among(nearby, even_misfit, steady_misfit);
        let is_wave = ratio(nearby.even, nearby.steady).map_or(0.0, |left| (1.0 - left).max(0.0).powi(CAUTION_NEARBY));
        (overall * (1.0 - is_wave)).max(nearby.weight(CAUTION_NEARBY))
    })
}

/// Sums of the squares of the two misfits, and of their products.
#[derive(Default)]
struct Misfits {
    even: f64,
    steady: f64,
    in_common: f64,
}

impl Misfits {
    fn among(cohorts: RangeInclusive<usize>, even: &ByCohort, steady: &ByCohort) -> Self {
        let mut sums = Self::default();
        for sex in Sex::BOTH {
            for cohort in cohorts.clone() {
                let (even, steady) = (even.get(sex, cohort), steady.get(sex, cohort));
                sums.even += even * even;
                sums.steady += steady * steady;
                sums.in_common += even * steady;
            }
        }
        sums
    }

    /// The steady residual's weight by least squares, times a power of the share that the mix explains.
    fn weight(&self, caution: i32) -> f64 {
        let apart = self.even - 2.0 * self.in_common + self.steady;
        let best = ratio(self.even - self.in_common, apart).unwrap_or(0.0).clamp(0.0, 1.0);
        let mended = 2.0 * best * (self.even - self.in_common) - best * best * apart;
        best * ratio(mended, self.even).unwrap_or(0.0).powi(caution)
    }
}
