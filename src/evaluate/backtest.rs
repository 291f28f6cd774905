//! Projecting from past base years, and scoring against what happened.

use std::collections::BTreeMap;

use serde::Serialize;

use super::benchmarks::{BENCHMARKS, HAMILTON_PERRY};
use super::intervals::{Calibration, LEVELS, PastError, calibration_bases, past_errors};
use super::trial::{SPAN, Trial, Truth, past_bases, truth};
use crate::area::AreaId;
use crate::error::{Error, Result};
use crate::grid::{AgeGrid, BySexAge, Year};
use crate::input::TableKind;
use crate::numeric::{mean, ratio};
use crate::project::Project;
use crate::warning::Warning;

pub const RECOMMENDED: &str = "recommended";
const MOST_DEFAULT_BASES: usize = 8;
const SIZE_CLASSES: [(f64, &str); 5] = [
    (1e3, "under 1,000"),
    (1e4, "1,000 to 9,999"),
    (1e5, "10,000 to 99,999"),
    (5e5, "100,000 to 499,999"),
    (f64::INFINITY, "500,000 or more"),
];

/// One method's result for one projected area, base year and horizon.
pub struct Case {
    pub method: usize,
    pub area: AreaId,
    pub base_year: Year,
    pub horizon: Year,
    pub base: f64,
    pub projected: f64,
    pub observed: f64,
    /// The sum of absolute errors over sex and age, in percent of the total.
    pub age_error: Option<f64>,
    /// Whether each interval held the outcome.
    pub covered: Option<[bool; 2]>,
}

impl Case {
    /// In percent; above zero if the projection was too high.
    pub fn error(&self) -> f64 {
        100.0 * (self.projected / self.observed - 1.0)
    }
}

/// All in percent, but for the ratios to Hamilton-Perry.
#[derive(Debug, Clone, Serialize)]
pub struct Score {
    pub method: String,
    pub horizon: Year,
    pub size: &'static str,
    pub cases: usize,
    pub mean: f64,
    pub median: f64,
    pub bias: f64,
    pub age: Option<f64>,
    pub ratios: [Option<f64>; 2],
    pub coverage: [Option<f64>; 2],
}

pub struct Backtest {
    /// The recommended models, the scenarios that differ from them, and the benchmarks.
    pub methods: Vec<String>,
    pub cases: Vec<Case>,
    pub warnings: Vec<Warning>,
}

impl Backtest {
    /// Without `base_years`, every fifth year back from the latest population.
    pub fn run(project: &Project, base_years: &[Year], longest: Year) -> Result<Self> {
        let latest = project.tables[TableKind::Population]
            .common_years(&project.areas)
            .last()
            .copied()
            .unwrap_or(project.timeline.base_year);
        let mut years =
            if base_years.is_empty() { past_bases(project, latest, MOST_DEFAULT_BASES) } else { base_years.into() };
        years.sort();
        years.dedup();
        let scenarios: Vec<_> = project.scenarios.iter().filter(|scenario| !scenario.is_recommended()).collect();
        let names = scenarios.iter().map(|scenario| format!("scenario {}", scenario.name));
        let methods = [RECOMMENDED.into()]
            .into_iter()
            .chain(names)
            .chain(BENCHMARKS.map(|benchmark| benchmark.0.into()))
            .collect();
        let mut test = Self { methods, cases: Vec::new(), warnings: Vec::new() };
        for scenario in scenarios.iter().filter(|scenario| scenario.has_dated_figures()) {
            test.warn(format!("scenario {} sets figures for given years, which may hold hindsight", scenario.name));
        }
        let mut known_errors: BTreeMap<Year, Vec<PastError>> = BTreeMap::new();
        for year in years {
            let horizons = (SPAN..=longest)
                .step_by(SPAN as usize)
                .filter_map(|horizon| Some((horizon, truth(project, year, year + horizon)?)));
            let horizons: Vec<_> = horizons.collect();
            let Some(&(last, _)) = horizons.last() else {
                test.warn(format!(
                    "{year} is left out: no later population for all areas follows without a break in the series"
                ));
                continue;
            };
            let trial = match Trial::new(project, year, last) {
                Err(error) if base_years.is_empty() => {
                    test.warn(format!("{year} is left out: {}", error.message()));
                    continue;
                }
                trial => trial?,
            };
            let mut earlier = Vec::new();
            for base_year in calibration_bases(project, year) {
                earlier.extend(
                    known_errors
                        .entry(base_year)
                        .or_insert_with(|| past_errors(project, base_year, latest))
                        .iter()
                        .filter(|error| error.year <= year),
                );
            }
            let calibration = Calibration::new(&project.areas, &trial.base, &earlier);
            let mut projections = vec![Some(trial.recommended(project, last)?)];
            for scenario in &scenarios {
                let projection = trial.project(project, scenario, last);
                projections.push(
                    projection
                        .map_err(|error| {
                            test.warn(format!("scenario {} cannot run from {year}: {}", scenario.name, error.message()))
                        })
                        .ok(),
                );
            }
            for (horizon, truths) in &horizons {
                for id in project.areas.counted_leaves() {
                    let (Some(truth), base) =
                        (truths[id].as_ref().filter(|truth| truth.counts.total() > 0.0), &trial.base.areas[id])
                    else {
                        continue;
                    };
                    let modelled = projections
                        .iter()
                        .map(|projection| Some(projection.as_ref()?[id][trial.date(*horizon)].population.clone()));
                    for (method, projected) in
                        modelled.chain(BENCHMARKS.map(|benchmark| benchmark.1(base, year, *horizon))).enumerate()
                    {
                        let Some(projected) = projected else { continue };
                        let miss = (truth.counts.total() / projected.total()).ln().abs();
                        test.cases.push(Case {
                            method,
                            area: id,
                            base_year: year,
                            horizon: *horizon,
                            base: base.population.total(),
                            projected: projected.total(),
                            observed: truth.counts.total(),
                            age_error: age_error(&projected, truth),
                            covered: (method == 0).then(|| {
                                LEVELS.map(|(_, width)| miss <= width * calibration.deviation(id, 0, *horizon))
                            }),
                        });
                    }
                }
            }
        }
        if test.cases.is_empty() {
            let reasons: String = test.warnings.iter().map(|warning| format!("; {warning}")).collect();
            return Err(Error::new(format!("there is no past to test on{reasons}"))
                .with_help("a back-test needs the population of all areas at two dates five years apart; name the first with --bases."));
        }
        Ok(test)
    }

