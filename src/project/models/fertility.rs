use std::sync::Arc;

use serde_json::{Value, json};

use super::{CARRIED, Context, FITTED_YEARS, Model, Named, carried, dated, fitted_years, future_year};
use crate::area::Hierarchy;
use crate::assumption::FertilityModel;
use crate::assumption::fertility::{ByOrder, FertilitySource};
use crate::error::Result;
use crate::fertility::Converge;
use crate::grid::{Timeline, Year};
use crate::input::TableKind;
use crate::project::section::{Entry, Section};
use crate::project::sources::table_sources;

/// CZSO's trends end this long after the last observation.
const TREND_YEARS_AHEAD: Year = 32;

impl Model for FertilityModel {
    const NAMED: &[Named<Self>] = &[
        ("converge", &["reference target_tfr target_year"], converge),
        ("target", &[CARRIED, "tfr mean_age"], target),
        ("table", &[CARRIED, "table"], |section, context| {
            let table = context.tables.read(TableKind::FertilityRates, &table_sources(&section.require("table")?)?)?;
            carried(FertilitySource::Table(Arc::new(table)), section, context).map(Self::Carried)
        }),
        ("trend", &[CARRIED, FITTED_YEARS, "target_year births_by_order"], trend),
        ("linear", &[CARRIED, "schedule target_year target_tfr births_by_order"], linear),
    ];

    fn recommended() -> Self {
        Self::Recommended
    }

    fn resolved(&self, areas: &Hierarchy, timeline: &Timeline) -> Value {
        match self {
            Self::Converge(converge) => {
                let roots: Vec<_> = areas.roots().collect();
                let reference = converge.reference.or((roots.len() == 1).then(|| roots[0])).map(|id| &areas[id].code);
                json!({ "reference": reference, "target_year": converge.target_year.unwrap_or(timeline.end_year) })
            }
            Self::Carried(model) => {
                if let FertilitySource::Trend { until, .. } = model.source {
                    json!({ "target_year": until })
                } else {
                    Value::Null
                }
            }
            Self::Recommended => Value::Null,
        }
    }
}

fn target_tfr(section: &Section) -> Result<Option<f64>> {
    section.read("target_tfr", |entry| entry.number(0.0..=10.0))
}

fn converge(section: &Section, context: Context) -> Result<FertilityModel> {
    let first_date = context.timeline.base_year + Year::from(context.timeline.step);
    Ok(FertilityModel::Converge(Converge {
        reference: section.read("reference", |entry| entry.area(context.areas))?,
        target_tfr: target_tfr(section)?,
        target_year: section.read("target_year", |entry| future_year(entry, first_date))?,
    }))
}

fn target(section: &Section, context: Context) -> Result<FertilityModel> {
    let mean_age = section.read("mean_age", |entry| dated(entry, 20.0..=40.0))?;
    if mean_age.is_none() {
        section.require("tfr")?;
    }
    let source = FertilitySource::Target { tfr: section.read("tfr", |entry| dated(entry, 0.0..=10.0))?, mean_age };
    carried(source, section, context).map(FertilityModel::Carried)
}

/// A table with a column `order`, or one without, which is then the only order.
fn by_order(entry: &Entry, kind: TableKind, context: Context) -> Result<ByOrder> {
    let sources = table_sources(entry)?;
    let orders = context.tables.read_by(&["order"], kind, &sources[0])?;
    Ok(Arc::new(if orders.is_empty() { vec![("all".into(), context.tables.read(kind, &sources)?)] } else { orders }))
}

fn births_by_order(section: &Section, context: Context) -> Result<Option<ByOrder>> {
    section.read("births_by_order", |entry| by_order(entry, TableKind::Births, context))
}

fn trend(section: &Section, context: Context) -> Result<FertilityModel> {
    let base_year = context.timeline.base_year;
    let until =
        section.read("target_year", |entry| future_year(entry, base_year))?.unwrap_or(base_year + TREND_YEARS_AHEAD);
    let source =
        FertilitySource::Trend { years: fitted_years(section)?, until, births: births_by_order(section, context)? };
    carried(source, section, context).map(FertilityModel::Carried)
}

fn linear(section: &Section, context: Context) -> Result<FertilityModel> {
    let source = FertilitySource::Linear {
        schedule: by_order(&section.require("schedule")?, TableKind::FertilityRates, context)?,
        target_year: future_year(&section.require("target_year")?, context.timeline.base_year)?,
        target_tfr: target_tfr(section)?,
        births: births_by_order(section, context)?,
    };
    carried(source, section, context).map(FertilityModel::Carried)
}
