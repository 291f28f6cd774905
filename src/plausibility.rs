//! Figures that can be read but are hard to believe.

use std::collections::BTreeMap;

use crate::area::AreaId;
use crate::estimate::Base;
use crate::grid::{Period, Sex};
use crate::input::{Flow, Observations, TableKind};
use crate::project::Project;
use crate::text::{grouped, some_of};
use crate::warning::Warning;

const USUAL_TFR: std::ops::RangeInclusive<f64> = 0.7..=4.0;
const USUAL_EXPECTANCY: std::ops::RangeInclusive<f64> = 55.0..=92.0;
/// A change is a jump if it departs from the series' usual one by this many standard errors of a count, and by a share of its level.
const JUMP_ERRORS: f64 = 5.0;
const POPULATION_JUMP: f64 = 0.03;
const EVENT_JUMP: f64 = 0.3;

pub fn of_rates(project: &Project, base: &Base) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for id in project.areas.leaves().filter(|&id| base.areas[id].population.total() > 0.0) {
        let (area, rates) = (&project.areas[id], &base.areas[id].observed);
        let mut flag = |what: String, usual: std::ops::RangeInclusive<f64>, value: f64| {
            if !usual.contains(&value) {
                let message =
                    format!("{area}: {what} is {value:.2}, outside the usual {} to {}", usual.start(), usual.end());
                warnings.push(Warning::new("implausible_rate", message).about(&area.code));
            }
        };
        flag("the TFR".into(), USUAL_TFR, rates.fertility.total());
        for sex in Sex::BOTH {
            flag(
                format!("the life expectancy of {}", sex.people()),
                USUAL_EXPECTANCY,
                rates.mortality.expectancy(sex, 0).unwrap_or(0.0),
            );
        }
    }
    warnings
}

pub fn of_tables(project: &Project) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for kind in [TableKind::Population, TableKind::Births, TableKind::Deaths, TableKind::Migration] {
        let table = &project.tables[kind];
        let totals = crate::area::PerArea::bottom_up(&project.areas, |id, parts: Vec<&BTreeMap<Period, f64>>| {
            let (area, mut totals, mut differences) = (&project.areas[id], own_totals(table, id), Vec::new());
            for &period in parts.first().iter().flat_map(|part| part.keys()) {
                let Some(sum) = parts.iter().map(|part| part.get(&period)).sum::<Option<f64>>() else { continue };
                let own = *totals.entry(period).or_insert(sum);
                if (own - sum).abs() > 1.0 + 1e-3 * own.abs() {
                    differences.push(format!("{period} ({} against {})", grouped(sum, 0), grouped(own, 0)));
                }
            }
            if !differences.is_empty() {
                let message = format!(
                    "`{}` of the parts of {area} do not add up to its own in {}",
                    kind.key(),
                    some_of(differences.iter().rev())
                );
                warnings.push(Warning::new("parts_differ", message).about(&area.code));
            }
            totals
        });
        for id in project.areas.ids().filter(|&id| kind != TableKind::Migration && !table.of(id).is_empty()) {
            let jumps = jumps(&totals[id], if kind == TableKind::Population { POPULATION_JUMP } else { EVENT_JUMP });
            if !jumps.is_empty() {
                let area = &project.areas[id];
                let advice = if kind == TableKind::Population {
                    "; if it is a new count or boundary, declare it in `breaks` or `changes`"
                } else {
                    ""
                };
                warnings.push(
                    Warning::new("jump", format!("`{}` of {area} jumps {}{advice}", kind.key(), some_of(jumps)))
                        .about(&area.code),
                );
            }
        }
    }
    warnings
}

/// Gross flows cross different borders at each level, so only net ones add up.
fn own_totals(table: &Observations, id: AreaId) -> BTreeMap<Period, f64> {
    table.of(id).iter().filter(|it| it.flow == Flow::Net).map(|it| (it.period, it.breakdown.total())).collect()
}

fn jumps(totals: &BTreeMap<Period, f64>, share: f64) -> Vec<String> {
    let years: Vec<(i32, f64)> = totals
        .iter()
        .filter(|(period, _)| period.length() == 1.0)
        .map(|(period, &total)| (period.first, total))
        .collect();
    let yearly = |pair: &[(i32, f64)]| (pair[1].1 - pair[0].1) / f64::from(pair[1].0 - pair[0].0);
    let mut changes: Vec<f64> = years.windows(2).map(yearly).collect();
    changes.sort_by(f64::total_cmp);
    let usual = if changes.len() > 2 { changes[changes.len() / 2] } else { 0.0 };
    let is_jump = |pair: &&[(i32, f64)]| {
        (yearly(pair) - usual).abs() > (share * pair[0].1).max(JUMP_ERRORS * (pair[0].1 + 1.0).sqrt())
    };
    years
        .windows(2)
        .filter(is_jump)
        .map(|pair| format!("from {} to {} in {}", grouped(pair[0].1, 0), grouped(pair[1].1, 0), pair[1].0))
        .collect()
}