    fn warn(&mut self, message: String) {
        self.warnings.push(Warning::new("backtest", message));
    }

    /// For each horizon: all areas, then each size. Ratios compare the same cases only.
    pub fn scores(&self) -> Vec<Score> {
        let benchmark = self.methods.iter().position(|name| name == HAMILTON_PERRY);
        let rivals: BTreeMap<_, _> = self
            .cases
            .iter()
            .filter(|case| Some(case.method) == benchmark)
            .map(|case| ((case.area, case.base_year, case.horizon), case))
            .collect();
        let mut groups: BTreeMap<(Year, Option<usize>, usize), Vec<&Case>> = BTreeMap::new();
        for case in &self.cases {
            for size in [None, SIZE_CLASSES.iter().position(|class| case.base < class.0)] {
                groups.entry((case.horizon, size, case.method)).or_default().push(case);
            }
        }
        let score = |((horizon, size, method), cases): ((Year, Option<usize>, usize), Vec<&Case>)| {
            let mut sizes: Vec<f64> = cases.iter().map(|case| case.error().abs()).collect();
            sizes.sort_by(f64::total_cmp);
            let against_rival = |measure: fn(&Case) -> Option<f64>| {
                let pairs: Vec<_> = cases
                    .iter()
                    .filter_map(|case| measure(case).zip(measure(rivals.get(&(case.area, case.base_year, horizon))?)))
                    .collect();
                ratio(pairs.iter().map(|pair| pair.0).sum(), pairs.iter().map(|pair| pair.1).sum())
            };
            Score {
                method: self.methods[method].clone(),
                horizon,
                size: size.map_or("all", |size| SIZE_CLASSES[size].1),
                cases: cases.len(),
                mean: mean(sizes.iter().copied()).unwrap_or(0.0),
                median: (sizes[(sizes.len() - 1) / 2] + sizes[sizes.len() / 2]) / 2.0,
                bias: mean(cases.iter().map(|case| case.error())).unwrap_or(0.0),
                age: mean(cases.iter().filter_map(|case| case.age_error)),
                ratios: [against_rival(|case| Some(case.error().abs())), against_rival(|case| case.age_error)],
                coverage: [0, 1]
                    .map(|level| mean(cases.iter().filter_map(|case| Some(100.0 * f64::from(case.covered?[level]))))),
            }
        };
        groups.into_iter().map(score).collect()
    }
}

/// In five-year groups up to the lower of the two open ages.
fn age_error(projected: &BySexAge, truth: &Truth) -> Option<f64> {
    let grid = AgeGrid::new(5, truth.open_age?.min(projected.grid().open_age()) / 5 * 5).ok()?;
    ratio(
        100.0
            * projected
                .merged(grid)
                .zip_with(&truth.counts.merged(grid), |projected, observed| (projected - observed).abs())
                .total(),
        truth.counts.total(),
    )
}
