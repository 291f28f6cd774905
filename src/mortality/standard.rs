//! The bundled death rates for projects that have none. `regions/README.md` names their source.

use crate::error::{Error, Result};
use crate::grid::{AgeGrid, BySexAge, Year};

const TABLE: &str = include_str!("../../regions/standard_mortality.csv");

pub(crate) struct Standard {
    pub year: Year,
    pub rates: BySexAge,
}

/// The latest standard before `base_year`, so that no later knowledge enters; else the earliest.
pub(crate) fn before(base_year: Year, grid: AgeGrid) -> Result<Standard> {
    let rows: Vec<(Year, String, u16, f64)> = csv::Reader::from_reader(TABLE.as_bytes())
        .deserialize()
        .collect::<csv::Result<_>>()
        .map_err(|cause| Error::new(format!("the bundled mortality standard is damaged: {cause}")))?;
    let years = rows.iter().map(|row| row.0);
    let year = years.clone().filter(|&year| year < base_year).max().or(years.min()).unwrap_or(base_year);
    let rates = BySexAge::from_fn(grid, |sex, group| {
        let age = grid.lower_bound(group);
        rows.iter().rfind(|row| row.0 == year && row.1 == sex.code() && row.2 <= age).map_or(0.0, |row| row.3)
    });
    Ok(Standard { year, rates })
}
