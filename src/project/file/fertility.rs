//! The models of fertility that a scenario can name.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::choice::ModelKeys;
use super::common::{AreaCode, ByYear, CalendarYear, CarriedKeys, HistoryKeys, named_area, not_before};
use super::table::TableFiles;
use crate::error::{Location, Result};
use crate::model::assumption::fertility::{FertilityTarget, GivenFertility, Linear, OfOrder, Trend};
use crate::model::assumption::{Fertility, RECOMMENDED};
use crate::model::evidence::TableKind;
use crate::model::fertility::Converge;
use crate::model::grid::{Timeline, Year};
use crate::model::scenario::{Assumption, Smoothing};
use crate::project::context::Context;
use crate::project::keys::{Code, Placed};

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "model", rename_all = "snake_case")]
pub enum FertilityKeys {
    /// Moves to the age pattern of a reference area, and then to its level.
    Converge {
        /// By default the top area.
        reference: Option<AreaCode>,
        /// By default the reference area's.
        target_tfr: Option<Tfr>,
        /// By default the end.
        target_year: Option<Placed<CalendarYear>>,
    },
    /// Meets a TFR, a mean age at childbearing, or both.
    Target {
        tfr: Option<ByYear<Tfr>>,
        mean_age: Option<ByYear<MeanAge>>,
        #[serde(flatten)]
        carried: CarriedKeys,
    },
    /// Takes rates by age from a table, by year.
    Table {
        table: TableFiles,
        #[serde(flatten)]
        carried: CarriedKeys,
    },
    /// A logarithmic trend by age and birth order.
    Trend {
        /// The rates are held from this year on; by default 32 years after the base.
        target_year: Option<Placed<CalendarYear>>,
        births_by_order: Option<TableFiles>,
        #[serde(flatten)]
        history: HistoryKeys,
        #[serde(flatten)]
        carried: CarriedKeys,
    },
    /// A straight line to a table of rates.
    Linear {
        schedule: TableFiles,
        target_year: Placed<CalendarYear>,
        /// By default the schedule's.
        target_tfr: Option<Tfr>,
        births_by_order: Option<TableFiles>,
        #[serde(flatten)]
        carried: CarriedKeys,
    },
    /// Leaves the choice to Kohorta.
    Recommended,
}

impl ModelKeys for FertilityKeys {
    const COMPONENT: &'static str = "fertility";
    type Model = Fertility;

    fn recommended() -> Self {
        Self::Recommended
    }

    fn assumption(&self, smoothing: Smoothing, context: Context, location: Location) -> Result<Assumption<Fertility>> {
        let Timeline { base_year, step, .. } = *context.timeline;
        let births =
            |table: &Option<TableFiles>| table.as_ref().map(|it| by_order(it, TableKind::Births, context)).transpose();
        let model: Fertility = match self {
            Self::Recommended => return Ok(RECOMMENDED.fertility.general.clone()),
            Self::Converge { reference, target_tfr, target_year } => Arc::new(Converge {
                reference: named_area(reference, context.areas)?,
                target_tfr: target_tfr.map(f64::from),
                target_year: not_before(target_year, base_year + Year::from(step))?,
            }),
            Self::Target { tfr: None, mean_age: None, .. } => return Err(location.error("`fertility` needs `tfr`")),
            Self::Target { tfr, mean_age, carried } => {
                let tfr = tfr.as_ref().map(ByYear::dated).transpose()?;
                let mean_age = mean_age.as_ref().map(ByYear::dated).transpose()?;
                carried.carrying(FertilityTarget { tfr, mean_age }, context, location)?
            }
            Self::Table { table, carried } => {
                carried.carrying(GivenFertility(table.read(TableKind::FertilityRates, context)?), context, location)?
            }
            Self::Trend { target_year, births_by_order, history, carried } => {
                let until = not_before(target_year, base_year)?.unwrap_or(base_year + Trend::USUAL_YEARS_AHEAD);
                carried.carrying(
                    Trend { years: history.years(), until, births: births(births_by_order)? },
                    context,
                    location,
                )?
            }
            Self::Linear { schedule, target_year, target_tfr, births_by_order, carried } => {
                let linear = Linear {
                    schedule: by_order(schedule, TableKind::FertilityRates, context)?,
                    target_year: target_year.not_before(base_year)?,
                    target_tfr: target_tfr.map(f64::from),
                    births: births(births_by_order)?,
                };
                carried.carrying(linear, context, location)?
            }
        };
        Ok(Assumption::named(model, smoothing))
    }

    fn fill_in_defaults(&mut self, Context { areas, timeline, .. }: Context) {
        match self {
            Self::Converge { reference, target_year, .. } => {
                if let [only_root] = areas.roots().collect::<Vec<_>>()[..] {
                    reference.get_or_insert(Placed::nowhere(Code::Text(areas[only_root].code.clone())));
                }
                target_year.get_or_insert(Placed::nowhere(CalendarYear(timeline.end_year)));
            }
            Self::Trend { target_year, .. } => {
                target_year.get_or_insert(Placed::nowhere(CalendarYear(timeline.base_year + Trend::USUAL_YEARS_AHEAD)));
            }
            _ => {}
        }
    }
}

/// A table with a column `order`, or one without, which is then the only order.
fn by_order(files: &TableFiles, kind: TableKind, context: Context) -> Result<Vec<OfOrder>> {
    let orders = context.tables.read_by(&["order"], kind, &files.sources()?)?;
    if orders.is_empty() {
        return Ok(vec![OfOrder { label: "all".into(), table: files.read(kind, context)? }]);
    }
    Ok(orders.into_iter().map(|(label, table)| OfOrder { label, table }).collect())
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[schemars(inline)]
pub struct Tfr(#[schemars(range(min = 0, max = 10))] f64);

impl From<Tfr> for f64 {
    fn from(Tfr(children): Tfr) -> Self {
        children
    }
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[schemars(inline)]
pub struct MeanAge(#[schemars(range(min = 20, max = 40))] f64);

impl From<MeanAge> for f64 {
    fn from(MeanAge(years): MeanAge) -> Self {
        years
    }
}
