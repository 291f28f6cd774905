//! Figures that can be read but are hard to believe.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::estimate::{Base, Component};
use crate::model::evidence::{Flow, Inputs, Observations, SeriesBreak, TableKind, Tables, recounts};
use crate::model::fertility::standard;
use crate::model::fertility::standard::USUAL_TFR;
use crate::model::finding::{Finding, Jump, Mismatch};
use crate::model::grid::{Period, Sex, Year};
use crate::model::numeric::differ_beyond_rounding;

const USUAL_EXPECTANCY: RangeInclusive<f64> = 55.0..=92.0;
/// A change is a jump if it departs from the series' usual one by this many standard errors of a count, and by a share of its level.
const JUMP_ERRORS: f64 = 5.0;
const POPULATION_JUMP: f64 = 0.03;
const EVENT_JUMP: f64 = 0.25;
/// Rates that rest on fewer events, as usual rates would give them, are odd by chance alone.
const FEWEST_BIRTHS: f64 = 25.0;
const FEWEST_DEATHS: f64 = 100.0;

type Totals = BTreeMap<Period, f64>;

/// Without the jumps after the base date, which no projection sees.
pub fn of_evidence(inputs: Inputs, base: &Base) -> Vec<Finding> {
    let mut findings = [of_series(inputs.areas, inputs.tables), of_rates(inputs.areas, base)].concat();
    findings.retain_mut(|finding| {
        let Finding::Jumps { table, jumps, .. } = finding else { return true };
        jumps.retain(|jump| jump.year < inputs.timeline.base_year + Year::from(*table == TableKind::Population));
        !jumps.is_empty()
    });
    findings.extend(of_balances(inputs.areas, inputs.tables, inputs.timeline.base_year));
    findings
}

pub fn of_rates(areas: &Hierarchy, base: &Base) -> Vec<Finding> {
    let mut findings = Vec::new();
    for id in areas.leaves().filter(|&id| base.areas[id].population.total() > 0.0) {
        let rates = &base.areas[id].observed;
        // Rounded, so that the last digit cannot put a round figure outside the usual.
        let tfr = (rates.fertility.total() * 1e9).round() / 1e9;
        let area = &base.areas[id];
        let is_telling = |component: Component, per_year: f64, fewest: f64| {
            let evidence = area.evidence(component);
            !evidence.basis.is_count() || per_year * evidence.years.len().max(1) as f64 >= fewest
        };
        let usual_births = || standard::rates(base.grid, *USUAL_TFR.start()).0.dot(&area.exposure.merged(base.grid));
        let usual_deaths = area.exposure.total() / USUAL_EXPECTANCY.end();
        if !USUAL_TFR.contains(&tfr)
            && is_telling(Component::Fertility, area.births_per_year.max(usual_births()), FEWEST_BIRTHS)
        {
            findings.push(Finding::UnusualFertility { area: areas[id].label(), tfr, usual: USUAL_TFR });
        }
        for sex in Sex::BOTH {
            let years = rates.mortality.expectancy(sex, 0).unwrap_or(0.0);
            if !USUAL_EXPECTANCY.contains(&years)
                && is_telling(Component::Mortality, area.deaths_per_year.max(usual_deaths), FEWEST_DEATHS)
            {
                findings.push(Finding::UnusualExpectancy {
                    area: areas[id].label(),
                    sex,
                    years,
                    usual: USUAL_EXPECTANCY,
                });
            }
        }
    }
    findings
}

pub fn of_tables(areas: &Hierarchy, tables: &Tables) -> Vec<Finding> {
    [of_series(areas, tables), of_balances(areas, tables, Year::MAX)].concat()
}

