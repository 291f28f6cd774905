//! Prediction intervals, as wide as the recommended models' past errors.
//!
//! An area's error is its parent's plus one of its own, and the top area's is shared by all. Areas thus stay correlated,
//! and an interval is never the sum of its parts'. A rule of thumb gives the size of each error; the project's history rescales it.

use std::collections::BTreeMap;

use super::trial::{SPAN, Trial, past_bases, truth};
use crate::area::{AreaId, Hierarchy, PerArea};
use crate::estimate::Base;
use crate::grid::{AgeRange, Year};
use crate::language::Phrase;
use crate::numeric::ratio;
use crate::project::Project;

/// What has intervals: its indicator, its ages, and how its errors compare with the total's nationally and locally.
pub const GROUPS: [(&str, AgeRange, [f64; 2]); 4] = [
    ("population", AgeRange::ALL, [1.0, 1.0]),
    ("population_0_19", AgeRange::new(0, 20), [2.5, 2.0]),
    ("population_20_64", AgeRange::new(20, 65), [1.2, 1.3]),
    ("population_65_plus", AgeRange::open(65), [1.2, 1.5]),
];
/// Each level in percent, and its half-width in standard deviations. Errors have long tails, so 95% is wider than a normal curve's.
pub const LEVELS: [(u32, f64); 2] = [(80, 1.2816), (95, 2.25)];

/// The rule of thumb: standard deviations of the logarithm after five years, and the power of the horizon by which they grow.
const NATIONAL: f64 = 0.01;
const LOCAL: f64 = 0.012;
const CHANCE: f64 = 1.5;
const GROWTH: f64 = 0.9;
/// The rule counts for this many observed errors.
const PRIOR_CASES: [f64; 2] = [3.0, 20.0];
const MOST_PAST_BASES: usize = 5;
const LONGEST_HORIZON: Year = 25;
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

/// A past error over the rule's standard deviation.
#[derive(Debug, Clone, Copy)]
pub struct PastError {
    /// When it became known.
    pub year: Year,
    horizon: Year,
    group: usize,
    /// None for the top area.
    size_class: Option<i32>,
    size: f64,
}

fn size_class(people: f64) -> i32 {
    people.max(1.0).log10() as i32
}

/// By the rule of thumb, of the area's own error in a group after five years.
fn rule(areas: &Hierarchy, base: &Base, id: AreaId, group: usize) -> f64 {
    let (_, ages, [national, local]) = GROUPS[group];
    let chance = CHANCE.powi(2) / base.areas[id].population.total_aged(ages).max(1.0);
    match areas[id].parent {
        None => ((national * NATIONAL).powi(2) + chance).sqrt(),
        // An area that is all of its parent has no error of its own.
        Some(parent) => {
            let rest =
                1.0 - ratio(base.areas[id].population.total(), base.areas[parent].population.total()).unwrap_or(0.0);
            (((local * LOCAL).powi(2) + chance) * rest.max(0.0)).sqrt()
        }
    }
}

fn growth(horizon: f64) -> f64 {
    (horizon / 5.0).powf(GROWTH)
}

/// Of the recommended models from one base year, up to `latest`. Empty if they cannot run from there.
pub fn past_errors(project: &Project, base_year: Year, latest: Year) -> Vec<PastError> {
    let (areas, longest) = (&project.areas, (latest - base_year).min(LONGEST_HORIZON) / SPAN * SPAN);
    let Ok(trial) = Trial::new(project, base_year, longest) else { return Vec::new() };
    let Ok(projection) = trial.recommended(project, longest) else { return Vec::new() };
    let mut errors = Vec::new();
    for horizon in (SPAN..=longest).step_by(SPAN as usize) {
        let Some(truths) = truth(project, base_year, base_year + horizon) else { continue };
        for (group, (_, ages, _)) in GROUPS.into_iter().enumerate() {
            let error = |id: AreaId| {
                let truth = truths[id].as_ref().filter(|truth| group == 0 || truth.open_age.is_some())?;
                Some(
                    ((truth.counts.total_aged(ages) + 0.5)
                        / (projection[id][trial.date(horizon)].population.total_aged(ages) + 0.5))
                        .ln(),
                )
            };
            // Partial areas are left out, so that adding a city changes no other area's interval.
            errors.extend(
                areas
                    .ids()
                    .filter(|&id| areas.is_counted(id) && trial.base.areas[id].population.total() > 0.0)
                    .filter_map(|id| {
                        let own = error(id)? - areas[id].parent.map_or(Some(0.0), error)?;
                        let size = ratio(own.abs(), rule(areas, &trial.base, id, group) * growth(horizon.into()))
                            .filter(|_| areas[id].parent.is_none_or(|parent| areas[parent].parts.len() > 1))?;
                        Some(PastError {
                            year: base_year + horizon,
                            horizon,
                            group,
                            size_class: areas[id].parent.map(|_| size_class(trial.base.areas[id].population.total())),
                            size,
                        })
                    }),
            );
        }
    }
    errors
}

pub fn calibration_bases(project: &Project, base_year: Year) -> Vec<Year> {
    past_bases(project, base_year, MOST_PAST_BASES)
}

#[derive(Debug, Clone)]
pub struct Calibration {
    /// For each group and area, the standard deviation of the logarithm at 5, 10, … years, over the rule's growth.
    deviations: Vec<PerArea<Vec<f64>>>,
    /// The longest horizon with past errors, of totals.
    pub tested_years: Year,
    /// Whether the past had ages to test on.
    has_ages: bool,
}

