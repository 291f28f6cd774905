//! The models of mortality that a scenario can name.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::choice::ModelKeys;
use super::common::{ByYear, CalendarYear, CarriedKeys, not_before};
use super::fitted::{ExcessKey, FittedKeys, JumpOffKey, Populations, RefitKey};
use super::table::TableFiles;
use crate::error::{Location, Result};
use crate::model::assumption::mortality::{ExpectancyTarget, GivenLifeTables};
use crate::model::assumption::{Mortality, RECOMMENDED};
use crate::model::evidence::TableKind;
use crate::model::grid::{BySex, Timeline};
use crate::model::mortality::Decline;
use crate::model::mortality::bms::Bms;
use crate::model::mortality::coherent::CoherentMethod;
use crate::model::mortality::improvement::Improvement;
use crate::model::mortality::lee_carter::LeeCarterMethod;
use crate::model::mortality::li_lee::LiLeeMethod;
use crate::model::mortality::potential::PotentialMethod;
use crate::model::scenario::{Assumption, Smoothing};
use crate::notice::Idle;
use crate::project::context::Context;
use crate::project::keys::Placed;

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "model", rename_all = "snake_case")]
pub enum MortalityKeys {
    /// Multiplies every probability of dying by a factor each five years.
    Decline {
        #[serde(default = "usual_male_factor")]
        #[schemars(range(min = 0.5, max = 1.5))]
        male: f64,
        #[serde(default = "usual_female_factor")]
        #[schemars(range(min = 0.5, max = 1.5))]
        female: f64,
    },
    /// Meets these life expectancies.
    Target {
        male: ByYear<Expectancy>,
        female: ByYear<Expectancy>,
        #[serde(flatten)]
        carried: CarriedKeys,
    },
    /// Takes probabilities of dying from a table, by year.
    Table {
        table: TableFiles,
        #[serde(flatten)]
        carried: CarriedKeys,
    },
    /// Lee and Carter's model.
    LeeCarter {
        /// What k is made to match in each period.
        #[serde(default)]
        refit: RefitKey,
        #[serde(default)]
        jump_off: JumpOffKey,
        #[serde(flatten)]
        fitted: FittedKeys,
    },
    /// Booth, Maindonald and Smith's Lee-Carter, which chooses the years that it is fitted to.
    Bms {
        #[serde(default = "usual_fewest_years")]
        #[schemars(range(min = 3, max = 200))]
        fewest_years: usize,
        #[serde(default)]
        jump_off: JumpOffKey,
        #[serde(flatten)]
        fitted: FittedKeys,
    },
    /// Lee-Carter with one b for both sexes.
    Coherent {
        /// Shifts the gains to older ages as life grows longer.
        #[serde(default = "yes")]
        rotate: bool,
        #[serde(default)]
        jump_off: JumpOffKey,
        #[serde(flatten)]
        fitted: FittedKeys,
    },
    /// A factor common to a group of populations, and a specific one that fades.
    LiLee {
        populations: Option<Populations>,
        #[serde(default)]
        jump_off: JumpOffKey,
        #[serde(flatten)]
        fitted: FittedKeys,
    },
    /// Continues past rates of improvement.
    Improvement {
        populations: Option<Populations>,
        /// A factor on the past improvement.
        #[serde(default = "past_pace")]
        #[schemars(range(min = 0, max = 3))]
        pace: f64,
        /// The year by which improvement has faded away.
        ends: Option<Placed<CalendarYear>>,
        ends_for_infants: Option<Placed<CalendarYear>>,
        #[serde(flatten)]
        fitted: FittedKeys,
    },
    /// Follows the lowest rates of a set of populations.
    Potential {
        populations: Populations,
        /// What becomes of the excess over those rates.
        #[serde(default)]
        excess: ExcessKey,
        /// When a converging excess is gone; by default at the end.
        target_year: Option<Placed<CalendarYear>>,
        #[serde(flatten)]
        fitted: FittedKeys,
    },
    /// Leaves the choice to Kohorta.
    Recommended {
        #[serde(skip_deserializing, default = "usual_male_factor")]
        male: f64,
        #[serde(skip_deserializing, default = "usual_female_factor")]
        female: f64,
    },
}

impl ModelKeys for MortalityKeys {
    const COMPONENT: &'static str = "mortality";
    type Model = Mortality;

    fn recommended() -> Self {
        Self::Recommended { male: usual_male_factor(), female: usual_female_factor() }
    }

    fn assumption(&self, smoothing: Smoothing, context: Context, location: Location) -> Result<Assumption<Mortality>> {
        let Timeline { base_year, end_year, .. } = *context.timeline;
        let model: Mortality = match self {
            Self::Recommended { .. } => return Ok(RECOMMENDED.mortality.general.clone()),
            &Self::Decline { male, female } => Arc::new(Decline { male, female }),
            Self::Target { male, female, carried } => {
                let target = ExpectancyTarget(BySex { male: male.dated()?, female: female.dated()? });
                carried.carrying(target, context, location)?
            }
            Self::Table { table, carried } => {
                carried.carrying(GivenLifeTables(table.read(TableKind::LifeTable, context)?), context, location)?
            }
            Self::LeeCarter { refit, jump_off, fitted } => fitted.model(
                LeeCarterMethod { refit: refit.method(), jump_off: jump_off.method() },
                None,
                context,
                location,
            )?,
            Self::Bms { fewest_years, jump_off, fitted } => fitted.model(
                Bms { fewest_years: *fewest_years, jump_off: jump_off.method() },
                None,
                context,
                location,
            )?,
            Self::Coherent { rotate, jump_off, fitted } => fitted.model(
                CoherentMethod { rotate: *rotate, jump_off: jump_off.method() },
                None,
                context,
                location,
            )?,
            Self::LiLee { populations, jump_off, fitted } => {
                fitted.model(LiLeeMethod { jump_off: jump_off.method() }, populations.as_ref(), context, location)?
            }
            Self::Improvement { populations, pace, ends, ends_for_infants, fitted } => {
                let ends_for_infants = not_before(ends_for_infants, base_year)?;
                let method = Improvement { pace: *pace, ends: not_before(ends, base_year)?, ends_for_infants };
                fitted.model(method, populations.as_ref(), context, location)?
            }
            Self::Potential { populations, excess, target_year, fitted } => {
                if let Some(year) = target_year.as_ref().filter(|_| !matches!(excess, ExcessKey::Converging)) {
                    context.warn_of_idle("target_year", Idle::Without("excess = \"converging\""), year.location());
                }
                let excess = excess.method(not_before(target_year, base_year)?.unwrap_or(end_year));
                fitted.model(PotentialMethod { excess }, Some(populations), context, location)?
            }
        };
        Ok(Assumption::named(model, smoothing))
    }
}

fn usual_male_factor() -> f64 {
    Decline::default().male
}

fn usual_female_factor() -> f64 {
    Decline::default().female
}

fn usual_fewest_years() -> usize {
    20
}

fn past_pace() -> f64 {
    1.0
}

fn yes() -> bool {
    true
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[schemars(inline)]
pub struct Expectancy(#[schemars(range(min = 20, max = 100))] f64);

impl From<Expectancy> for f64 {
    fn from(Expectancy(years): Expectancy) -> Self {
        years
    }
}
