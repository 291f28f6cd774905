//! The widths of intervals: as wide as the recommended models' past errors.
//!
//! An area's error is its parent's plus one of its own, and the top area's is shared by all. Areas thus stay correlated,
//! and an interval is never the sum of its parts'. A rule of thumb gives the size of each error; the project's history rescales it.

use std::collections::{BTreeMap, BTreeSet};

use super::band::{Band, ByBand};
use super::borrowed_ages::BorrowedAges;
use super::error_rule::{magnitude, unrest};
use super::level::Level;
use super::past_errors::{PastError, calibration_bases, past_errors};
use super::years::{SPAN, whole_spans};
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::estimate::Base;
use crate::model::evidence::Inputs;
use crate::model::grid::{Blend, Year};
use crate::model::progress::OnProgress;
use crate::parallel;

/// The rule of thumb counts for this many observed errors.
const NATIONAL_PRIOR_CASES: f64 = 4.0;
const LOCAL_PRIOR_CASES: f64 = 20.0;
/// An area's error and its parent's partly cancel. Without this factor, 80% intervals hold 87% where areas are many.
const NESTED_SHARE: f64 = 0.88;
/// From this many errors on, they are read at the 80% point itself; of fewer, the mean square is steadier.
const ENOUGH_FOR_QUANTILE: usize = 20;
/// With more, one past projection keeps all cores busy, and several at once would only take memory.
const MOST_AREAS_SIDE_BY_SIDE: usize = 1000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    PastErrors,
    /// Extended from the errors at other horizons.
    BeyondEvidence,
    /// The project has no history to test on.
    RuleOfThumb,
}

#[derive(Debug, Clone)]
pub struct Calibration {
    /// For each class of areas and each band, the factor on the rule of thumb for an area's own error at 5, 10, … years.
    factors: Vec<ByBand<Vec<f64>>>,
    /// A top area is a class of its own. The others go by their size.
    pub(super) class_of: PerArea<usize>,
    pub(super) borrowed_ages: BorrowedAges,
    /// Those with past errors, of totals.
    pub tested_horizons: BTreeSet<Year>,
    /// Those with past errors of their own.
    pub tested_bands: BTreeSet<Band>,
}

/// The factors on the rule of thumb at one horizon.
#[derive(Clone)]
struct Scales {
    national: f64,
    local: f64,
    local_by_magnitude: BTreeMap<i32, f64>,
}

impl Calibration {
    /// From the history before the base date.
    pub fn from_history(inputs: Inputs, base: &Base, on_progress: OnProgress) -> Self {
        let base_year = inputs.timeline.base_year;
        let bases = calibration_bases(inputs, base_year);
        let from = |&earlier: &Year| past_errors(inputs, earlier, base_year, on_progress);
        let errors: Vec<PastError> = if inputs.areas.len() <= MOST_AREAS_SIDE_BY_SIDE {
            parallel::map(&bases, from).into_iter().flatten().collect()
        } else {
            bases.iter().flat_map(from).collect()
        };
        Self::new(inputs.areas, base, &errors)
    }

    pub fn new(areas: &Hierarchy, base: &Base, errors: &[PastError]) -> Self {
        let tested_horizons: BTreeSet<Year> = errors.iter().map(|error| error.horizon).collect();
        let tested_bands: BTreeSet<Band> = errors.iter().map(|error| error.band).collect();
        let scales = Band::EACH.map(|band| scales_by_horizon(errors, stand_in(band, &tested_bands), &tested_horizons));
        let mut classes = BTreeMap::new();
        let mut by_class = Vec::new();
        let class_of = PerArea::new(areas, |id| {
            let top = areas.is_root(id).then_some(id);
            *classes.entry((top, magnitude(base, id))).or_insert_with(|| {
                by_class.push(Band::EACH.map(|band| factors(areas, base, id, band, &scales[band as usize])));
                by_class.len() - 1
            })
        });
        Self {
            factors: by_class,
            class_of,
            borrowed_ages: BorrowedAges::new(areas, base),
            tested_horizons,
            tested_bands,
        }
    }

    /// The longest horizon with past errors, or 0.
    pub fn tested_years(&self) -> Year {
        self.tested_horizons.last().copied().unwrap_or(0)
    }

    /// By class of areas.
    pub(super) fn factors_at(&self, horizon: Year) -> Vec<ByBand<f64>> {
        let at_horizon = |factors: &Vec<f64>| {
            let position = (f64::from(horizon) / f64::from(SPAN) - 1.0).clamp(0.0, (factors.len() - 1) as f64);
            factors[position.floor() as usize].blend(&factors[position.ceil() as usize], position.fract())
        };
        self.factors.iter().map(|by_band| by_band.each_ref().map(at_horizon)).collect()
    }

    pub fn reach(&self, horizon: Year) -> Reach {
        match self.tested_horizons.contains(&horizon) {
            true => Reach::PastErrors,
            false if self.tested_horizons.is_empty() => Reach::RuleOfThumb,
            false => Reach::BeyondEvidence,
        }
    }
}

/// Without past errors of its own, a band takes the factors of the one most like it.
fn stand_in(band: Band, tested: &BTreeSet<Band>) -> Band {
    let next = if band == Band::Births { Some(Band::UnderFive) } else { band.whole() };
    next.filter(|_| !tested.contains(&band)).map_or(band, |next| stand_in(next, tested))
}

/// Each horizon starts from what the one before showed, and each size of area from all sizes.
fn scales_by_horizon(errors: &[PastError], band: Band, tested: &BTreeSet<Year>) -> Vec<Scales> {
    let mut national = 1.0;
    let mut local = 1.0;
    let mut by_horizon = Vec::new();
    let shortest = tested.first().copied().unwrap_or(SPAN);
    for horizon in whole_spans(tested.last().copied().unwrap_or(SPAN)).filter(|&horizon| horizon >= shortest) {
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
            .map(|(magnitude, sizes)| (magnitude, scale(sizes, local, LOCAL_PRIOR_CASES) * NESTED_SHARE))
            .collect();
        by_horizon.push(Scales { national: national * unsure, local, local_by_magnitude });
    }
    // Censuses ten years apart leave the first horizon without errors of its own.
    let untested = whole_spans(shortest).count() - 1;
    [vec![by_horizon[0].clone(); untested], by_horizon].concat()
}

fn factors(areas: &Hierarchy, base: &Base, id: AreaId, band: Band, by_horizon: &[Scales]) -> Vec<f64> {
    let factor = |scales: &Scales| match areas[id].parent {
        None => scales.national * unrest(base, id, band),
        Some(_) => *scales.local_by_magnitude.get(&magnitude(base, id)).unwrap_or(&scales.local),
    };
    by_horizon.iter().map(factor).collect()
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
