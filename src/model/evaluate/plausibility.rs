//! Figures that can be read but are hard to believe.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::model::area::{Hierarchy, PerArea};
use crate::model::estimate::Base;
use crate::model::evidence::{Flow, Observations, TableKind, Tables};
use crate::model::finding::{Finding, Jump, Mismatch};
use crate::model::grid::{Period, Sex};
use crate::model::numeric::differ_beyond_rounding;

const USUAL_TFR: RangeInclusive<f64> = 0.7..=4.0;
const USUAL_EXPECTANCY: RangeInclusive<f64> = 55.0..=92.0;
/// A change is a jump if it departs from the series' usual one by this many standard errors of a count, and by a share of its level.
const JUMP_ERRORS: f64 = 5.0;
const POPULATION_JUMP: f64 = 0.03;
const EVENT_JUMP: f64 = 0.3;

type Totals = BTreeMap<Period, f64>;

pub fn of_rates(areas: &Hierarchy, base: &Base) -> Vec<Finding> {
    let mut findings = Vec::new();
    for id in areas.leaves().filter(|&id| base.areas[id].population.total() > 0.0) {
        let rates = &base.areas[id].observed;
        let tfr = rates.fertility.total();
        if !USUAL_TFR.contains(&tfr) {
            findings.push(Finding::UnusualFertility { area: areas[id].label(), tfr, usual: USUAL_TFR });
        }
        for sex in Sex::BOTH {
            let years = rates.mortality.expectancy(sex, 0).unwrap_or(0.0);
            if !USUAL_EXPECTANCY.contains(&years) {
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
    let mut findings = Vec::new();
    for kind in [TableKind::Population, TableKind::Births, TableKind::Deaths, TableKind::Migration] {
        let totals = totals(areas, &tables[kind], &mut findings);
        let least_share = match kind {
            TableKind::Migration => continue,
            TableKind::Population => POPULATION_JUMP,
            _ => EVENT_JUMP,
        };
        for id in areas.ids().filter(|&id| !tables[kind].of(id).is_empty()) {
            let jumps = jumps(&totals[id], least_share);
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
        changes.push((Jump { year: after.first, from, to }, (to - from) / f64::from(after.first - before.first)));
    }
    let mut sorted: Vec<f64> = changes.iter().map(|&(_, yearly)| yearly).collect();
    sorted.sort_by(f64::total_cmp);
    let usual = if sorted.len() > 2 { sorted[sorted.len() / 2] } else { 0.0 };
    changes.retain(|(jump, yearly)| {
        (yearly - usual).abs() > (least_share * jump.from).max(JUMP_ERRORS * (jump.from + 1.0).sqrt())
    });
    changes.into_iter().map(|(jump, _)| jump).collect()
}