/// Stocks and events that disagree, in the years up to `latest` for which no break is declared.
fn of_balances(areas: &Hierarchy, tables: &Tables, latest: Year) -> Vec<Finding> {
    let found = PerArea::in_parallel(areas, |id| recounts(tables, id, latest));
    let mut by_year: BTreeMap<Year, Vec<(AreaId, f64)>> = BTreeMap::new();
    for id in areas.ids() {
        for recount in found[id].iter().filter(|it| !is_declared(areas, tables, id, it.year..=it.year)) {
            by_year.entry(recount.year).or_default().push((id, recount.people));
        }
    }
    let with_events = areas.ids().filter(|&id| !tables[TableKind::Migration].of(id).is_empty()).count();
    let finding = |(year, mut found): (Year, Vec<(AreaId, f64)>)| {
        found.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
        Finding::Recounted {
            year,
            is_general: 2 * found.len() > with_events,
            people: found[0].1,
            areas: found.iter().map(|&(id, _)| areas[id].label()).collect(),
        }
    };
    by_year.into_iter().map(finding).collect()
}

fn is_declared(areas: &Hierarchy, tables: &Tables, id: AreaId, years: RangeInclusive<Year>) -> bool {
    let reaches = |it: &SeriesBreak| it.area.is_none_or(|area| areas.holds(area, id) || areas.holds(id, area));
    tables.breaks.iter().any(|it| years.contains(&it.year) && reaches(it))
}

fn of_series(areas: &Hierarchy, tables: &Tables) -> Vec<Finding> {
    let mut findings = Vec::new();
    for kind in [TableKind::Population, TableKind::Births, TableKind::Deaths, TableKind::Migration] {
        let totals = totals(areas, &tables[kind], &mut findings);
        let least_share = match kind {
            TableKind::Migration => continue,
            TableKind::Population => POPULATION_JUMP,
            _ => EVENT_JUMP,
        };
        for id in areas.ids().filter(|&id| !tables[kind].of(id).is_empty()) {
            let mut jumps = jumps(&totals[id], least_share);
            jumps.retain(|jump| !is_declared(areas, tables, id, jump.since + 1..=jump.year));
            if !jumps.is_empty() {
                findings.push(Finding::Jumps { area: areas[id].label(), table: kind, jumps });
            }
        }
    }
    findings
}

/// An area's own, or else the sum of its parts. Gross flows cross different borders at each level, so only net ones add up.
fn totals(areas: &Hierarchy, table: &Observations, findings: &mut Vec<Finding>) -> PerArea<Totals> {
    PerArea::bottom_up(areas, |id, parts: Vec<&Totals>| {
        let net = table.of(id).iter().filter(|it| it.flow == Flow::Net);
        let mut totals: Totals = net.map(|it| (it.period, it.breakdown.total())).collect();
        let mut mismatches = Vec::new();
        for &period in parts.first().iter().flat_map(|part| part.keys()) {
            let Some(sum_of_parts) = parts.iter().map(|part| part.get(&period)).sum::<Option<f64>>() else { continue };
            let own = *totals.entry(period).or_insert(sum_of_parts);
            if differ_beyond_rounding(own, sum_of_parts, own) {
                mismatches.push(Mismatch { period, own, sum_of_parts });
            }
        }
        if !mismatches.is_empty() {
            findings.push(Finding::TotalsDifferFromParts { area: areas[id].label(), table: table.kind, mismatches });
        }
        totals
    })
}

fn jumps(totals: &Totals, least_share: f64) -> Vec<Jump> {
    let years: Vec<_> = totals.iter().filter(|(period, _)| period.length() == 1.0).collect();
    let mut changes = Vec::new();
    for &[(before, &from), (after, &to)] in years.array_windows() {
        changes.push((
            Jump { since: before.first, year: after.first, from, to },
            (to - from) / f64::from(after.first - before.first),
        ));
    }
    let mut sorted: Vec<f64> = changes.iter().map(|&(_, yearly)| yearly).collect();
    sorted.sort_by(f64::total_cmp);
    let usual = if sorted.len() > 2 { sorted[sorted.len() / 2] } else { 0.0 };
    changes.retain(|(jump, yearly)| {
        (yearly - usual).abs() > (least_share * jump.from).max(JUMP_ERRORS * (jump.from + 1.0).sqrt())
    });
    changes.into_iter().map(|(jump, _)| jump).collect()
}
