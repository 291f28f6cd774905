//! Projecting from past base years, and setting the results beside what happened.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::benchmarks::Benchmark;
use super::case::{Case, Contender, age_error};
use super::error_rule::{Band, BandSizes};
use super::intervals::Calibration;
use super::past_errors::{PastError, calibration_bases, past_errors};
use super::trial::{Trial, Truth, horizons, past_bases, truth};
use crate::error::Result;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::{RECOMMENDED, Scenario};
use crate::model::evidence::{Inputs, TableKind};
use crate::model::finding::Finding;
use crate::model::grid::Year;
use crate::model::progress::OnProgress;
use crate::model::projection::Projection;

const MOST_DEFAULT_BASES: usize = 8;

#[derive(Debug, Clone)]
pub struct PastProjections {
    /// The recommended models, the scenarios that differ from them, and the benchmarks.
    pub contenders: Vec<Contender>,
    /// Empty if there is no past to test on.
    pub cases: Vec<Case>,
    pub findings: Vec<Finding>,
}

/// Without `base_years`, every fifth year back from the latest population.
pub fn backtest<'a>(
    inputs: Inputs<'a>,
    scenarios: impl IntoIterator<Item = &'a Scenario>,
    base_years: &[Year],
    longest_horizon: Year,
    on_progress: OnProgress<'a>,
) -> Result<PastProjections> {
    let complete_years = inputs.tables[TableKind::Population].common_years(inputs.areas);
    let latest = complete_years.last().copied().unwrap_or(inputs.timeline.base_year);
    let scenarios: Vec<&Scenario> = scenarios.into_iter().filter(|scenario| !scenario.is_recommended()).collect();
    let mut tester = Tester::new(inputs, scenarios, latest, on_progress);
    let years = if base_years.is_empty() { past_bases(inputs, latest, MOST_DEFAULT_BASES) } else { base_years.into() };
    for base_year in years.into_iter().collect::<BTreeSet<_>>() {
        let outcomes = later_populations(inputs, base_year, longest_horizon);
        let Some(last) = outcomes.last() else {
            tester.test.findings.push(Finding::NoLaterPopulation { base_year });
            continue;
        };
        match Trial::new(inputs, base_year, last.horizon) {
            Ok(trial) => tester.add_cases(&trial, &outcomes, last.horizon)?,
            // A year that nobody asked for may be left out.
            Err(error) if base_years.is_empty() => {
                tester.test.findings.push(Finding::CannotEstimate { base_year, cause: error.message().into() });
            }
            Err(error) => return Err(error),
        }
    }
    Ok(tester.test)
}

struct LaterPopulation {
    horizon: Year,
    truths: PerArea<Option<Truth>>,
}

fn later_populations(inputs: Inputs, base_year: Year, longest: Year) -> Vec<LaterPopulation> {
    let at = |horizon| Some(LaterPopulation { horizon, truths: truth(inputs, base_year, base_year + horizon)? });
    horizons(longest).filter_map(at).collect()
}

struct Tester<'a> {
    inputs: Inputs<'a>,
    scenarios: Vec<&'a Scenario>,
    /// The last year with a population for all areas.
    latest: Year,
    /// By base year, since later trials draw on the same.
    known_errors: BTreeMap<Year, Vec<PastError>>,
    /// Where each finding of a past run stands among the test's, by its debug text.
    finding_positions: HashMap<String, usize>,
    on_progress: OnProgress<'a>,
    test: PastProjections,
}

impl<'a> Tester<'a> {
    fn new(inputs: Inputs<'a>, scenarios: Vec<&'a Scenario>, latest: Year, on_progress: OnProgress<'a>) -> Self {
        let mut test =
            PastProjections { contenders: vec![Contender::Recommended], cases: Vec::new(), findings: Vec::new() };
        for scenario in &scenarios {
            test.contenders.push(Contender::Scenario(scenario.name.clone()));
            if scenario.has_dated_figures() {
                test.findings.push(Finding::Hindsight { scenario: scenario.name.clone() });
            }
        }
        test.contenders.extend(Benchmark::ALL.map(Contender::Benchmark));
        Self {
            inputs,
            scenarios,
            latest,
            known_errors: BTreeMap::new(),
            finding_positions: HashMap::new(),
            on_progress,
            test,
        }
    }

