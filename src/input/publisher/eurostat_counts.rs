//! Which regions Eurostat's population has in which years, for building a project from it.

use std::collections::BTreeMap;

use super::eurostat_dataset::{Dataset, OWN_DIMENSIONS};
use crate::error::{Error, Result};
use crate::input::diagnostics::Diagnostics;
use crate::input::files::Files;
use crate::input::format;
use crate::input::source::TableSource;
use crate::model::grid::Year;

#[derive(Default)]
pub struct Headcount {
    pub total: f64,
    /// Women, by Eurostat's code for a closed age group.
    pub by_age: BTreeMap<String, f64>,
}

/// By year and code, of the areas whose code starts with `country` and that have ages in that year.
pub fn eurostat_totals(
    source: &TableSource,
    files: &mut Files,
    country: &str,
) -> Result<BTreeMap<Year, BTreeMap<String, Headcount>>> {
    let sheets = format::open(source, files, &mut Diagnostics::default())?;
    let dataset = sheets.first().filter(|sheet| sheet.len() > 0).and_then(Dataset::of);
    let dataset = dataset.ok_or_else(|| Error::new(format!("{} is not a table of Eurostat's", source.path)))?;
    let mut counts = BTreeMap::<Year, BTreeMap<String, Headcount>>::new();
    for record in dataset.sheet.records(1).filter(|&record| dataset.label(record, "geo").starts_with(country)) {
        let [geo, sex, age] = OWN_DIMENSIONS.map(|name| dataset.label(record, name));
        for figure in dataset.figures(record) {
            let (Ok(year), Ok(value)) = (figure.time.parse::<Year>(), figure.value.parse::<f64>()) else { continue };
            let count = counts.entry(year).or_default().entry(geo.into()).or_default();
            match (sex, age) {
                ("T", "TOTAL") => count.total = value,
                ("F", _) if age.contains('-') => drop(count.by_age.insert(age.into(), value)),
                _ => {}
            }
        }
    }
    counts.values_mut().for_each(|areas| areas.retain(|_, count| count.by_age.contains_key("Y20-24")));
    Ok(counts)
}
