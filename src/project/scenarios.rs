//! Scenarios with all that they inherit.

use std::sync::Arc;

use serde_json::{Map, Value};

use super::chosen::Chosen;
use super::file::{FertilityKeys, MigrationKeys, ModelKeys, MortalityKeys};
use super::groups::ComposedGroup;
use super::keys::record;
use super::layer::{Layer, Listed};
use crate::error::{Error, Result};
use crate::model::area::Hierarchy;
use crate::model::assumption::{GroupScenario, RECOMMENDED, Scenario};
use crate::model::evidence::Group;
use crate::model::grid::Dated;
use crate::model::scenario::{ByArea, Shifted, Shifts};
use crate::text::suggest;

/// The one scenario of a project that names none.
pub const BASELINE: &str = "baseline";
pub const MAX_SCENARIOS: usize = 200;

pub fn too_many_scenarios() -> Error {
    Error::new(format!("a project can have {MAX_SCENARIOS} scenarios at most"))
}

#[derive(Debug, Clone)]
pub struct ComposedScenario {
    pub name: String,
    /// What the model runs.
    pub assumed: Scenario,
    pub mortality: ByArea<Chosen<MortalityKeys>>,
    pub fertility: ByArea<Chosen<FertilityKeys>>,
    pub migration: ByArea<Chosen<MigrationKeys>>,
    /// By population group.
    pub groups: Vec<ComposedGroup>,
    /// Its own layer, then that of the scenario that it extends, and so on.
    pub lineage: Vec<Arc<Layer>>,
}

impl ComposedScenario {
    pub fn all(layers: &[Arc<Layer>], groups: &[Group]) -> Result<Vec<Self>> {
        Error::all(layers.iter().map(|layer| lineage(layer, layers).map(|lineage| Self::new(lineage, groups))))
    }

    fn new(lineage: Vec<Arc<Layer>>, groups: &[Group]) -> Self {
        let mut mortality = ByArea::everywhere(Chosen::recommended(&RECOMMENDED.mortality.general));
        let mut fertility = ByArea::everywhere(Chosen::recommended(&RECOMMENDED.fertility.general));
        let mut migration = ByArea::everywhere(Chosen::recommended(&RECOMMENDED.migration.general));
        let mut shifts = Shifts::none();
        for layer in lineage.iter().rev() {
            for (what, area, path) in &layer.shifts {
                shifts.set(*what, *area, path.clone());
            }
            layer.mortality.lay_over(&mut mortality);
            layer.fertility.lay_over(&mut fertility);
            layer.migration.lay_over(&mut migration);
        }
        let name = lineage[0].name.clone();
        let groups: Vec<ComposedGroup> = groups
            .iter()
            .enumerate()
            .map(|(position, group)| ComposedGroup::new(position, &group.rules, &lineage))
            .collect();
        let of_groups: Vec<GroupScenario> = groups.iter().map(|group| group.assumed(&name, &shifts)).collect();
        let speaks_of_groups =
            of_groups.iter().any(GroupScenario::has_models) || lineage.iter().any(|layer| layer.group_record.is_some());
        let assumed = Scenario {
            groups: if speaks_of_groups { of_groups } else { Vec::new() },
            name: name.clone(),
            mortality: mortality.map(|chosen| chosen.assumption.clone()),
            fertility: fertility.map(|chosen| chosen.assumption.clone()),
            migration: migration.map(|chosen| chosen.assumption.clone()),
            shifts,
            constraints: nearest(&lineage, |layer| &layer.constraints).map_or_else(Vec::new, |list| list.items.clone()),
            developments: nearest(&lineage, |layer| &layer.developments)
                .map_or_else(Vec::new, |list| list.items.clone()),
        };
        Self { name, assumed, mortality, fertility, migration, groups, lineage }
    }

    pub fn own_layer(&self) -> &Arc<Layer> {
        &self.lineage[0]
    }

    /// Whether both are made of the very same layers, and so must give the same result.
    pub fn is_same_as(&self, other: &Self) -> bool {
        self.lineage.iter().map(Arc::as_ptr).eq(other.lineage.iter().map(Arc::as_ptr))
    }

    /// For `run.json`, with inheritance and defaults resolved.
    pub fn record(&self, areas: &Hierarchy) -> Value {
        let mut keys = Value::Object(Map::new());
        if let Some(constraints) = nearest(&self.lineage, |layer| &layer.constraints) {
            keys["constraints"] = constraints.record.clone();
        }
        if let Some(developments) = nearest(&self.lineage, |layer| &layer.developments) {
            keys["developments"] = developments.record.clone();
        }
        for (name, own) in
            self.lineage.iter().rev().filter_map(|layer| layer.group_record.as_ref()?.as_object()).flatten()
        {
            own.as_object().into_iter().flatten().for_each(|(key, value)| keys["groups"][name][key] = value.clone());
        }
        record_component(&self.mortality, &mut keys, areas);
        record_component(&self.fertility, &mut keys, areas);
        record_component(&self.migration, &mut keys, areas);
        record_shifts(&self.assumed.shifts, &mut keys, areas);
        keys
    }
}

fn record_component<K: ModelKeys>(chosen: &ByArea<Chosen<K>>, scenario: &mut Value, areas: &Hierarchy) {
    scenario[K::COMPONENT] = record(&chosen.general.keys);
    for (&id, chosen) in &chosen.overrides {
        scenario["areas"][&areas[id].code][K::COMPONENT] = record(&chosen.keys);
    }
}

fn record_shifts(shifts: &Shifts, scenario: &mut Value, areas: &Hierarchy) {
    let figures = |path: &Dated<f64>| match path.given() {
        [only] => only.value.into(),
        points => points.iter().map(|point| (point.year.to_string(), point.value)).collect::<Value>(),
    };
    for what in Shifted::ALL {
        let ByArea { general, overrides } = shifts.of(what);
        if let Some(path) = general {
            scenario["shift"][what.key()] = figures(path);
        }
        for (&id, path) in overrides.iter().filter_map(|(id, path)| Some((id, path.as_ref()?))) {
            scenario["areas"][&areas[id].code]["shift"][what.key()] = figures(path);
        }
    }
}

/// A list replaces an inherited one, so that an empty list takes it away.
fn nearest<T>(lineage: &[Arc<Layer>], list: fn(&Layer) -> &Option<Listed<T>>) -> Option<&Listed<T>> {
    lineage.iter().find_map(|layer| list(layer).as_ref())
}

fn lineage(own: &Arc<Layer>, all: &[Arc<Layer>]) -> Result<Vec<Arc<Layer>>> {
    let mut chain = vec![own];
    while let Some(extends) = &chain[chain.len() - 1].extends {
        let name = extends.as_str();
        let names: Vec<&str> = chain.iter().map(|layer| layer.name.as_str()).collect();
        if names.contains(&name) {
            return Err(
                extends.error(format!("scenarios extend each other in a cycle: {} → {name}", names.join(" → ")))
            );
        }
        chain.push(all.iter().find(|layer| layer.name == name).ok_or_else(|| {
            let names: Vec<&str> = all.iter().map(|layer| layer.name.as_str()).collect();
            extends.error(format!("there is no scenario \"{name}\" to extend")).with_help(suggest(name, &names))
        })?);
    }
    Ok(chain.into_iter().cloned().collect())
}
