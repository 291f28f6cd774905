//! The models of migration that a scenario can name.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::choice::ModelKeys;
use super::common::{ByYear, HalfLife, difference};
use super::decay::DecayKeys;
use super::led::{CommutingRatio, CountsKey, IdleShare, PlanKeys, TrendKey};
use super::table::TableFiles;
use crate::error::{Location, Result};
use crate::model::assumption::migration::{BaseCounts, GivenFlows, LedPlan, Market, MovingRates, PlanLed};
use crate::model::assumption::{Migration, RECOMMENDED};
use crate::model::evidence::TableKind;
use crate::model::scenario::{Assumption, Smoothing};
use crate::notice::Idle;
use crate::project::context::Context;

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "model", rename_all = "snake_case")]
pub enum MigrationKeys {
    /// Keeps the window's net migrants.
    Constant,
    /// Fades them toward a share of the base.
    Decay {
        #[serde(flatten)]
        decay: DecayKeys,
    },
    /// Nobody moves.
    None,
    /// Takes migrants from a table, by year.
    Flows {
        table: TableFiles,
        /// Smaller areas lose their own base migration at this pace; by default they keep it.
        difference_half_life: Option<HalfLife>,
    },
    /// Sends out a share of each cohort, into a pool or along a matrix. The keys of decay are for migration from abroad.
    Rates {
        /// Moves by origin and destination.
        matrix: Option<TableFiles>,
        #[serde(flatten)]
        international: DecayKeys,
    },
    /// Fills planned dwellings.
    Housing {
        #[serde(flatten)]
        plan: PlanKeys,
        /// What the table holds; by default the stock, unless a column is titled completions.
        counts: Option<CountsKey>,
        /// The share of dwellings that are empty; by default as at the base.
        vacancy: Option<ByYear<IdleShare>>,
    },
    /// Fills planned jobs.
    Jobs {
        #[serde(flatten)]
        plan: PlanKeys,
        /// The share of the labour force that has no work; by default as at the base.
        unemployment: Option<ByYear<IdleShare>>,
        /// Residents in work for each job in the area; by default as at the base.
        commuting: Option<ByYear<CommutingRatio>>,
    },
    /// Leaves the choice to Kohorta.
    Recommended,
}

impl ModelKeys for MigrationKeys {
    const COMPONENT: &'static str = "migration";
    type Model = Migration;

    fn recommended() -> Self {
        Self::Recommended
    }

    fn assumption(&self, smoothing: Smoothing, context: Context, location: Location) -> Result<Assumption<Migration>> {
        let model: Migration = match self {
            Self::Recommended => return Ok(RECOMMENDED.migration.general.clone()),
            Self::Constant => Arc::new(BaseCounts::Constant),
            Self::Decay { decay } => Arc::new(BaseCounts::Decaying(decay.checked()?.unwrap_or_default())),
            Self::None => {
                if smoothing == Smoothing::TowardParent {
                    context.warn_of_idle("smooth", Idle::With("model = \"none\""), location);
                }
                Arc::new(BaseCounts::None)
            }
            Self::Flows { table, difference_half_life } => Arc::new(GivenFlows {
                table: table.read(TableKind::Migration, context)?,
                difference: difference(*difference_half_life),
                location,
            }),
            Self::Rates { matrix, international } => Arc::new(MovingRates {
                matrix: matrix.as_ref().map(|matrix| context.tables.moves(&matrix.sources()?)).transpose()?,
                international: international.checked()?,
            }),
            Self::Housing { plan, counts, vacancy } => {
                let market = Market::Housing { vacancy: vacancy.as_ref().map(ByYear::dated).transpose()? };
                return led(plan, plan.plan(market, *counts, context, location)?, smoothing, context);
            }
            Self::Jobs { plan, unemployment, commuting } => {
                let market = Market::Labour {
                    unemployment: unemployment.as_ref().map(ByYear::dated).transpose()?,
                    commuting: commuting.as_ref().map(ByYear::dated).transpose()?,
                };
                return led(plan, plan.plan(market, None, context, location)?, smoothing, context);
            }
        };
        Ok(Assumption::named(model, smoothing))
    }

    fn fill_in_defaults(&mut self, _: Context) {
        match self {
            Self::Decay { decay } => decay.fill_in(),
            Self::Rates { international, .. } if international.decay().is_some() => international.fill_in(),
            _ => {}
        }
    }
}

impl MigrationKeys {
    pub fn is_plan(&self) -> bool {
        matches!(self, Self::Housing { .. } | Self::Jobs { .. })
    }

    /// The model that a plan departs from.
    pub fn trend_of(plan: &PlanKeys) -> Self {
        match plan.trend {
            TrendKey::Recommended => Self::Recommended,
            TrendKey::Constant => Self::Constant,
            TrendKey::Decay => Self::Decay { decay: plan.decay.clone() },
            TrendKey::Rates => Self::Rates { matrix: None, international: plan.decay.clone() },
            TrendKey::None => Self::None,
        }
    }
}

fn led(keys: &PlanKeys, plan: LedPlan, smoothing: Smoothing, context: Context) -> Result<Assumption<Migration>> {
    if smoothing == Smoothing::TowardParent && keys.trend == TrendKey::Recommended {
        context.warn_of_idle("smooth", Idle::With("trend = \"recommended\""), plan.location.clone());
    }
    for name in keys.decay.names().filter(|_| !matches!(keys.trend, TrendKey::Decay | TrendKey::Rates)) {
        context.warn_of_idle(name, Idle::Without("trend = \"decay\""), plan.location.clone());
    }
    let trend = MigrationKeys::trend_of(keys).assumption(smoothing, context, plan.location.clone())?;
    Ok(Assumption::named(Arc::new(PlanLed { trend: trend.model, plan }), trend.smoothing))
}
