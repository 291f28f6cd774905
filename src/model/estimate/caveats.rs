//! Base rates that rest on little or nothing.

use std::collections::BTreeMap;

use super::base::Base;
use super::inputs::EstimateInputs;
use super::provenance::{Basis, Component, Donor, Evidence, Loan};
use super::standards::Standards;
use super::window::is_evidence;
use crate::model::area::{AreaId, AreaLabel};
use crate::model::evidence::{Observation, TableKind};
use crate::model::finding::{Disuse, Finding};
use crate::model::grid::Year;

pub fn of_base(inputs: &EstimateInputs, base: &Base, standards: &Standards) -> Vec<Finding> {
    let EstimateInputs { areas, tables, timeline, .. } = inputs;
    let mut findings = Vec::new();
    for table in tables.events() {
        if let Some(covers) = table.span()
            && !table.all().any(|it| is_evidence(it.period, timeline))
        {
            findings.push(Finding::OutsideWindow { table: table.kind, covers, window: timeline.window });
        } else {
            let has_none_inside = |rows: &&[Observation]| !rows.iter().any(|it| is_evidence(it.period, timeline));
            let unused = areas.ids().map(|id| table.of(id)).filter(has_none_inside).flatten();
            let earlier = unused.filter(|it| it.period.last < timeline.base_year).map(|it| &it.breakdown.location);
            findings.extend(Finding::unused_rows(earlier, Disuse::OutsideWindow(timeline.window)));
        }
    }

    for kind in TableKind::ALL {
        let last_known = if kind == TableKind::Population { timeline.base_year } else { timeline.base_year - 1 };
        let later = tables[kind].all().filter(|it| it.period.last > last_known).map(|it| &it.breakdown.location);
        findings.extend(Finding::unused_rows(later, Disuse::AfterBase(timeline.base_year)));
    }
    let overlapping = areas.ids().filter(|&id| base.cities_overlap(areas, id));
    findings.extend(overlapping.map(|id| Finding::CitiesOverlap { area: areas[id].label() }));
    let leaves_where = |component: Component, applies: fn(&Evidence) -> bool| {
        let leaves = areas.leaves().filter(|&id| applies(base.areas[id].evidence(component)));
        Some(leaves.map(|id| areas[id].label()).collect::<Vec<_>>()).filter(|labels| !labels.is_empty())
    };
    if let Some(areas) = leaves_where(Component::Population, has_standard_ages) {
        findings.push(Finding::StandardAges { areas, year: standards.ages.year, country: standards.country });
    }
    findings.extend(late_histories(inputs));
    findings.extend(aged_structures(inputs, base));
    let is_unisex = |it: &&Observation| {
        is_evidence(it.period, timeline) && it.breakdown.cells.iter().all(|cell| cell.sex.is_none())
    };
    if let Some(table) = tables[TableKind::LifeTable].all().find(is_unisex) {
        findings.push(Finding::UnisexLifeTable { location: table.breakdown.location.clone() });
    }
    if let Some(areas) = leaves_where(Component::Mortality, has_standard_level) {
        findings.push(Finding::StandardMortality {
            areas,
            year: standards.death_rates.year,
            country: standards.country,
        });
    }
    if let Some(areas) = leaves_where(Component::Fertility, has_standard_level) {
        findings.push(Finding::StandardFertility { areas, tfr: standards.total_fertility, country: standards.country });
    }
    if let Some(areas) = leaves_where(Component::Migration, rests_on_nothing) {
        findings.push(Finding::NoMigration { areas });
    }
    if base.grid.open_age() < 80 {
        findings.push(Finding::OldestAgesModelled);
    }
    findings
}

fn late_histories(inputs: &EstimateInputs) -> Option<Finding> {
    let EstimateInputs { areas, tables, timeline, .. } = inputs;
    let start = |id: AreaId| inputs.stocks.histories[id].snapshots()[0].year.max(timeline.window.first);
    let earliest = areas.counted_leaves().map(start).min()?;
    let is_late = |&id: &AreaId| start(id) > earliest && tables[TableKind::Migration].of(id).is_empty();
    let late: Vec<AreaLabel> = areas.counted_leaves().filter(is_late).map(|id| areas[id].label()).collect();
    (!late.is_empty()).then_some(Finding::LateHistory { areas: late })
}

fn aged_structures(inputs: &EstimateInputs, base: &Base) -> Vec<Finding> {
    let mut by_year: BTreeMap<Year, Vec<AreaLabel>> = BTreeMap::new();
    for id in inputs.areas.leaves() {
        if let Some(Donor::Earlier(_, year)) = base.areas[id].evidence(Component::Population).donor_of(Loan::AgePattern)
        {
            by_year.entry(year).or_default().push(inputs.areas[id].label());
        }
    }
    by_year.into_iter().map(|(year, areas)| Finding::AgedStructure { areas, year }).collect()
}

fn has_standard_ages(evidence: &Evidence) -> bool {
    evidence.donor_of(Loan::AgePattern) == Some(Donor::Standard)
}

fn has_standard_level(evidence: &Evidence) -> bool {
    evidence.donor_of(Loan::Level) == Some(Donor::Standard)
}

fn rests_on_nothing(evidence: &Evidence) -> bool {
    evidence.basis == Basis::Nothing && evidence.borrowed.is_empty()
}
