//! A project's population groups, and each under a scenario with all that it inherits.

use std::sync::Arc;

use indexmap::IndexMap;

use super::file::{FertilityKeys, GroupKeys, MigrationKeys, ModelKeys, MortalityKeys};
use super::group_layer::Own;
use super::keys::Placed;
use super::layer::Layer;
use crate::error::Result;
use crate::input::GroupLabels;
use crate::model::assumption::migration::BaseCounts;
use crate::model::assumption::{GroupScenario, Migration, RECOMMENDED, Scenario};
use crate::model::evidence::{GroupRules, PlanningTables};
use crate::model::indicator::{IndicatorTable, group_keys};
use crate::model::scenario::{Assumption, ByArea, Shifts, Smoothing};

const MOST_GROUPS: usize = 50;

/// Each group has columns of its own, and no label may mean two of them.
pub fn labels(keys: &IndexMap<String, Placed<GroupKeys>>) -> Result<Vec<GroupLabels>> {
    let built_in = IndicatorTable::new(&[], &PlanningTables::default(), &[]);
    let mut all: Vec<GroupLabels> = Vec::new();
    for (name, own) in keys {
        let group = own.labels(name);
        if !(2..=MOST_GROUPS).contains(&keys.len()) {
            return Err(own
                .error(format!("a project can have from 2 to {MOST_GROUPS} groups"))
                .with_help("a group for the rest needs no rows."));
        }
        let is_taken = group_keys(name).iter().any(|key| built_in.position(key).is_ok())
            || all.iter().any(|other| group_keys(&other.name) == group_keys(name));
        if is_taken || !name.contains(char::is_alphanumeric) {
            return Err(own
                .error(format!("\"{name}\" cannot name a group"))
                .with_help("choose a name that no other group or column has."));
        }
        if let Some(label) = group.labels.iter().chain([name]).find(|label| all.iter().any(|other| other.has(label))) {
            return Err(own.error(format!("the label \"{label}\" already stands for another group")));
        }
        all.push(group);
    }
    Ok(all)
}

#[derive(Debug, Clone)]
pub struct ComposedGroup {
    pub mortality: ByArea<Own<MortalityKeys>>,
    pub fertility: ByArea<Own<FertilityKeys>>,
    pub migration: ByArea<Own<MigrationKeys>>,
    rules: GroupRules,
}

impl ComposedGroup {
    /// The `lineage` starts with the scenario's own layer.
    pub fn new(position: usize, rules: &GroupRules, lineage: &[Arc<Layer>]) -> Self {
        let mut group = Self {
            mortality: ByArea::everywhere(None),
            fertility: ByArea::everywhere(None),
            migration: ByArea::everywhere(None),
            rules: rules.clone(),
        };
        for layer in lineage.iter().rev().map(|layer| &layer.groups[position]) {
            layer.mortality.lay_over(&mut group.mortality);
            layer.fertility.lay_over(&mut group.fertility);
            layer.migration.lay_over(&mut group.migration);
            layer.rules.lay_over(&mut group.rules);
        }
        group
    }

    pub fn assumed(&self, scenario: &str, shifts: &Shifts) -> GroupScenario {
        let nobody_moves: Migration = Arc::new(BaseCounts::None);
        GroupScenario {
            models: Scenario {
                name: scenario.into(),
                mortality: or_else(&self.mortality, &RECOMMENDED.mortality.general),
                fertility: or_else(&self.fertility, &RECOMMENDED.fertility.general),
                migration: or_else(&self.migration, &Assumption::named(nobody_moves, Smoothing::AsObserved)),
                shifts: shifts.clone(),
                ..RECOMMENDED.clone()
            },
            has_mortality: self.mortality.map(Option::is_some),
            has_fertility: self.fertility.map(Option::is_some),
            has_migration: self.migration.map(Option::is_some),
            rules: self.rules.clone(),
        }
    }
}

fn or_else<K: ModelKeys>(own: &ByArea<Own<K>>, filler: &Assumption<K::Model>) -> ByArea<Assumption<K::Model>> {
    own.map(|chosen| chosen.as_ref().map_or(filler, |chosen| &chosen.assumption).clone())
}
