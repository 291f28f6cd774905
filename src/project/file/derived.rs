//! `[derived.NAME]`.

use std::collections::BTreeSet;

use schemars::JsonSchema;
use serde::Deserialize;

use super::table::TableFiles;
use crate::error::Result;
use crate::model::area::AreaId;
use crate::model::evidence::PlanningTables;
use crate::model::finding::{Disuse, Finding};
use crate::model::indicator::IndicatorTable;
use crate::model::scenario::Derived;
use crate::project::context::Context;
use crate::project::keys::Placed;
use crate::warning::Warning;

const LONGEST_NAME: usize = 40;
/// The columns of tables and layers that are not indicators.
const LABEL_COLUMNS: [&str; 6] = ["scenario", "area", "code", "name", "level", "year"];

/// A forecast from rates by sex and age, such as pupils.
#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[schemars(inline)]
pub struct DerivedKeys {
    /// A table with age and value, and optionally sex, area and year.
    rates: TableFiles,
    label: Option<String>,
    unit: Option<String>,
}

impl Placed<DerivedKeys> {
    pub fn derived(&self, name: &str, context: Context) -> Result<Derived> {
        let Context { areas, tables, .. } = context;
        if !is_plain(name) || is_taken(name) {
            let error = self.error(format!("\"{name}\" cannot name a derived forecast"));
            return Err(error.with_help("use a short name of a-z, digits and _ that no other column has."));
        }
        let read = || self.rates.read_rates(context);
        let rates = tables.beside_groups(read)?;
        let of_groups =
            (0..tables.group_names().len()).map(|group| tables.if_it_has_rows(group, read)).collect::<Result<_>>()?;
        if let Some(id) = areas.leaves().find(|&leaf| areas.lineage(leaf).all(|id| rates.of(id).is_empty())) {
            let error = self.error(format!("the rates have no rows for {} or an area above it", areas[id]));
            return Err(error.with_help("add them; a table without areas holds only for the first top area."));
        }
        let nearest = |leaf: AreaId| areas.lineage(leaf).find(|&id| !rates.of(id).is_empty());
        let used: BTreeSet<AreaId> = areas.leaves().filter_map(nearest).collect();
        let unused = areas.ids().filter(|id| !used.contains(id)).flat_map(|id| rates.of(id));
        if let Some(finding) = Finding::unused_rows(unused.map(|it| &it.breakdown.location), Disuse::OtherArea) {
            tables.warn(Warning::of_finding(finding));
        }
        let label = self.label.clone().unwrap_or_else(|| name.replace('_', " "));
        Ok(Derived { key: name.into(), label, unit: self.unit.clone().unwrap_or_default(), rates, of_groups })
    }
}

fn is_plain(name: &str) -> bool {
    name.len() <= LONGEST_NAME
        && name.starts_with(|first: char| first.is_ascii_lowercase())
        && name.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit() || byte == b'_')
}

fn is_taken(name: &str) -> bool {
    let table = IndicatorTable::new(&[], &PlanningTables::default(), &[]);
    LABEL_COLUMNS.contains(&name) || table.position(name).is_ok_and(|position| position < table.main_indicators)
}
