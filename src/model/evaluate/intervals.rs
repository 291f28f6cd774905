//! Prediction intervals, as wide as the recommended models' past errors.
//!
//! An area's error is its parent's plus one of its own, and the top area's is shared by all. Areas thus stay correlated,
//! and an interval is never the sum of its parts'. A rule of thumb gives the size of each error; the project's history rescales it.

use std::collections::BTreeMap;

use super::error_rule::{Band, Level, growth_with, magnitude, own_deviation};
use super::past_errors::{PastError, calibration_bases, past_errors};
use super::trial::{SPAN, horizons};
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::estimate::Base;
use crate::model::evidence::Inputs;
use crate::model::grid::{Blend, Year};
use crate::model::progress::OnProgress;

/// The rule of thumb counts for this many observed errors.
const NATIONAL_PRIOR_CASES: f64 = 3.0;
const LOCAL_PRIOR_CASES: f64 = 20.0;
/// From this many errors on, they are read at the 80% point itself; of fewer, the mean square is steadier.
const ENOUGH_FOR_QUANTILE: usize = 20;
/// Beyond a factor of this logarithm an interval says nothing more.
const WIDEST: f64 = 3.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    PastErrors,
    /// Extended from the errors at shorter horizons.
    BeyondEvidence,
    /// The project has no history to test on.
    RuleOfThumb,
}

#[derive(Debug, Clone)]
pub struct Calibration {
    /// For each band and area, the standard deviation of the logarithm at 5, 10, … years, over the rule's growth.
    deviations: Vec<PerArea<Vec<f64>>>,
    /// The longest horizon with past errors, of totals.
    pub tested_years: Year,
    /// Whether the past had ages to test on.
    pub has_ages: bool,
}

/// The factors on the rule of thumb at one horizon.
struct Scales {
    national: f64,
    local: f64,
    local_by_magnitude: BTreeMap<i32, f64>,
}

impl Calibration {
    /// From the history before the base date.
    pub fn from_history(inputs: Inputs, base: &Base, on_progress: OnProgress) -> Self {
        let base_year = inputs.timeline.base_year;
        let mut errors = Vec::new();
        for earlier in calibration_bases(inputs, base_year) {
            errors.extend(past_errors(inputs, earlier, base_year, on_progress));
        }
        Self::new(inputs.areas, base, &errors)
    }

    pub fn new(areas: &Hierarchy, base: &Base, errors: &[PastError]) -> Self {
        let tested_years = errors.iter().map(|error| error.horizon).max().unwrap_or(0);
        let of_band = |band| deviations(areas, base, band, &scales_by_horizon(errors, band, tested_years.max(SPAN)));
        let has_ages = errors.iter().any(|error| error.band != Band::All);
        Self { deviations: Band::EACH.map(of_band).into(), tested_years, has_ages }
    }

    /// The standard deviation of the logarithm of a band's size.
    pub fn deviation(&self, id: AreaId, band: Band, horizon: Year) -> f64 {
        let tested = &self.deviations[band as usize][id];
        let position = (f64::from(horizon) / f64::from(SPAN) - 1.0).clamp(0.0, (tested.len() - 1) as f64);
        let between = tested[position.floor() as usize].blend(&tested[position.ceil() as usize], position.fract());
        (between * growth_with(horizon)).min(WIDEST / Level::NINETY_FIVE.half_width)
    }

    pub fn reach(&self, horizon: Year) -> Reach {
        match self.tested_years {
            0 => Reach::RuleOfThumb,
            tested if horizon <= tested => Reach::PastErrors,
            _ => Reach::BeyondEvidence,
        }
    }
}

/// Each horizon starts from what the one before showed, and each size of area from all sizes.
fn scales_by_horizon(errors: &[PastError], band: Band, longest: Year) -> Vec<Scales> {
    let mut national = 1.0;
    let mut local = 1.0;
    let mut by_horizon = Vec::new();
    for horizon in horizons(longest) {
        let mut national_errors = Vec::new();
        let mut by_magnitude: BTreeMap<i32, Vec<f64>> = BTreeMap::new();
        for error in errors.iter().filter(|it| it.band == band && it.horizon == horizon) {
            match error.magnitude {
                Some(magnitude) => by_magnitude.entry(magnitude).or_default().push(error.size),
                None => national_errors.push(error.size),
            }
        }
        let unsure = student_factor(national_errors.len() as f64 + NATIONAL_PRIOR_CASES);
        national = scale(national_errors, national, NATIONAL_PRIOR_CASES);
        local = scale(by_magnitude.values().flatten().copied().collect(), local, LOCAL_PRIOR_CASES);
        let local_by_magnitude = by_magnitude
            .into_iter()
            .map(|(magnitude, sizes)| (magnitude, scale(sizes, local, LOCAL_PRIOR_CASES)))
            .collect();
        by_horizon.push(Scales { national: national * unsure, local, local_by_magnitude });
    }
    by_horizon
}

fn deviations(areas: &Hierarchy, base: &Base, band: Band, by_horizon: &[Scales]) -> PerArea<Vec<f64>> {
    PerArea::top_down(areas, |id, done: &PerArea<Vec<f64>>| {
        let own = own_deviation(areas, base, id, band);
        let Some(parent) = areas[id].parent else { return by_horizon.iter().map(|it| own * it.national).collect() };
        let magnitude = magnitude(base, id);
        let local = by_horizon.iter().map(|it| own * it.local_by_magnitude.get(&magnitude).unwrap_or(&it.local));
        done[parent].iter().zip(local).map(|(of_parent, own)| of_parent.hypot(own)).collect()
    })
}

/// The scale that the errors show, drawn toward `prior` as if it had that many cases.
fn scale(mut sizes: Vec<f64>, prior: f64, prior_cases: f64) -> f64 {
    sizes.sort_by(f64::total_cmp);
    let cases = sizes.len() as f64;
    let variance = if sizes.len() >= ENOUGH_FOR_QUANTILE {
        (sizes[sizes.len() * 4 / 5] / Level::EIGHTY.half_width).powi(2)
    } else {
        sizes.iter().map(|size| size * size).sum::<f64>() / cases.max(1.0)
    };
    ((cases * variance + prior_cases * prior * prior) / (cases + prior_cases)).sqrt()
}

/// Student's t over the normal curve at the 80% limit. A nation gives only one error for each base year, so its scale is unsure.
fn student_factor(cases: f64) -> f64 {
    let square = Level::EIGHTY.half_width.powi(2);
    1.0 + (square + 1.0) / (4.0 * cases) + (5.0 * square * square + 16.0 * square + 3.0) / (96.0 * cases * cases)
}
