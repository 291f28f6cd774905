//! The errors of a back-test, summed up.

use std::collections::BTreeMap;

use super::benchmarks::Benchmark;
use super::case::{Case, Contender};
use super::tally::IntervalTally;
use crate::model::area::AreaId;
use crate::model::grid::Year;
use crate::model::numeric::{mean, median, ratio};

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
    /// To LIN/EXP's.
    pub lin_exp_ratio: Option<f64>,
    pub intervals: IntervalTally,
}

/// One benchmark's cases, by area, base year and horizon.
struct Yardstick<'a>(BTreeMap<(AreaId, Year, Year), &'a Case>);

impl<'a> Yardstick<'a> {
    fn new(benchmark: Benchmark, contenders: &[Contender], cases: &'a [Case]) -> Self {
        let own = cases.iter().filter(|case| contenders[case.contender] == Contender::Benchmark(benchmark));
        Self(own.map(|case| ((case.area, case.base_year, case.horizon), case)).collect())
    }

    /// Over the cases in which both have the measure.
    fn ratio_of(&self, cases: &[&Case], measure: fn(&Case) -> Option<f64>) -> Option<f64> {
        let mut sum = 0.0;
        let mut benchmark_sum = 0.0;
        for case in cases {
            let benchmark = self.0.get(&(case.area, case.base_year, case.horizon));
            if let (Some(own), Some(benchmark)) = (measure(case), benchmark.and_then(|it| measure(it))) {
                sum += own;
                benchmark_sum += benchmark;
            }
        }
        // What is left of no error at all is rounding.
        ratio(sum, benchmark_sum).filter(|_| benchmark_sum > 1e-6)
    }
}

/// For each horizon: all areas, then each size.
pub fn scores(contenders: &[Contender], cases: &[Case]) -> Vec<Score> {
    let hamilton_perry = Yardstick::new(Benchmark::HamiltonPerry, contenders, cases);
    let lin_exp = Yardstick::new(Benchmark::LinExp, contenders, cases);
    let mut selections: BTreeMap<Selection, Vec<&Case>> = BTreeMap::new();
    for case in cases {
        for size in [None, Some(SizeClass::of(case.base))] {
            selections
                .entry(Selection { horizon: case.horizon, size, contender: case.contender })
                .or_default()
                .push(case);
        }
    }
    let score = |(of, cases): (Selection, Vec<&Case>)| Score {
        of,
        cases: cases.len(),
        mean: mean(cases.iter().map(|case| case.error().abs())).unwrap_or(0.0),
        median: median(cases.iter().map(|case| case.error().abs())).unwrap_or(0.0),
        bias: mean(cases.iter().map(|case| case.error())).unwrap_or(0.0),
        age: mean(cases.iter().filter_map(|case| case.age_error)),
        mean_ratio: hamilton_perry.ratio_of(&cases, |case| Some(case.error().abs())),
        age_ratio: hamilton_perry.ratio_of(&cases, |case| case.age_error),
        lin_exp_ratio: lin_exp.ratio_of(&cases, |case| Some(case.error().abs())),
        intervals: tally(&cases),
    };
    selections.into_iter().map(score).collect()
}

fn tally(cases: &[&Case]) -> IntervalTally {
    let mut tally = IntervalTally::default();
    for case in cases {
        if let Some(intervals) = case.intervals {
            tally.add(case.projected, intervals, case.observed);
        }
    }
    tally
}
