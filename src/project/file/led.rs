//! The keys of `housing` and `jobs`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::decay::DecayKeys;
use super::planning::{Profile, ProfileName};
use super::table::TableFiles;
use crate::error::{Location, Result};
use crate::model::assumption::migration::{Counts, LedPlan, Market};
use crate::model::evidence::TableKind;
use crate::project::context::Context;

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(description = "")]
pub struct PlanKeys {
    /// By area and year. An area without rows follows the trend, as all do after their last row.
    pub table: TableFiles,
    /// The model that the plan departs from. The keys of decay are this model's.
    #[serde(default)]
    pub trend: TrendKey,
    #[serde(flatten)]
    pub decay: DecayKeys,
    /// Of the plan against the trend.
    #[serde(default = "all")]
    #[schemars(range(min = 0, max = 1))]
    pub weight: f64,
    /// The area around keeps the trend's total, so that the plan only shifts people.
    #[serde(default)]
    pub hold_parent: bool,
    /// The ages of newcomers; by default families for housing, and flats for jobs.
    profile: Option<Profile>,
}

fn all() -> f64 {
    1.0
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(inline)]
pub enum TrendKey {
    #[default]
    Recommended,
    Constant,
    Decay,
    Rates,
    None,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(inline)]
pub enum CountsKey {
    Stock,
    Completions,
}

/// The part that is empty, or out of work.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[schemars(inline)]
pub struct IdleShare(#[schemars(range(min = 0, max = 0.95))] f64);

#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[schemars(inline)]
pub struct CommutingRatio(#[schemars(range(min = 0.01, max = 100))] f64);

impl From<IdleShare> for f64 {
    fn from(share: IdleShare) -> Self {
        share.0
    }
}

impl From<CommutingRatio> for f64 {
    fn from(ratio: CommutingRatio) -> Self {
        ratio.0
    }
}

impl PlanKeys {
    pub fn plan(
        &self,
        market: Market,
        counts: Option<CountsKey>,
        context: Context,
        location: Location,
    ) -> Result<LedPlan> {
        let sources = self.table.sources()?;
        let is_titled_completions = || sources.iter().all(|source| context.tables.has_column(&["completions"], source));
        let (kind, counts, usual_ages) = match (&market, counts) {
            (Market::Labour { .. }, _) => (TableKind::Jobs, Counts::Stock, ProfileName::Flats),
            (_, Some(CountsKey::Stock)) => (TableKind::Dwellings, Counts::Stock, ProfileName::Families),
            (_, None) if !is_titled_completions() => {
                (TableKind::Dwellings, Counts::PresumedStock, ProfileName::Families)
            }
            _ => (TableKind::Completions, Counts::Completions, ProfileName::Families),
        };
        Ok(LedPlan {
            market,
            table: context.tables.for_all_groups(|| context.tables.read(kind, &sources))?,
            counts,
            weight: self.weight,
            holds_parent: self.hold_parent,
            profile: self.profile.as_ref().unwrap_or(&Profile::Named(usual_ages)).weights()?,
            location,
        })
    }
}
