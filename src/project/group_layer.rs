//! What one scenario says of one population group: by its keys, or by rows of the group in its tables.

use std::collections::BTreeMap;

use super::chosen::Chosen;
use super::context::Context;
use super::file::{
    Choice, ComponentKeys, FertilityKeys, MigrationKeys, ModelKeys, MortalityKeys, RuleChanges, ScenarioKeys,
};
use super::keys::Placed;
use crate::error::Result;
use crate::model::area::AreaId;
use crate::model::scenario::ByArea;

#[derive(Debug, Clone)]
pub struct GroupLayer {
    pub mortality: OwnModels<MortalityKeys>,
    pub fertility: OwnModels<FertilityKeys>,
    pub migration: OwnModels<MigrationKeys>,
    pub rules: RuleChanges,
}

/// None where the group follows the whole.
pub type Own<K> = Option<Chosen<K>>;

/// Wherever the scenario sets the component.
#[derive(Debug, Clone)]
pub struct OwnModels<K: ModelKeys> {
    general: Option<Own<K>>,
    by_area: BTreeMap<AreaId, Own<K>>,
}

type Component<K> = fn(&ComponentKeys) -> &Option<Placed<Choice<K>>>;

impl GroupLayer {
    /// By group.
    pub fn read_all(keys: &ScenarioKeys, context: Context) -> Result<Vec<Self>> {
        for (name, own) in &keys.groups {
            own.placing(context.tables.group_named(name))?;
            if let Some(migration) = own.components.migration.as_ref().filter(|it| it.model.is_plan()) {
                return Err(migration
                    .error("a plan is filled by all groups together")
                    .with_help("set it for the scenario as a whole."));
            }
        }
        let of_group = |(group, name): (usize, &str)| {
            let rules = keys.groups.get(name).map(|own| own.rules.changes(group, context)).transpose()?;
            let reader = Reader { keys, group, own: keys.groups.get(name).map(|own| &own.components), context };
            Ok(Self {
                mortality: reader.models(|keys| &keys.mortality)?,
                fertility: reader.models(|keys| &keys.fertility)?,
                migration: reader.models(|keys| &keys.migration)?,
                rules: rules.unwrap_or_default(),
            })
        };
        context.tables.group_names().into_iter().enumerate().map(of_group).collect()
    }
}

struct Reader<'a> {
    keys: &'a ScenarioKeys,
    group: usize,
    own: Option<&'a ComponentKeys>,
    context: Context<'a>,
}

impl Reader<'_> {
    fn models<K: ModelKeys>(&self, component: Component<K>) -> Result<OwnModels<K>> {
        let tables = self.context.tables;
        let by_rows = |keys: &Placed<Choice<K>>| tables.if_it_has_rows(self.group, || Chosen::read(keys, self.context));
        let general = match self.own.and_then(|own| component(own).as_ref()) {
            Some(keys) => Some(Some(tables.only_for(self.group, || Chosen::read(keys, self.context))?)),
            None => component(&self.keys.components).as_ref().map(by_rows).transpose()?,
        };
        let mut by_area = BTreeMap::new();
        for (code, keys) in
            self.keys.areas.iter().filter_map(|(code, keys)| Some((code, component(&keys.components).as_ref()?)))
        {
            by_area.insert(self.context.areas.require(code)?, by_rows(keys)?);
        }
        Ok(OwnModels { general, by_area })
    }
}

impl<K: ModelKeys> OwnModels<K> {
    pub fn lay_over(&self, inherited: &mut ByArea<Own<K>>) {
        self.general.iter().for_each(|general| inherited.general = general.clone());
        inherited.overrides.extend(self.by_area.clone());
    }
}
