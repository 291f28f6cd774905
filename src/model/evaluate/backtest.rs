//! Projecting from past base years, and setting the results beside what happened.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::band::Band;
use super::benchmarks::Benchmark;
use super::calibration::Calibration;
use super::case::{Case, Contender, age_error};
use super::intervals::{AreaIntervals, Intervals};
use super::past_errors::{PastError, calibration_bases, past_errors};
use super::rival::{Rival, common_areas};
use super::tally::IntervalTally;
use super::trial::Trial;
use super::truth::{Truth, truths};
use super::years::{Horizons, irregular_bases, observed_years, past_bases};
use crate::error::Result;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::{RECOMMENDED, Scenario};
use crate::model::evidence::{Inputs, TableKind};
use crate::model::finding::Finding;
use crate::model::grid::{AgeGrid, BySexAge, Year};
use crate::model::progress::OnProgress;
use crate::model::projection::Projection;

const MOST_DEFAULT_BASES: usize = 8;

#[derive(Debug, Clone)]
pub struct PastProjections {
    /// The recommended models, the scenarios that differ from them, the benchmarks, and the rivals.
    pub contenders: Vec<Contender>,
    /// Empty if there is no past to test on.
    pub cases: Vec<Case>,
    /// Of the recommended models, by horizon.
    pub intervals: BTreeMap<(Band, Year), IntervalTally>,
    pub findings: Vec<Finding>,
}

#[derive(Clone, Copy)]
pub struct TestPlan<'a> {
    /// If there are none, every fifth year back from the latest population.
    pub base_years: &'a [Year],
    pub longest_horizon: Year,
    pub horizons: Horizons,
    /// With any, only the areas and years that they have are scored.
    pub rivals: &'a [Rival],
}

pub fn backtest<'a>(
    inputs: Inputs<'a>,
    scenarios: impl IntoIterator<Item = &'a Scenario>,
    plan: TestPlan<'a>,
    on_progress: OnProgress<'a>,
) -> Result<PastProjections> {
    let complete_years = inputs.tables[TableKind::Population].common_years(inputs.areas);
    let latest = complete_years.last().copied().unwrap_or(inputs.timeline.base_year);
    let scenarios: Vec<&Scenario> = scenarios.into_iter().filter(|scenario| !scenario.is_recommended()).collect();
    let mut tester = Tester::new(inputs, scenarios, plan.rivals, latest, on_progress);
    let observed = observed_years(inputs);
    for base_year in base_years(inputs, plan.base_years, latest) {
        let mut years = observed.clone();
        years.retain(|&year| tester.rivals_from(base_year).iter().all(|rival| rival.populations.has_year(year)));
        let wanted = if plan.rivals.is_empty() { plan.horizons } else { Horizons::EveryYear };
        let horizons = wanted.among(&years, base_year, plan.longest_horizon);
        let Some(&longest) = horizons.last() else {
            tester.test.findings.push(Finding::NoLaterPopulation { base_year });
            continue;
        };
        match Trial::new(inputs, base_year, longest) {
            Ok(trial) => tester.add_trial(&trial, &horizons)?,
            // A year that nobody asked for may be left out.
            Err(error) if plan.base_years.is_empty() => {
                tester.test.findings.push(Finding::CannotEstimate { base_year, cause: error.message().into() });
            }
            Err(error) => return Err(error),
        }
    }
    Ok(tester.test)
}

fn base_years(inputs: Inputs, asked: &[Year], latest: Year) -> BTreeSet<Year> {
    if !asked.is_empty() {
        return asked.iter().copied().collect();
    }
    let regular = past_bases(inputs, latest, MOST_DEFAULT_BASES);
    let years = if regular.is_empty() { irregular_bases(inputs, latest) } else { regular };
    years.into_iter().rev().take(MOST_DEFAULT_BASES).collect()
}

/// What one contender expected of an area.
struct Guess {
    people: BySexAge,
    has_ages: bool,
}

