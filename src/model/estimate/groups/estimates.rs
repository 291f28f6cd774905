//! Estimating each group from its own rows, completed from the whole.

use super::contrasts::Vital;
use super::shares::base_populations;
use crate::error::Result;
use crate::model::area::{AreaId, PerArea};
use crate::model::estimate::area_base::AreaBase;
use crate::model::estimate::base::{Base, GroupBase};
use crate::model::estimate::one_population;
use crate::model::estimate::transfers::{Passage, Transfers};
use crate::model::evidence::{Breakdown, Flow, Group, Inputs, Observation, TableKind, Tables};
use crate::model::finding::{Assumed, Finding};
use crate::model::grid::{BySexAge, Period, Sex};
use crate::model::migration::{ByCohort, NetMigration};

/// Migrants change group too, and their number is what is being sought.
const TRANSFER_ROUNDS: usize = 12;

pub fn estimate(inputs: Inputs, whole: &Base, findings: &mut Vec<Finding>) -> Result<Vec<GroupBase>> {
    if inputs.groups.is_empty() {
        return Ok(Vec::new());
    }
    let areas = inputs.areas;
    let populations = base_populations(inputs, whole, findings)?;
    let (mut all_tables, mut bases) = (Vec::new(), Vec::new());
    for (position, group) in inputs.groups.iter().enumerate() {
        let tables = completed(inputs, group, whole, |id| &populations[id][position], findings);
        // What it would notice has been said of the whole, or is about the rows that were lent to it.
        let mut base = one_population::estimate(inputs.of_group(&tables, whole.grid), &mut Vec::new())?;
        areas.ids().for_each(|id| base.areas[id].population = populations[id][position].clone());
        let unknown = areas.leaves().filter(|&id| base.areas[id].migration_observed_in.is_none());
        findings.extend(Finding::assumed(
            Assumed::RatesOfWhole { group: group.name.clone(), table: TableKind::Migration },
            areas,
            unknown,
        ));
        all_tables.push(tables);
        bases.push(base);
    }
    take_out_transfers(inputs, whole, &mut bases);
    let contrasts = Vital::Fertility
        .contrasts(inputs, whole, &bases)
        .into_iter()
        .zip(Vital::Mortality.contrasts(inputs, whole, &bases));
    let all = all_tables.into_iter().zip(bases).zip(contrasts);
    Ok(all.map(|((tables, base), (fertility, mortality))| GroupBase { tables, base, fertility, mortality }).collect())
}

/// With a base population for every leaf, and the whole's rates where the group has none.
fn completed<'a>(
    inputs: Inputs,
    group: &Group,
    whole: &Base,
    population: impl Fn(AreaId) -> &'a BySexAge,
    findings: &mut Vec<Finding>,
) -> Tables {
    let (areas, timeline) = (inputs.areas, inputs.timeline);
    let mut tables = group.tables.clone();
    tables.breaks.extend(&inputs.tables.breaks);
    let lent = |id: AreaId, period, figures: &BySexAge| Observation {
        period,
        flow: Flow::Net,
        breakdown: Breakdown::from_counts(figures, areas[id].location.clone()),
    };
    let base_date = Period::of_year(timeline.base_year);
    for leaf in areas.leaves() {
        let own = tables[TableKind::Population].find(leaf, base_date, Flow::Net);
        if own.is_none_or(|rows| rows.structure_to().is_none() || rows.first_gap().is_some()) {
            tables[TableKind::Population].set(leaf, lent(leaf, base_date, population(leaf)));
        }
    }
    for vital in [Vital::Fertility, Vital::Mortality] {
        let lacking: Vec<AreaId> =
            areas.leaves().filter(|&id| Vital::source(inputs, &group.tables, vital.tables(), id).is_none()).collect();
        for &leaf in &lacking {
            let rates = &whole.areas[leaf].observed;
            let rows = match vital {
                Vital::Mortality => lent(leaf, timeline.window, rates.mortality.probabilities()),
                Vital::Fertility => {
                    let mut rows = lent(leaf, timeline.window, &rates.fertility.0);
                    rows.breakdown.cells =
                        rows.breakdown.cells.iter().filter(|cell| cell.sex == Some(Sex::Female)).collect();
                    rows
                }
            };
            tables[vital.tables()[1]].set(leaf, rows);
        }
        findings.extend(Finding::assumed(
            Assumed::RatesOfWhole { group: group.name.clone(), table: vital.tables()[0] },
            areas,
            lacking,
        ));
    }
    tables
}

/// A residual of two populations also holds those who changed group, whom the projection moves by itself.
fn take_out_transfers(inputs: Inputs, whole: &Base, bases: &mut [Base]) {
    let (areas, timeline) = (inputs.areas, inputs.timeline);
    let transfers = Transfers::new(inputs, whole, inputs.groups.iter().map(|group| &group.rules));
    let last_step = Period::between(timeline.base_year - i32::from(timeline.step), timeline.base_year);
    let gains = PerArea::in_parallel(areas, |id| {
        let mut gains = vec![NetMigration::none(whole.grid); bases.len()];
        for _ in 0..TRANSFER_ROUNDS {
            let passage = |(base, gained): (&Base, &NetMigration)| {
                let area = &base.areas[id];
                passage_of(inputs, area, &area.observed.migration.less(gained))
            };
            let passages: Vec<Passage> = bases.iter().zip(&gains).map(passage).collect();
            for (position, mut gained) in transfers.gains(id, last_step, &passages).into_iter().enumerate() {
                // Women have their children in the group that they had when the step began.
                let area = &bases[position].areas[id];
                let as_observed = passage_of(inputs, area, &area.observed.migration).newborn;
                Sex::BOTH
                    .into_iter()
                    .for_each(|sex| gained[sex][0] += passages[position].newborn[sex] - as_observed[sex]);
                gains[position] = ByCohort::ending_in(&gained).as_late_movers();
            }
        }
        gains
    });
    for (position, (group, base)) in inputs.groups.iter().zip(bases).enumerate() {
        let is_residual = |id: AreaId| Vital::source(inputs, &group.tables, &[TableKind::Migration], id).is_none();
        for leaf in areas.leaves().filter(|&id| is_residual(id)) {
            if base.areas[leaf].migration_observed_in.is_none() {
                continue;
            }
            let gained = &gains[leaf][position];
            for id in areas.counted_in(leaf) {
                let area = &mut base.areas[id];
                area.observed.migration = area.observed.migration.less(gained);
                area.smoothed.migration = area.smoothed.migration.less(gained);
            }
        }
    }
}

fn passage_of(inputs: Inputs, area: &AreaBase, migrants: &NetMigration) -> Passage {
    let (start, fertility) = (&area.movers_from, &area.observed.fertility.0);
    let survival = area.observed.mortality.survival(start.grid());
    let with = |births: f64| Passage::with_migrants(start, &survival, births, inputs.male_share_of_births, migrants);
    with(f64::from(inputs.timeline.step) * (fertility.dot(start) + fertility.dot(&with(0.0).end)) / 2.0)
}