/// The scale that the errors show, drawn toward `prior` as if it had that many cases.
fn scale(mut sizes: Vec<f64>, prior: f64, prior_cases: f64) -> f64 {
    sizes.sort_by(f64::total_cmp);
    let cases = sizes.len() as f64;
    // Many errors are read at the 80% point itself; of a few, the mean square is steadier.
    let variance = if sizes.len() >= 20 {
        (sizes[sizes.len() * 4 / 5] / LEVELS[0].1).powi(2)
    } else {
        sizes.iter().map(|size| size * size).sum::<f64>() / cases.max(1.0)
    };
    ((cases * variance + prior_cases * prior * prior) / (cases + prior_cases)).sqrt()
}

/// Student's t over the normal curve at the 80% limit. A nation gives only one error for each base year, so its scale is unsure.
fn student_factor(cases: f64) -> f64 {
    let square = LEVELS[0].1.powi(2);
    1.0 + (square + 1.0) / (4.0 * cases) + (5.0 * square * square + 16.0 * square + 3.0) / (96.0 * cases * cases)
}

impl Calibration {
    /// From the history before the project's base date.
    pub fn of_project(project: &Project, base: &Base) -> Self {
        let base_year = project.timeline.base_year;
        let errors: Vec<PastError> = calibration_bases(project, base_year)
            .into_iter()
            .flat_map(|year| past_errors(project, year, base_year))
            .collect();
        Self::new(&project.areas, base, &errors)
    }

    pub fn new(areas: &Hierarchy, base: &Base, errors: &[PastError]) -> Self {
        let tested_years = errors.iter().map(|error| error.horizon).max().unwrap_or(0);
        let horizons: Vec<Year> = (SPAN..=tested_years.max(SPAN)).step_by(SPAN as usize).collect();
        let of_group = |group: usize| {
            // Each horizon starts from what the one before showed, and each size of area from all sizes.
            let (mut national, mut local, mut scales) = (1.0, 1.0, Vec::new());
            for &horizon in &horizons {
                let mut by_class: BTreeMap<Option<i32>, Vec<f64>> = BTreeMap::new();
                errors
                    .iter()
                    .filter(|it| (it.group, it.horizon) == (group, horizon))
                    .for_each(|it| by_class.entry(it.size_class).or_default().push(it.size));
                let national_errors = by_class.remove(&None).unwrap_or_default();
                let unsure = student_factor(national_errors.len() as f64 + PRIOR_CASES[0]);
                national = scale(national_errors, national, PRIOR_CASES[0]);
                local = scale(by_class.values().flatten().copied().collect(), local, PRIOR_CASES[1]);
                scales.push((
                    national * unsure,
                    local,
                    by_class
                        .into_iter()
                        .map(|(class, sizes)| (class, scale(sizes, local, PRIOR_CASES[1])))
                        .collect::<BTreeMap<_, _>>(),
                ));
            }
            PerArea::top_down(areas, |id, done: &PerArea<Vec<f64>>| {
                let (own, class) = (rule(areas, base, id, group), Some(size_class(base.areas[id].population.total())));
                let at = |(index, (national, local, by_class)): (usize, &(f64, f64, BTreeMap<_, f64>))| match areas[id]
                    .parent
                {
                    None => own * national,
                    Some(parent) => done[parent][index].hypot(own * by_class.get(&class).unwrap_or(local)),
                };
                scales.iter().enumerate().map(at).collect()
            })
        };
        Self {
            deviations: (0..GROUPS.len()).map(of_group).collect(),
            tested_years,
            has_ages: errors.iter().any(|error| error.group > 0),
        }
    }

    /// The standard deviation of the logarithm of a group's size.
    pub fn deviation(&self, id: AreaId, group: usize, horizon: Year) -> f64 {
        let tested = &self.deviations[group][id];
        let position = (f64::from(horizon) / f64::from(SPAN) - 1.0).clamp(0.0, (tested.len() - 1) as f64);
        let (below, above) = (tested[position.floor() as usize], tested[position.ceil() as usize]);
        ((below + (above - below) * position.fract()) * growth(horizon.into())).min(WIDEST / LEVELS[1].1)
    }

    /// What the intervals rest on, for readers.
    pub fn in_words(&self, base_year: Year) -> Phrase {
        let (years, until) = (self.tested_years, base_year + self.tested_years);
        if years == 0 {
            return Phrase::new(
                "The 80% and 95% intervals are a rule of thumb: the project has too little history to measure its errors.",
                "Intervaly 80 % a 95 % jsou jen orientační: projekt má příliš krátkou historii na změření chyb.",
            );
        }
        let ages = if self.has_ages {
            ["", ""]
        } else {
            [" For age groups they are a rule of thumb.", " U věkových skupin jsou jen orientační."]
        };
        Phrase::new(
            format!(
                "The 80% and 95% intervals are as wide as the recommended models' past errors up to {years} years ahead. After {until} they lie beyond the evidence.{}",
                ages[0]
            ),
            format!(
                "Intervaly 80 % a 95 % odpovídají minulým chybám doporučených modelů do {years} let dopředu. Po roce {until} už nejsou ověřeny.{}",
                ages[1]
            ),
        )
    }

    pub fn reach(&self, horizon: Year) -> Reach {
        match self.tested_years {
            0 => Reach::RuleOfThumb,
            tested if horizon <= tested => Reach::PastErrors,
            _ => Reach::BeyondEvidence,
        }
    }
}
