//! `[groups.NAME]`, and what a scenario says of a group.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::table::TableFiles;
use crate::error::Result;
use crate::input::GroupLabels;
use crate::model::evidence::{GroupRules, TransitionRates};
use crate::project::context::Context;
use crate::project::keys::{Code, OneOrMany, Placed};

/// A part of the population, such as a nationality. Its rows have its name in the column group.
#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[schemars(rename = "group")]
pub struct GroupKeys {
    /// Other labels that the files have for it. The counts of several are added up.
    labels: Option<OneOrMany<Code>>,
    #[serde(flatten)]
    pub rules: RuleKeys,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[schemars(description = "")]
pub struct RuleKeys {
    /// By other group: the share who join it in a year, as a number or as a table by sex and age.
    becomes: Option<Placed<IndexMap<String, Placed<Transition>>>>,
    /// The group of its mothers' children, or shares by group; by default the mother's.
    newborn: Option<Placed<Newborn>>,
}

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
#[schemars(inline)]
enum Transition {
    Alike(Share),
    Table(TableFiles),
}

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
#[schemars(inline)]
enum Newborn {
    All(String),
    Shares(IndexMap<String, Share>),
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[schemars(inline)]
struct Share(#[schemars(range(min = 0, max = 1))] f64);

impl GroupKeys {
    pub fn labels(&self, name: &str) -> GroupLabels {
        GroupLabels {
            name: name.into(),
            labels: self.labels.iter().flat_map(OneOrMany::items).map(Code::to_string).collect(),
        }
    }
}

/// What is set replaces what a group had.
#[derive(Debug, Clone, Default)]
pub struct RuleChanges {
    transitions: Option<Vec<(usize, TransitionRates)>>,
    newborn: Option<Vec<(usize, f64)>>,
}

impl RuleChanges {
    pub fn lay_over(&self, rules: &mut GroupRules) {
        self.transitions.iter().for_each(|transitions| rules.transitions = transitions.clone());
        self.newborn.iter().for_each(|newborn| rules.newborn = newborn.clone());
    }
}

impl RuleKeys {
    /// Of the group at position `own`.
    pub fn changes(&self, own: usize, context: Context) -> Result<RuleChanges> {
        Ok(RuleChanges {
            transitions: self.becomes.as_ref().map(|keys| transitions(keys, own, context)).transpose()?,
            newborn: self.newborn.as_ref().map(|keys| newborn(keys, own, context)).transpose()?,
        })
    }
}

fn transitions(
    keys: &Placed<IndexMap<String, Placed<Transition>>>,
    own: usize,
    context: Context,
) -> Result<Vec<(usize, TransitionRates)>> {
    let mut all = Vec::new();
    let mut in_a_year = 0.0;
    for (name, rates) in keys.iter() {
        let to = rates.placing(context.tables.group_named(name))?;
        if to == own {
            return Err(rates.error(format!("the group {name} cannot become itself")));
        }
        all.push(match &rates.value {
            Transition::Alike(Share(share)) => {
                in_a_year += share;
                (to, TransitionRates::Alike(*share))
            }
            Transition::Table(table) => {
                let rates = context.tables.only_for(own, || table.read_shares(context))?;
                table.warn_of_lacking_areas(&rates, context)?;
                (to, TransitionRates::Table(rates))
            }
        });
    }
    if in_a_year > 1.0 + f64::EPSILON { Err(keys.error("these shares add up to more than 1")) } else { Ok(all) }
}

fn newborn(keys: &Placed<Newborn>, own: usize, context: Context) -> Result<Vec<(usize, f64)>> {
    let named: Vec<(&String, f64)> = match &keys.value {
        Newborn::All(name) => vec![(name, 1.0)],
        Newborn::Shares(shares) => shares.iter().map(|(name, Share(share))| (name, *share)).collect(),
    };
    if named.iter().map(|(_, share)| share).sum::<f64>() > 1.0 + f64::EPSILON {
        return Err(keys.error("these shares add up to more than 1"));
    }
    let mut shares = Vec::new();
    for (name, share) in named {
        shares.extend(Some((keys.placing(context.tables.group_named(name))?, share)).filter(|&(to, _)| to != own));
    }
    Ok(shares)
}
