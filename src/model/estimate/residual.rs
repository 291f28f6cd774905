//! Migration as what survival and births leave unexplained between two age structures.

use super::history::{History, Snapshot};
use super::passage::Passage;
use super::steady_weight::weights_of_steady;
use crate::model::fertility::FertilityRates;
use crate::model::grid::{Period, Timeline, Year};
use crate::model::migration::{ByCohort, Movers, NetMigration};
use crate::model::mortality::SurvivalRatios;
use crate::model::numeric::ratio;

#[derive(Clone, Copy)]
pub struct Pair<'a> {
    pub start: &'a Snapshot,
    pub end: &'a Snapshot,
}

/// Years between two age structures that still give a residual.
const LONGEST_GAP: Year = 15;

impl Pair<'_> {
    pub fn period(&self) -> Period {
        Period::between(self.start.year, self.end.year)
    }

    /// Whether its residual needs neither stretching nor dividing among many years.
    pub fn is_regular(&self, step: u16) -> bool {
        [5, self.shortest_span(step)].contains(&(self.end.year - self.start.year))
    }

    /// The migrants of one step.
    pub fn residual(&self, survival: &SurvivalRatios, fertility: &FertilityRates, male_share: f64) -> NetMigration {
        let span = self.shortest_span(survival.ageing.grid().width());
        if self.end.year - self.start.year >= span {
            return between(self.start, self.end, survival, fertility, male_share);
        }
        let [start, end] = stretched(self, span);
        between(&start, &end, survival, fertility, male_share)
    }

    /// Between graduated groups, a year's residual by single age would be mostly an artefact.
    fn shortest_span(&self, step: u16) -> Year {
        if step == 1 && self.start.single_ages && self.end.single_ages { 1 } else { 5 }
    }
}

/// Pairs of own structures that follow each other through the window. Only if it has none, those that reach outside it.
pub fn pairs<'a>(history: &'a History, timeline: &Timeline, broken: impl Fn(Year, Year) -> bool) -> Vec<Pair<'a>> {
    let window = timeline.window;
    let dates: Vec<&Snapshot> =
        history.structures().filter(|it| (window.first..=window.last + 1).contains(&it.year)).collect();
    let mut pairs: Vec<Pair> = Vec::new();
    for &start in &dates {
        if pairs.last().is_some_and(|pair| start.year < pair.end.year) {
            continue;
        }
        let ends = dates
            .iter()
            .filter(|end| (1..=LONGEST_GAP).contains(&(end.year - start.year)) && !broken(start.year, end.year));
        let misfit = |pair: &Pair| (pair.end.year - start.year - pair.shortest_span(timeline.step)).abs();
        pairs.extend(ends.map(|&end| Pair { start, end }).min_by_key(misfit));
    }
    if !pairs.is_empty() {
        return pairs;
    }
    let mut outer = (5..=LONGEST_GAP).chain((1..5).rev()).map(|years| pairs_apart(history, years, window, &broken));
    outer.find(|pairs| !pairs.is_empty()).unwrap_or_default()
}

/// The migrants of one step, as the mean over the years of the pairs. None without any.
pub fn mean_of(pairs: &[Pair], residual: impl Fn(&Pair) -> NetMigration) -> Option<NetMigration> {
    let years: f64 = pairs.iter().map(|pair| pair.period().length()).sum();
    pairs.iter().map(|pair| residual(pair).scaled(pair.period().length() / years)).reduce(|sum, next| sum.plus(&next))
}

/// Two structures `span` years apart, on the straight line through those of the pair and with the same centre.
fn stretched(pair: &Pair, span: Year) -> [Snapshot; 2] {
    let reach = f64::from(span) / pair.period().length() / 2.0;
    let at = |progress: f64| pair.start.counts.towards(&pair.end.counts, progress);
    [
        Snapshot { counts: at(0.5 - reach), ..*pair.start },
        Snapshot { counts: at(0.5 + reach), year: pair.start.year + span, ..*pair.end },
    ]
}

/// The pairs of own structures, `years` apart, that cover most of the window without being `broken` by a break in the series.
///
/// Where breaks spoil all that touch the window, the latest earlier pair still gives an age pattern.
fn pairs_apart(history: &History, years: i32, window: Period, broken: impl Fn(Year, Year) -> bool) -> Vec<Pair<'_>> {
    let pair_from = |start| Some(Pair { start, end: history.structures().find(|end| end.year == start.year + years)? });
    let mut pairs: Vec<Pair> = history.structures().filter_map(pair_from).collect();
    let overlap = |pair: &Pair| pair.period().shared_years(window);
    if pairs.iter().all(|pair| overlap(pair) == 0) {
        return Vec::new();
    }
    pairs.retain(|pair| !broken(pair.start.year, pair.end.year));
    match pairs.iter().map(overlap).max() {
        Some(best @ 1..) => pairs.into_iter().filter(|pair| overlap(pair) == best).collect(),
        _ => pairs.pop().into_iter().collect(),
    }
}

/// The migrants of one step with whom the steps from `start` lead to `end`: exactly, if there is just one.
///
/// Over several steps, a cohort's residual shows only the sum of its moves at the ages that it passed through. Spread
/// evenly over them, it blurs a steady pattern such as a student town's. The residual of one step between structures
/// that are interpolated age by age keeps that pattern, but takes a wave of large cohorts for migration. It is mixed in as
/// far as it leads to `end` better.
pub fn between(
    start: &Snapshot,
    end: &Snapshot,
    survival: &SurvivalRatios,
    fertility: &FertilityRates,
    male_share: f64,
) -> NetMigration {
    let grid = survival.ageing.grid();
    let passage = Passage::new(start, end, survival, fertility, male_share);
    let nobody = ByCohort::zeros(grid);
    let mut arrived = passage.per_step(&passage.unexplained(&nobody));
    if end.year - start.year != Year::from(grid.width()) {
        let [early, late] = stretched(&Pair { start, end }, grid.width().into());
        let steady = Passage::new(&early, &late, survival, fertility, male_share).unexplained(&nobody);
        let weights = weights_of_steady(&passage.unexplained(&arrived), &passage.unexplained(&steady), passage.steps());
        arrived = arrived.plus(&steady.less(&arrived).times(&weights));
    }
    // Some of those who moved did not live to the end of the step.
    NetMigration::by_cohort(grid, |sex, cohort| {
        let third = survival.of_cohort(sex, cohort).cbrt();
        let halves = Movers::possible(grid, cohort);
        let surviving = halves.early * third * third + halves.late * third;
        halves.scaled(ratio(arrived.get(sex, cohort), surviving).unwrap_or(0.0))
    })
}
