//! The keys of the models of mortality that are fitted to a history.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::common::{CarriedKeys, HistoryKeys};
use super::table::TableFiles;
use crate::error::{Location, Result};
use crate::input::lone_area;
use crate::model::assumption::Mortality;
use crate::model::assumption::mortality::{Fitted, Foreign, OtherPopulation};
use crate::model::evidence::TableKind;
use crate::model::grid::Year;
use crate::model::mortality::forecast::{Extrapolation, JumpOff};
use crate::model::mortality::lee_carter::Refit;
use crate::model::mortality::potential::Excess;
use crate::project::context::Context;
use crate::project::keys::{Code, OneOrMany, Placed};

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
pub struct FittedKeys {
    #[serde(flatten)]
    history: HistoryKeys,
    #[serde(flatten)]
    pub carried: CarriedKeys,
}

impl FittedKeys {
    pub fn model(
        &self,
        method: impl Extrapolation + 'static,
        populations: Option<&Populations>,
        context: Context,
        location: Location,
    ) -> Result<Mortality> {
        let others = populations.map(|populations| populations.read(context)).transpose()?.unwrap_or_default();
        let fitted = Fitted { method: Arc::new(method), years: self.history.years(), others };
        Ok(self.carried.carrying(fitted, context, location)?)
    }
}

/// Areas of the project, or other populations with their own tables.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "populations")]
pub struct Populations(Placed<OneOrMany<Placed<Population>>>);

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
#[schemars(rename = "population")]
enum Population {
    Area(Code),
    Foreign { deaths: Box<TableFiles>, exposure: Box<TableFiles> },
}

impl Populations {
    fn read(&self, context: Context) -> Result<Vec<OtherPopulation>> {
        if self.0.items().is_empty() {
            return Err(self.0.must_be("at least one population"));
        }
        self.0.try_map(|population| match &population.value {
            Population::Area(code) => {
                population.placing(context.areas.require(&code.to_string())).map(OtherPopulation::Area)
            }
            Population::Foreign { deaths, exposure } => {
                let (areas, id) = lone_area(&population.location())?;
                let deaths = context.tables.read_foreign(&areas, TableKind::Deaths, &deaths.sources()?)?;
                let exposure = context.tables.read_foreign(&areas, TableKind::Exposure, &exposure.sources()?)?;
                Ok(OtherPopulation::Foreign(Arc::new(Foreign { areas, id, deaths, exposure })))
            }
        })
    }
}

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(inline)]
pub enum RefitKey {
    None,
    #[default]
    Deaths,
    DeathsByAge,
    LifeExpectancy,
}

impl RefitKey {
    pub fn method(self) -> Refit {
        match self {
            Self::None => Refit::None,
            Self::Deaths => Refit::Deaths,
            Self::DeathsByAge => Refit::DeathsByAge,
            Self::LifeExpectancy => Refit::LifeExpectancy,
        }
    }
}

/// Which of the last period's rates the forecast starts from.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(inline)]
pub enum JumpOffKey {
    #[default]
    Fitted,
    Observed,
}

impl JumpOffKey {
    pub fn method(self) -> JumpOff {
        match self {
            Self::Fitted => JumpOff::Fitted,
            Self::Observed => JumpOff::Observed,
        }
    }
}

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(inline)]
pub enum ExcessKey {
    #[default]
    Constant,
    ConstantGap,
    Converging,
}

impl ExcessKey {
    pub fn method(self, target_year: Year) -> Excess {
        match self {
            Self::Constant => Excess::Constant,
            Self::ConstantGap => Excess::ConstantGap,
            Self::Converging => Excess::Converging(target_year),
        }
    }
}