    fn add_cases(&mut self, trial: &Trial, outcomes: &[LaterPopulation], longest: Year) -> Result<()> {
        let calibration = self.calibration_as_of(trial);
        let projections = self.projections(trial, longest)?;
        for LaterPopulation { horizon, truths } in outcomes {
            let of_recommended = |projection| {
                let sizes = BandSizes::at(self.inputs.areas, projection, trial.date(*horizon));
                calibration.deviations(self.inputs.areas, &sizes, *horizon, Band::All)
            };
            let Some(deviations) = projections[0].as_ref().map(of_recommended) else { continue };
            for id in self.inputs.areas.counted_leaves() {
                if let Some(truth) = truths[id].as_ref().filter(|truth| truth.counts.total() > 0.0) {
                    self.add_cases_of_area(trial, &projections, id, *horizon, truth, deviations[id]);
                }
            }
        }
        Ok(())
    }

    /// From the errors that were known at the trial's base date.
    fn calibration_as_of(&mut self, trial: &Trial) -> Calibration {
        let mut known = Vec::new();
        for earlier in calibration_bases(self.inputs, trial.base_year()) {
            let measure = || past_errors(self.inputs, earlier, self.latest, self.on_progress);
            let errors = self.known_errors.entry(earlier).or_insert_with(measure);
            known.extend(errors.iter().filter(|error| error.known_in <= trial.base_year()));
        }
        Calibration::new(self.inputs.areas, &trial.base, &known)
    }

    /// In the order of the contenders, without the benchmarks. None for a scenario that cannot run from there.
    fn projections(&mut self, trial: &Trial, horizon: Year) -> Result<Vec<Option<Projection>>> {
        let mut findings = trial.findings.clone();
        let mut projections = vec![Some(trial.project(&RECOMMENDED, horizon, &mut findings, self.on_progress)?)];
        for scenario in &self.scenarios {
            let projection = trial.project(scenario, horizon, &mut findings, self.on_progress);
            if let Err(error) = &projection {
                self.test.findings.push(Finding::CannotProject {
                    scenario: scenario.name.clone(),
                    base_year: trial.base_year(),
                    cause: error.message().into(),
                });
            }
            projections.push(projection.ok());
        }
        self.keep(findings, trial.base_year());
        Ok(projections)
    }

    /// What several base years have in common is said once. That they leave rows unused goes without saying.
    fn keep(&mut self, findings: Vec<Finding>, base_year: Year) {
        let all = &mut self.test.findings;
        for new in findings.into_iter().filter(|it| !matches!(it, Finding::UnusedRows { .. })) {
            let position = *self.finding_positions.entry(format!("{new:?}")).or_insert(all.len());
            match all.get_mut(position) {
                Some(Finding::InPast { base_years, .. }) if !base_years.contains(&base_year) => {
                    base_years.push(base_year)
                }
                Some(_) => {}
                None => all.push(Finding::InPast { base_years: vec![base_year], finding: Box::new(new) }),
            }
        }
    }

    fn add_cases_of_area(
        &mut self,
        trial: &Trial,
        projections: &[Option<Projection>],
        id: AreaId,
        horizon: Year,
        truth: &Truth,
        deviation: f64,
    ) {
        let base = &trial.base.areas[id];
        for (position, contender) in self.test.contenders.iter().enumerate() {
            let projected = match contender {
                Contender::Benchmark(benchmark) => benchmark.project(base, trial.base_year(), horizon),
                _ => projections[position].as_ref().map(|it| it[id][trial.date(horizon)].population.clone()),
            };
            let Some(projected) = projected else { continue };
            let miss = (truth.counts.total() / projected.total()).ln().abs();
            self.test.cases.push(Case {
                contender: position,
                area: id,
                base_year: trial.base_year(),
                horizon,
                base: base.population.total(),
                projected: projected.total(),
                observed: truth.counts.total(),
                age_error: age_error(&projected, truth),
                deviations_off: (*contender == Contender::Recommended).then_some(miss / deviation),
            });
        }
    }
}
