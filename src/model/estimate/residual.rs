//! Migration as what survival and births leave unexplained between two age structures.

use super::history::{History, Snapshot};
use crate::model::fertility::FertilityRates;
use crate::model::grid::{BySex, BySexAge, Period, Timeline, Year};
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
pub fn mean_of(
    pairs: &[Pair],
    survival: &SurvivalRatios,
    fertility: &FertilityRates,
    male_share: f64,
) -> Option<NetMigration> {
    let years: f64 = pairs.iter().map(|pair| pair.period().length()).sum();
    let weighted = |pair: &Pair| {
        let span = pair.shortest_span(survival.ageing.grid().width());
        let net = if pair.end.year - pair.start.year < span {
            let [start, end] = stretched(pair, span);
            between(&start, &end, survival, fertility, male_share)
        } else {
            between(pair.start, pair.end, survival, fertility, male_share)
        };
        net.scaled(pair.period().length() / years)
    };
    pairs.iter().map(weighted).reduce(|sum, next| sum.plus(&next))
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
pub fn between(
    start: &Snapshot,
    end: &Snapshot,
    survival: &SurvivalRatios,
    fertility: &FertilityRates,
    male_share: f64,
) -> NetMigration {
    let grid = survival.ageing.grid();
    let span = f64::from(end.year - start.year) / f64::from(grid.width());
    let steps = span.round() as usize;
    let first = start.counts.merged(grid);
    let last = end.counts.merged(grid);
    let closed = WithoutMigration { first: &first, last: &last, steps, survival, fertility, male_share };

    // A gap that is no whole number of steps is made one, by ageing one of the structures for part of a step.
    let mut people = closed.partly_aged(&first, 0, span - steps as f64);
    let observed = closed.partly_aged(&last, steps - 1, steps as f64 - span);
    for step in 0..steps - 1 {
        people = closed.aged(&people, step);
    }
    let expected = closed.survivors(&people, steps - 1);

    let open_at_start = start.structure_to.unwrap_or(0) + steps as u16 * grid.width();
    let first_pooled = grid.group_of(open_at_start.min(end.structure_to.unwrap_or(0)));
    let residuals = unexplained(&observed, &expected, first_pooled);
    NetMigration::by_cohort(grid, |sex, cohort| {
        // Over several steps, a cohort's residual arose evenly at the ages that it passed through.
        let later = cohort..(cohort + steps).min(grid.groups() + 1);
        let residual = later.map(|end| residuals.get(sex, end) / steps.min(end + 1) as f64).sum::<f64>() / span;
        let third = survival.of_cohort(sex, cohort).cbrt();
        let halves = Movers::possible(grid, cohort);
        halves.scaled(ratio(residual, halves.early * third * third + halves.late * third).unwrap_or(0.0))
    })
}

/// The steps between two structures, had nobody moved.
struct WithoutMigration<'a> {
    first: &'a BySexAge,
    last: &'a BySexAge,
    steps: usize,
    survival: &'a SurvivalRatios,
    fertility: &'a FertilityRates,
    male_share: f64,
}

impl WithoutMigration<'_> {
    /// Births are those of the women who were really there, migrants included.
    fn survivors(&self, people: &BySexAge, step: usize) -> ByCohort {
        let grid = people.grid();
        let present = self.first.towards(self.last, (step as f64 + 0.5) / self.steps as f64);
        let births = f64::from(grid.width()) * self.fertility.0.dot(&present);
        let newborn = BySex { male: births * self.male_share, female: births * (1.0 - self.male_share) };
        ByCohort::from_fn(grid, |sex, cohort| {
            let size = cohort.checked_sub(1).map_or(newborn[sex], |group| people[sex][group]);
            self.survival.of_cohort(sex, cohort) * size
        })
    }

    fn aged(&self, people: &BySexAge, step: usize) -> BySexAge {
        let cohorts = self.survivors(people, step);
        let open = people.grid().groups() - 1;
        BySexAge::from_fn(people.grid(), |sex, group| {
            cohorts.get(sex, group) + if group == open { cohorts.get(sex, group + 1) } else { 0.0 }
        })
    }

    fn partly_aged(&self, people: &BySexAge, step: usize, part: f64) -> BySexAge {
        people.towards(&self.aged(people, step), part.max(0.0))
    }
}

/// Cohorts that start or end in an open group cannot be told apart, so those from `first_pooled` share one residual.
fn unexplained(observed: &BySexAge, expected: &ByCohort, first_pooled: usize) -> ByCohort {
    let grid = observed.grid();
    let pooled_expected: BySex<f64> =
        BySex::from_fn(|sex| (first_pooled..=grid.groups()).map(|cohort| expected.get(sex, cohort)).sum());
    let pooled_excess = BySex::from_fn(|sex| observed[sex][first_pooled..].iter().sum::<f64>() - pooled_expected[sex]);
    ByCohort::from_fn(grid, |sex, cohort| {
        if cohort < first_pooled {
            return observed[sex][cohort] - expected.get(sex, cohort);
        }
        let share = ratio(expected.get(sex, cohort), pooled_expected[sex]);
        pooled_excess[sex] * share.unwrap_or(f64::from(cohort == first_pooled))
    })
}
