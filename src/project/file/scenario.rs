//! `[scenarios.NAME]`.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::choice::Choice;
use super::fertility::FertilityKeys;
use super::group::RuleKeys;
use super::migration::MigrationKeys;
use super::mortality::MortalityKeys;
use super::planning::{ConstraintKeys, DevelopmentKeys};
use super::shift::ShiftKeys;
use crate::project::keys::{OneOrMany, Placed};

/// What is left out is inherited, or else gets the recommended model.
#[derive(Debug, Clone, Default, Deserialize, JsonSchema)]
#[schemars(rename = "scenario")]
pub struct ScenarioKeys {
    /// The scenario that this one starts from.
    pub extends: Option<Placed<String>>,
    #[serde(flatten)]
    pub components: ComponentKeys,
    pub shift: Option<ShiftKeys>,
    /// By code: other models for an area and all below it.
    #[serde(default)]
    pub areas: IndexMap<String, Placed<AreaKeys>>,
    /// By population group: models or rules of its own.
    #[serde(default)]
    pub groups: IndexMap<String, Placed<GroupScenarioKeys>>,
    /// They replace inherited ones.
    pub constraints: Option<OneOrMany<Placed<ConstraintKeys>>>,
    /// They replace inherited ones.
    pub developments: Option<OneOrMany<Placed<DevelopmentKeys>>>,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[schemars(inline)]
pub struct AreaKeys {
    #[serde(flatten)]
    pub components: ComponentKeys,
    pub shift: Option<ShiftKeys>,
}

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(inline)]
pub struct GroupScenarioKeys {
    #[serde(flatten)]
    pub components: ComponentKeys,
    #[serde(flatten)]
    pub rules: RuleKeys,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[schemars(inline)]
pub struct ComponentKeys {
    pub mortality: Option<Placed<Choice<MortalityKeys>>>,
    pub fertility: Option<Placed<Choice<FertilityKeys>>>,
    pub migration: Option<Placed<Choice<MigrationKeys>>>,
}
