//! Which observation speaks for each year of the data window.

use std::collections::BTreeSet;

use crate::error::Result;
use crate::model::area::Area;
use crate::model::evidence::{Breakdown, Flow, Gap, Observation, TableKind};
use crate::model::finding::Finding;
use crate::model::grid::{AgeRange, BySexAge, Period, Sex, Timeline, Year};
use crate::text::some_of;

/// A value for each year of the window that has one.
pub type Yearly<T> = Vec<Option<T>>;

/// Of the figures in a series.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    NeverNegative,
    Any,
}

/// An area's observations of one flow that may be used as evidence.
pub struct InWindow<'a> {
    window: Period,
    observations: Vec<&'a Observation>,
    /// Single years outside the window, which can be taken off a period that reaches into it.
    outside: Vec<&'a Observation>,
}

impl<'a> InWindow<'a> {
    pub fn new(observations: &'a [Observation], flow: Flow, timeline: &Timeline) -> Self {
        let known = observations.iter().filter(|it| it.flow == flow && it.period.last < timeline.base_year);
        let (observations, outside) = known.partition(|it| is_evidence(it.period, timeline));
        Self { window: timeline.window, observations, outside }
    }

    /// All years of the periods that give the totals, with those outside the window that cannot be taken off.
    pub fn years(&self) -> Vec<Year> {
        let mut years = years_covered(&self.yearly(|_| true));
        years.retain(|&year| self.outside.iter().all(|it| it.period != Period::of_year(year)));
        years
    }

    pub fn observations(&self) -> impl Iterator<Item = &'a Observation> {
        self.observations.iter().copied()
    }

    /// For each year, the shortest period that covers it and is `wanted`.
    pub fn yearly(&self, wanted: impl Fn(&Breakdown) -> bool) -> Yearly<&'a Observation> {
        let covering = |year: Year| {
            let candidates = self.observations().filter(|it| it.period.contains(year) && wanted(&it.breakdown));
            candidates.min_by_key(|it| it.period.last - it.period.first)
        };
        self.window.years().map(covering).collect()
    }

    /// Each year's total. A period's sum, less its years that are known singly, goes evenly to the others.
    pub fn totals(&self) -> Yearly<f64> {
        let total = |observation: &Observation| {
            let singles = self.singles_within(observation.period);
            let open_years = observation.period.length() - singles.len() as f64;
            (observation.breakdown.total() - singles.iter().sum::<f64>()) / open_years
        };
        self.yearly(|_| true).into_iter().map(|observation| observation.map(total)).collect()
    }

    /// Refuses a period whose sum contradicts its single years.
    pub fn check_periods(&self, sign: Sign) -> Result<()> {
        for Observation { period, breakdown, .. } in self.observations() {
            let singles = self.singles_within(*period);
            let total = breakdown.total();
            let sum = singles.iter().sum::<f64>();
            let complete = singles.len() as f64 == period.length();
            if (complete && (total - sum).abs() > period.length())
                || (!complete && sign == Sign::NeverNegative && sum > total)
            {
                let message = format!("the sum for {period} is {total}, but its single years add up to {sum}");
                return Err(breakdown
                    .location
                    .error(message)
                    .with_help("a period holds the sum of its years, not their mean."));
            }
        }
        Ok(())
    }

    fn singles_within(&self, period: Period) -> Vec<f64> {
        let within =
            |it: &&Observation| it.period != period && it.period.length() == 1.0 && period.contains(it.period.first);
        self.observations().chain(self.outside.iter().copied()).filter(within).map(|it| it.breakdown.total()).collect()
    }
}

/// A period that runs past the base date would bring in later events.
pub fn is_evidence(period: Period, timeline: &Timeline) -> bool {
    period.last < timeline.base_year && period.shared_years(timeline.window) > 0
}

pub fn years_with<T>(values: &Yearly<T>, window: Period) -> impl Iterator<Item = Year> {
    window.years().zip(values).filter_map(|(year, value)| value.as_ref().map(|_| year))
}

/// The sum of the parts in each year in which all of them are known.
pub fn sum_of_parts(parts: &[&Yearly<f64>], year: usize) -> Option<f64> {
    if parts.is_empty() { None } else { parts.iter().map(|part| part[year]).sum() }
}

/// Whether it is believable that there were no events where so many were `expected`, of so many `in_all`.
pub fn may_be_none(expected: f64, in_all: f64) -> bool {
    const BELIEVABLE_EVENTS: f64 = 20.0;
    const BELIEVABLE_SHARE: f64 = 0.02;
    expected <= BELIEVABLE_EVENTS.max(BELIEVABLE_SHARE * in_all)
}

/// Ages without a row count as zero only where so few events are `expected` that zero is believable.
pub fn check_omitted_ages(
    observation: &Observation,
    expected: &BySexAge,
    kind: TableKind,
    area: &Area,
    findings: &mut Vec<Finding>,
) -> Result<()> {
    let Observation { period, breakdown, .. } = observation;
    if breakdown.confirmed {
        return Ok(());
    }
    let mut omitted = 0.0;
    let mut gaps = Vec::new();
    for sex in Sex::BOTH {
        for gap in breakdown.gaps(sex, AgeRange::ALL) {
            let with_events = expected[sex].iter().enumerate().filter(|(_, events)| **events != 0.0);
            let events: f64 =
                with_events.map(|(group, events)| gap.share_of(expected.grid().range(group)) * events).sum();
            if events > 0.0 {
                omitted += events * period.length();
                gaps.push(Gap { sex, ages: gap });
            }
        }
    }
    if gaps.is_empty() {
        return Ok(());
    }

    if !may_be_none(omitted, expected.total() * period.length()) {
        let people = some_of(gaps.iter().map(|gap| format!("{} aged {}", gap.sex.people(), gap.ages)));
        let missing = format!("`{}` for {area} in {period} has no rows for {people}", kind.key());
        return Err(breakdown.location.error(missing).with_help("add them, with 0 where there were none."));
    }
    let location = breakdown.location.clone();
    findings.push(Finding::OmittedAges { area: area.label(), table: kind, period: *period, location, gaps });
    Ok(())
}

/// A period counts with all its years, also those outside the window.
pub fn years_covered(observations: &Yearly<&Observation>) -> Vec<Year> {
    observations.iter().flatten().flat_map(|it| it.period.years()).collect::<BTreeSet<_>>().into_iter().collect()
}
