//! The errors of a back-test, summed up.

use std::collections::BTreeMap;

use super::benchmarks::Benchmark;
use super::case::{Case, Contender};
use super::error_rule::Level;
use crate::model::area::AreaId;
use crate::model::grid::Year;
use crate::model::numeric::{mean, ratio};

/// Areas by their base population: from this many people, and under that many.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct SizeClass {
    pub from: u32,
    pub under: Option<u32>,
}

impl SizeClass {
    const BOUNDS: [u32; 4] = [1_000, 10_000, 100_000, 500_000];

    fn of(people: f64) -> Self {
        let from = Self::BOUNDS.into_iter().rfind(|&bound| people >= f64::from(bound)).unwrap_or(0);
        Self { from, under: Self::BOUNDS.into_iter().find(|&bound| bound > from) }
    }
}

/// The cases that one score is of.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Selection {
    pub horizon: Year,
    /// None for all areas.
    pub size: Option<SizeClass>,
    pub contender: usize,
}

/// All in percent, but for the ratios.
#[derive(Debug, Clone)]
pub struct Score {
    pub of: Selection,
    pub cases: usize,
    pub mean: f64,
    pub median: f64,
    pub bias: f64,
    pub age: Option<f64>,
    /// To Hamilton-Perry's errors in the same cases.
    pub mean_ratio: Option<f64>,
    pub age_ratio: Option<f64>,
    pub within_80: Option<f64>,
    pub within_95: Option<f64>,
}

/// Hamilton-Perry's cases, by area, base year and horizon.
type Rivals<'a> = BTreeMap<(AreaId, Year, Year), &'a Case>;

/// For each horizon: all areas, then each size.
pub fn scores(contenders: &[Contender], cases: &[Case]) -> Vec<Score> {
    let mut rivals = Rivals::new();
    let mut selections: BTreeMap<Selection, Vec<&Case>> = BTreeMap::new();
    for case in cases {
        if contenders[case.contender] == Contender::Benchmark(Benchmark::HamiltonPerry) {
            rivals.insert((case.area, case.base_year, case.horizon), case);
        }
        for size in [None, Some(SizeClass::of(case.base))] {
            selections
                .entry(Selection { horizon: case.horizon, size, contender: case.contender })
                .or_default()
                .push(case);
        }
    }
    selections.into_iter().map(|(selection, cases)| score(selection, &cases, &rivals)).collect()
}

fn score(of: Selection, cases: &[&Case], rivals: &Rivals) -> Score {
    let mut sizes: Vec<f64> = cases.iter().map(|case| case.error().abs()).collect();
    sizes.sort_by(f64::total_cmp);
    let within = |level| mean(cases.iter().filter_map(|case| Some(100.0 * f64::from(case.is_within(level)?))));
    Score {
        of,
        cases: cases.len(),
        mean: mean(sizes.iter().copied()).unwrap_or(0.0),
        median: (sizes[(sizes.len() - 1) / 2] + sizes[sizes.len() / 2]) / 2.0,
        bias: mean(cases.iter().map(|case| case.error())).unwrap_or(0.0),
        age: mean(cases.iter().filter_map(|case| case.age_error)),
        mean_ratio: against_rival(cases, rivals, |case| Some(case.error().abs())),
        age_ratio: against_rival(cases, rivals, |case| case.age_error),
        within_80: within(Level::EIGHTY),
        within_95: within(Level::NINETY_FIVE),
    }
}

/// Over the cases in which both have the measure.
fn against_rival(cases: &[&Case], rivals: &Rivals, measure: fn(&Case) -> Option<f64>) -> Option<f64> {
    let mut own_sum = 0.0;
    let mut rival_sum = 0.0;
    for case in cases {
        let rival = rivals.get(&(case.area, case.base_year, case.horizon));
        if let (Some(own), Some(rival)) = (measure(case), rival.and_then(|rival| measure(rival))) {
            own_sum += own;
            rival_sum += rival;
        }
    }
    ratio(own_sum, rival_sum)
}
