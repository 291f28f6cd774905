//! What one scenario says itself, with its tables read. Inheritance lays these over each other.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;
use serde_json::Value;

use super::chosen::Chosen;
use super::context::Context;
use super::file::{Choice, FertilityKeys, MigrationKeys, ModelKeys, MortalityKeys, ScenarioKeys, ShiftKeys};
use super::group_layer::GroupLayer;
use super::keys::{OneOrMany, Placed, Setting, record};
use crate::error::Result;
use crate::input::{SideReading, SideTables};
use crate::model::area::AreaId;
use crate::model::grid::{Dated, Timeline};
use crate::model::scenario::{ByArea, Constraint, Development, Shifted};
use crate::notice::Idle;

#[derive(Debug, Clone)]
pub struct Layer {
    pub name: String,
    pub as_written: Setting,
    pub extends: Option<Placed<String>>,
    pub mortality: Departures<MortalityKeys>,
    pub fertility: Departures<FertilityKeys>,
    pub migration: Departures<MigrationKeys>,
    /// Each with the area that it is for, unless it is for all.
    pub shifts: Vec<(Shifted, Option<AreaId>, Dated<f64>)>,
    pub constraints: Option<Listed<Constraint>>,
    pub developments: Option<Listed<Development>>,
    /// By population group.
    pub groups: Vec<GroupLayer>,
    /// For `run.json`. None if its keys say nothing of any group.
    pub group_record: Option<Value>,
    pub reading: SideReading,
}

/// From what one component inherits.
#[derive(Debug, Clone)]
pub struct Departures<K: ModelKeys> {
    general: Option<Chosen<K>>,
    by_area: BTreeMap<AreaId, Chosen<K>>,
}

#[derive(Debug, Clone)]
pub struct Listed<T> {
    pub items: Vec<T>,
    /// For `run.json`.
    pub record: Value,
}

impl Layer {
    /// `tables` are this scenario's alone, so that it knows what it has read.
    pub fn read(
        name: &str,
        keys: &Placed<ScenarioKeys>,
        as_written: Setting,
        timeline: &Timeline,
        tables: SideTables,
    ) -> Result<Self> {
        if name.trim().is_empty() {
            return Err(keys.error("a scenario needs a name"));
        }
        let context = Context { areas: tables.reader.areas, timeline, tables: &tables };
        let mut layer = Self {
            name: name.into(),
            as_written,
            extends: keys.extends.clone(),
            constraints: listed(&keys.constraints, |keys| keys.constraint(context))?,
            developments: listed(&keys.developments, |keys| keys.development(context))?,
            mortality: Departures::new(&keys.components.mortality, context)?,
            fertility: Departures::new(&keys.components.fertility, context)?,
            migration: Departures::new(&keys.components.migration, context)?,
            shifts: Vec::new(),
            groups: Vec::new(),
            group_record: (!keys.groups.is_empty()).then(|| record(&keys.groups)),
            reading: SideReading::default(),
        };
        let mut seen = BTreeSet::new();
        layer.add_shifts(None, &keys.shift)?;
        for (code, own) in &keys.areas {
            let (area, components) = (own.placing(context.areas.require(code))?, &own.components);
            if !seen.insert(area) {
                return Err(own.error(format!("{} is named twice in this scenario", context.areas[area])));
            }
            layer.mortality.add(area, &components.mortality, context)?;
            layer.fertility.add(area, &components.fertility, context)?;
            layer.migration.add(area, &components.migration, context)?;
            layer.add_shifts(Some(area), &own.shift)?;
        }
        layer.groups = GroupLayer::read_all(keys, context)?;
        if let Some(Listed { items, .. }) = &layer.constraints
            && !items.is_empty()
            && items.iter().all(
                |it| matches!(it, Constraint::OwnProjection(ids) if ids.iter().all(|&id| context.areas[id].is_leaf())),
            )
        {
            context.warn_of_idle("constraints", Idle::OnLeaf, keys.location());
        }
        layer.reading = tables.finish();
        Ok(layer)
    }

    fn add_shifts(&mut self, area: Option<AreaId>, keys: &Option<ShiftKeys>) -> Result<()> {
        let paths = keys.as_ref().map(ShiftKeys::paths).transpose()?;
        self.shifts.extend(paths.into_iter().flatten().map(|(what, path)| (what, area, path)));
        Ok(())
    }
}

fn listed<K: Serialize, T>(keys: &Option<OneOrMany<K>>, read: impl Fn(&K) -> Result<T>) -> Result<Option<Listed<T>>> {
    let Some(keys) = keys else { return Ok(None) };
    Ok(Some(Listed { items: keys.try_map(read)?, record: record(keys) }))
}

impl<K: ModelKeys> Departures<K> {
    fn new(general: &Option<Placed<Choice<K>>>, context: Context) -> Result<Self> {
        let general =
            general.as_ref().map(|keys| context.tables.beside_groups(|| Chosen::read(keys, context))).transpose()?;
        Ok(Self { general, by_area: BTreeMap::new() })
    }

    fn add(&mut self, area: AreaId, keys: &Option<Placed<Choice<K>>>, context: Context) -> Result<()> {
        if let Some(keys) = keys {
            self.by_area.insert(area, context.tables.beside_groups(|| Chosen::read(keys, context))?);
        }
        Ok(())
    }

    /// The areas that it is set for, and none if it is set for all.
    pub fn places(&self) -> impl Iterator<Item = Option<AreaId>> {
        self.general.iter().map(|_| None).chain(self.by_area.keys().copied().map(Some))
    }

    pub fn lay_over(&self, inherited: &mut ByArea<Chosen<K>>) {
        if let Some(general) = &self.general {
            inherited.general = general.clone();
        }
        inherited.overrides.extend(self.by_area.clone());
    }
}
