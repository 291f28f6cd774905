//! Where a series of populations jumps because people were counted anew, and not because any came or went.

use std::collections::BTreeMap;

use super::observations::Tables;
use super::table_kind::{Flow, TableKind};
use crate::model::area::AreaId;
use crate::model::grid::Year;
use crate::model::numeric::{mean, median, ratio};

/// Fewer years do not show how well an area's books usually balance.
const FEWEST_YEARS: usize = 3;
/// A recount is more than each of these: people, a share of the population, and a multiple of the usual discrepancy.
const FEWEST_PEOPLE: f64 = 2.0;
const LEAST_SHARE: f64 = 0.002;
const LEAST_MULTIPLE: f64 = 6.0;

#[derive(Debug, Clone, Copy)]
pub struct PastTotal {
    pub year: Year,
    pub people: f64,
}

/// The population of `year` has this many more than the events of the year before explain.
#[derive(Debug, Clone, Copy)]
pub struct Recount {
    pub year: Year,
    pub people: f64,
    /// That population.
    pub counted: f64,
}

/// From the area's own rows, up to and including `latest`.
pub fn past_totals(tables: &Tables, id: AreaId, latest: Year) -> Vec<PastTotal> {
    let rows = tables[TableKind::Population].of(id).iter().filter(|it| it.period.first <= latest);
    rows.map(|it| PastTotal { year: it.period.first, people: it.breakdown.total() }).collect()
}

/// Births less deaths plus net migrants, in each year for which the area's own rows have them all.
pub fn change_by_events(tables: &Tables, id: AreaId) -> BTreeMap<Year, f64> {
    let yearly = |kind: TableKind, flow: Flow| -> BTreeMap<Year, f64> {
        let rows = tables[kind].of(id).iter().filter(|it| it.flow == flow && it.period.first == it.period.last);
        rows.map(|it| (it.period.first, it.breakdown.total())).collect()
    };
    let deaths = yearly(TableKind::Deaths, Flow::Net);
    let [net, arrivals, departures] = [Flow::Net, Flow::In, Flow::Out].map(|flow| yearly(TableKind::Migration, flow));
    let change = |(year, births): (Year, f64)| {
        let migrants = net.get(&year).copied().or_else(|| Some(arrivals.get(&year)? - departures.get(&year)?))?;
        Some((year, births - deaths.get(&year)? + migrants))
    };
    yearly(TableKind::Births, Flow::Net).into_iter().filter_map(change).collect()
}

/// The years, up to `latest`, in which stocks and events disagree far more than they usually do.
pub fn recounts(tables: &Tables, id: AreaId, latest: Year) -> Vec<Recount> {
    let is_lacking = |kind: TableKind| tables[kind].of(id).is_empty();
    if [TableKind::Births, TableKind::Deaths, TableKind::Migration].into_iter().any(is_lacking) {
        return Vec::new();
    }
    let events = change_by_events(tables, id);
    let unexplained = |[start, end]: &[PastTotal; 2]| {
        let events = events.get(&start.year).filter(|_| end.year == start.year + 1)?;
        Some((*end, end.people - start.people - events))
    };
    let gaps: Vec<(PastTotal, f64)> = past_totals(tables, id, latest).array_windows().filter_map(unexplained).collect();
    // A table that lacks some kind of migrant leaves a gap in every year.
    let Some(usual) = median(gaps.iter().map(|&(_, gap)| gap)).filter(|_| gaps.len() >= FEWEST_YEARS) else {
        return Vec::new();
    };
    let scatter = median(gaps.iter().map(|&(_, gap)| (gap - usual).abs())).unwrap_or(0.0);
    let recount = |&(end, gap): &(PastTotal, f64)| {
        let least = FEWEST_PEOPLE.max(LEAST_SHARE * end.people).max(LEAST_MULTIPLE * scatter);
        ((gap - usual).abs() > least).then_some(Recount { year: end.year, people: gap - usual, counted: end.people })
    };
    gaps.iter().filter_map(recount).collect()
}

/// For each two dates in turn, the factor by which a break between them raised the count: 1 if there is none.
///
/// The true change is that of the `events`. Without them, a single year is taken to have been like those beside it.
/// Over several years that would put a guess in place of the evidence, so the jump is then unknown.
pub fn jumps(
    totals: &[PastTotal],
    is_broken: impl Fn(Year, Year) -> bool,
    events: &BTreeMap<Year, f64>,
) -> Vec<Option<f64>> {
    let pairs: Vec<&[PastTotal; 2]> = totals.array_windows().collect();
    let unbroken_growth = |[start, end]: &&[PastTotal; 2]| {
        let factor = ratio(end.people, start.people).filter(|_| !is_broken(start.year, end.year))?;
        Some(factor.powf(1.0 / f64::from(end.year - start.year)))
    };
    let jump = |(index, [start, end]): (usize, &&[PastTotal; 2])| {
        if !is_broken(start.year, end.year) {
            return Some(1.0);
        }
        let by_events = (start.year..end.year).map(|year| events.get(&year)).sum::<Option<f64>>();
        let by_other_years = || {
            let before = pairs[..index].iter().rev().find_map(unbroken_growth);
            let after = pairs[index..].iter().find_map(unbroken_growth);
            Some(start.people * mean(before.into_iter().chain(after))?).filter(|_| end.year == start.year + 1)
        };
        let expected = by_events.map(|change| start.people + change).or_else(by_other_years)?;
        ratio(end.people, expected).filter(|&factor| factor > 0.0)
    };
    pairs.iter().enumerate().map(jump).collect()
}