struct Tester<'a> {
    inputs: Inputs<'a>,
    scenarios: Vec<&'a Scenario>,
    rivals: &'a [Rival],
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
    fn new(
        inputs: Inputs<'a>,
        scenarios: Vec<&'a Scenario>,
        rivals: &'a [Rival],
        latest: Year,
        on_progress: OnProgress<'a>,
    ) -> Self {
        let mut test = PastProjections {
            contenders: vec![Contender::Recommended],
            cases: Vec::new(),
            intervals: BTreeMap::new(),
            findings: Vec::new(),
        };
        for scenario in &scenarios {
            test.contenders.push(Contender::Scenario(scenario.name.clone()));
            if scenario.has_dated_figures() {
                test.findings.push(Finding::Hindsight { scenario: scenario.name.clone() });
            }
        }
        test.contenders.extend(Benchmark::ALL.map(Contender::Benchmark));
        for rival in rivals.iter().map(|rival| Contender::Rival(rival.name.clone())) {
            if !test.contenders.contains(&rival) {
                test.contenders.push(rival);
            }
        }
        Self {
            inputs,
            scenarios,
            rivals,
            latest,
            known_errors: BTreeMap::new(),
            finding_positions: HashMap::new(),
            on_progress,
            test,
        }
    }

    fn rivals_from(&self, base_year: Year) -> Vec<&'a Rival> {
        self.rivals.iter().filter(|rival| rival.base_year == base_year).collect()
    }

    fn add_trial(&mut self, trial: &Trial, horizons: &[Year]) -> Result<()> {
        let areas = self.inputs.areas;
        let base_year = trial.base_year();
        let calibration = self.calibration_as_of(trial);
        let projections = self.projections(trial)?;
        let rivals = self.rivals_from(base_year);
        let mut unscored = BTreeSet::new();
        for &horizon in horizons {
            let Some(recommended) = projections[0].as_ref().map(|it| trial.states(it, horizon)) else { continue };
            let intervals = Intervals::new(areas, &calibration, horizon, |id| &recommended[id]);
            let truths = truths(self.inputs, base_year, trial.last_period(horizon));
            let guesses: Vec<_> = (0..self.test.contenders.len())
                .map(|contender| self.guesses(contender, trial, &projections, horizon))
                .collect();
            let scored = match rivals.is_empty() {
                true => areas.counted_leaves().collect(),
                false => common_areas(areas, &rivals, base_year + horizon),
            };
            for id in scored {
                match &truths[id] {
                    None => unscored.extend([id]),
                    // An error in percent needs somebody at both dates.
                    Some(truth) if truth.counts.total() <= 0.0 || trial.base.areas[id].population.total() <= 0.0 => {}
                    Some(truth) => {
                        let intervals = intervals.of(areas, &calibration, id, &recommended[id]);
                        self.add_area(trial, id, horizon, &guesses, &intervals, truth);
                    }
                }
            }
        }
        if !unscored.is_empty() {
            let areas = unscored.into_iter().map(|id| areas[id].label()).collect();
            self.keep(vec![Finding::NotScored { areas }], base_year);
        }
        Ok(())
    }

    fn guesses(
        &self,
        contender: usize,
        trial: &Trial,
        projections: &[Option<Projection>],
        horizon: Year,
    ) -> PerArea<Option<Guess>> {
        let areas = self.inputs.areas;
        let by_age = |people: BySexAge| Guess { people, has_ages: true };
        match &self.test.contenders[contender] {
            Contender::Benchmark(benchmark) => {
                let mut projected = benchmark.project(areas, &trial.base, trial.base_year(), horizon);
                PerArea::new(areas, |id| projected[id].take().map(by_age))
            }
            Contender::Rival(name) => {
                let rival = self.rivals_from(trial.base_year()).into_iter().find(|rival| rival.name == *name);
                PerArea::new(areas, |id| {
                    let Truth { counts, open_age, .. } = rival?.population(id, trial.base_year() + horizon)?;
                    let grid = open_age.and_then(|age| AgeGrid::new(5, age).ok());
                    Some(Guess { people: counts.merged(grid.unwrap_or(counts.grid())), has_ages: grid.is_some() })
                })
            }
            Contender::Recommended | Contender::Scenario(_) => {
                let states = projections[contender].as_ref().map(|projection| trial.states(projection, horizon));
                PerArea::new(areas, |id| Some(by_age(states.as_ref()?[id].population.clone())))
            }
        }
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
    fn projections(&mut self, trial: &Trial) -> Result<Vec<Option<Projection>>> {
        let mut findings = trial.findings.clone();
        let mut projections = vec![Some(trial.project(&RECOMMENDED, &mut findings, self.on_progress)?)];
        for scenario in &self.scenarios {
            let projection = trial.project(scenario, &mut findings, self.on_progress);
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

    fn add_area(
        &mut self,
        trial: &Trial,
        id: AreaId,
        horizon: Year,
        guesses: &[PerArea<Option<Guess>>],
        intervals: &AreaIntervals,
        truth: &Truth,
    ) {
        for (contender, guesses) in guesses.iter().enumerate() {
            let Some(Guess { people, has_ages }) = &guesses[id] else { continue };
            let is_recommended = self.test.contenders[contender] == Contender::Recommended;
            self.test.cases.push(Case {
                contender,
                area: id,
                base_year: trial.base_year(),
                horizon,
                base: trial.base.areas[id].population.total(),
                projected: people.total(),
                observed: truth.counts.total(),
                age_error: age_error(people, truth).filter(|_| *has_ages),
                intervals: is_recommended.then(|| intervals.of_band(Band::All)),
            });
        }
        for band in Band::EACH {
            if let Some(observed) = truth.size(band).filter(|&observed| observed > 0.0) {
                let tally = self.test.intervals.entry((band, horizon)).or_default();
                tally.add(intervals.size(band), intervals.of_band(band), observed);
            }
        }
    }
}
