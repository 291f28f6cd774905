use std::sync::Arc;

use serde_json::{Value, json};

use super::{CARRIED, Context, FITTED_YEARS, Model, Named, carried, dated, fitted_years, future_year};
use crate::area::Hierarchy;
use crate::assumption::MortalityModel;
use crate::assumption::mortality::{Fitted, Foreign, MortalitySource, OtherPopulation};
use crate::error::Result;
use crate::grid::Timeline;
use crate::input::{TableKind, lone_area};
use crate::mortality::Decline;
use crate::mortality::forecast::{JumpOff, Method};
use crate::mortality::improvement::Improvement;
use crate::mortality::lee_carter::Refit;
use crate::mortality::potential::Excess;
use crate::project::section::{Entry, Section};
use crate::project::sources::table_sources;

impl Model for MortalityModel {
    const NAMED: &[Named<Self>] = &[
        ("decline", &["male female"], decline),
        ("target", &[CARRIED, "male female"], target),
        ("table", &[CARRIED, "table"], table),
        ("lee_carter", &[CARRIED, FITTED_YEARS, "refit jump_off"], |section, context| {
            fitted(lee_carter(section)?, section, context)
        }),
        ("bms", &[CARRIED, FITTED_YEARS, "fewest_years jump_off"], |section, context| {
            let fewest_years = section.read("fewest_years", |entry| entry.integer(3..=200))?.unwrap_or(20) as usize;
            fitted(Method::Bms { fewest_years, jump_off: jump_off(section)? }, section, context)
        }),
        ("coherent", &[CARRIED, FITTED_YEARS, "rotate jump_off"], |section, context| {
            let rotate = section.read("rotate", Entry::flag)?.unwrap_or(true);
            fitted(Method::Coherent { rotate, jump_off: jump_off(section)? }, section, context)
        }),
        ("li_lee", &[CARRIED, FITTED_YEARS, "populations jump_off"], |section, context| {
            fitted(Method::LiLee { jump_off: jump_off(section)? }, section, context)
        }),
        ("improvement", &[CARRIED, FITTED_YEARS, "populations pace ends ends_for_infants"], improvement),
        ("potential", &[CARRIED, FITTED_YEARS, "populations excess target_year"], potential),
    ];

    fn recommended() -> Self {
        Self::Decline(Decline::default())
    }

    fn resolved(&self, _: &Hierarchy, _: &Timeline) -> Value {
        match self {
            Self::Decline(Decline { male, female }) => json!({ "male": male, "female": female }),
            Self::Carried(model) => {
                if let MortalitySource::Fitted(fitted) = &model.source {
                    json!(fitted.method)
                } else {
                    Value::Null
                }
            }
        }
    }
}

fn decline(section: &Section, _: Context) -> Result<MortalityModel> {
    let factor = |key: &str| section.read(key, |entry| entry.number(0.5..=1.5));
    let default = Decline::default();
    Ok(MortalityModel::Decline(Decline {
        male: factor("male")?.unwrap_or(default.male),
        female: factor("female")?.unwrap_or(default.female),
    }))
}

fn target(section: &Section, context: Context) -> Result<MortalityModel> {
    let expectancy = |key: &str| dated(&section.require(key)?, 20.0..=100.0);
    carried(MortalitySource::Target([expectancy("male")?, expectancy("female")?]), section, context)
        .map(MortalityModel::Carried)
}

fn table(section: &Section, context: Context) -> Result<MortalityModel> {
    let table = context.tables.read(TableKind::LifeTable, &table_sources(&section.require("table")?)?)?;
    carried(MortalitySource::Table(Arc::new(table)), section, context).map(MortalityModel::Carried)
}

fn jump_off(section: &Section) -> Result<JumpOff> {
    let choices = [("fitted", JumpOff::Fitted), ("observed", JumpOff::Observed)];
    Ok(section.read("jump_off", |entry| entry.choice(&choices))?.unwrap_or(JumpOff::Fitted))
}

fn lee_carter(section: &Section) -> Result<Method> {
    let choices = [
        ("none", Refit::None),
        ("deaths", Refit::Deaths),
        ("deaths_by_age", Refit::DeathsByAge),
        ("life_expectancy", Refit::LifeExpectancy),
    ];
    Ok(Method::LeeCarter {
        refit: section.read("refit", |entry| entry.choice(&choices))?.unwrap_or(Refit::Deaths),
        jump_off: jump_off(section)?,
    })
}

fn improvement(section: &Section, context: Context) -> Result<MortalityModel> {
    let year = |key: &str| section.read(key, |entry| future_year(entry, context.timeline.base_year));
    let pace = section.read("pace", |entry| entry.number(0.0..=3.0))?.unwrap_or(1.0);
    fitted(
        Method::Improvement(Improvement { pace, ends: year("ends")?, ends_for_infants: year("ends_for_infants")? }),
        section,
        context,
    )
}

fn potential(section: &Section, context: Context) -> Result<MortalityModel> {
    section.require("populations")?;
    let year = section
        .read("target_year", |entry| future_year(entry, context.timeline.base_year))?
        .unwrap_or(context.timeline.end_year);
    let choices = [
        ("constant", Excess::Constant),
        ("constant_gap", Excess::ConstantGap),
        ("converging", Excess::Converging(year)),
    ];
    fitted(
        Method::Potential {
            excess: section.read("excess", |entry| entry.choice(&choices))?.unwrap_or(Excess::Constant),
        },
        section,
        context,
    )
}

fn fitted(method: Method, section: &Section, context: Context) -> Result<MortalityModel> {
    let other = |item: &Entry| {
        if !item.is_section() {
            return item.area(context.areas).map(OtherPopulation::Area);
        }
        let (tables, (areas, id)) = (item.section()?, lone_area(&item.location)?);
        tables.allow(&["deaths", "exposure"])?;
        let read =
            |kind: TableKind| context.tables.read_foreign(&areas, kind, &table_sources(&tables.require(kind.key())?)?);
        Ok(OtherPopulation::Foreign(Arc::new(Foreign {
            deaths: read(TableKind::Deaths)?,
            exposure: read(TableKind::Exposure)?,
            areas,
            id,
        })))
    };
    let others = |entry: &Entry| {
        Some(entry.list(other)?)
            .filter(|others| !others.is_empty())
            .ok_or_else(|| entry.must_be("at least one population"))
    };
    let fitted = Fitted {
        method,
        years: fitted_years(section)?,
        others: section.read("populations", others)?.unwrap_or_default(),
    };
    carried(MortalitySource::Fitted(fitted), section, context).map(MortalityModel::Carried)
}
