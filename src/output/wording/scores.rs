//! The scores of a back-test, with names.

use serde::Serialize;

use crate::model::evaluate::{Benchmark, Contender, PastProjections, Score, SizeClass, scores};
use crate::model::grid::Year;
use crate::text::grouped;

pub const RECOMMENDED_NAME: &str = "recommended";
pub const ALL_SIZES: &str = "all";

/// A [`Score`] as tables and the report show it.
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct ScoreRow {
    pub method: String,
    pub horizon: Year,
    pub size: String,
    pub cases: usize,
    pub mean: f64,
    pub median: f64,
    pub bias: f64,
    pub age: Option<f64>,
    pub mean_ratio: Option<f64>,
    pub age_ratio: Option<f64>,
    pub within_80: Option<f64>,
    pub within_95: Option<f64>,
    pub lin_exp_ratio: Option<f64>,
    pub interval_score_80: Option<f64>,
    pub interval_score_95: Option<f64>,
}

impl ScoreRow {
    pub fn all(test: &PastProjections) -> Vec<Self> {
        let row =
            |Score { of, cases, mean, median, bias, age, mean_ratio, age_ratio, lin_exp_ratio, intervals }: Score| {
                let [within_80, within_95] = intervals.coverage();
                let [interval_score_80, interval_score_95] = intervals.mean_score();
                let method = contender_name(&test.contenders[of.contender]);
                let size = of.size.map_or_else(|| ALL_SIZES.into(), size_name);
                Self {
                    method,
                    horizon: of.horizon,
                    size,
                    cases,
                    mean,
                    median,
                    bias,
                    age,
                    mean_ratio,
                    age_ratio,
                    within_80,
                    within_95,
                    lin_exp_ratio,
                    interval_score_80,
                    interval_score_95,
                }
            };
        scores(&test.contenders, &test.cases).into_iter().map(row).collect()
    }
}

pub fn contender_name(contender: &Contender) -> String {
    match contender {
        Contender::Recommended => RECOMMENDED_NAME.into(),
        Contender::Scenario(name) => format!("scenario {name}"),
        Contender::Benchmark(Benchmark::NoChange) => "no change".into(),
        Contender::Benchmark(Benchmark::Linear) => "linear".into(),
        Contender::Benchmark(Benchmark::HamiltonPerry) => "Hamilton-Perry".into(),
        Contender::Benchmark(Benchmark::LinExp) => "LIN/EXP".into(),
        Contender::Benchmark(Benchmark::CspVsg) => "CSP-VSG".into(),
        Contender::Rival(name) => name.clone(),
    }
}

fn size_name(size: SizeClass) -> String {
    let people = |count: u32| grouped(count.into(), 0);
    match (size.from, size.under) {
        (0, Some(under)) => format!("under {}", people(under)),
        (from, Some(under)) => format!("{} to {}", people(from), people(under - 1)),
        (from, None) => format!("{} or more", people(from)),
    }
}
