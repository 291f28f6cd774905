//! The bundled death rates for projects that have none. `regions/README.md` names their source.

use serde::Deserialize;

use crate::error::{Error, Result};
use crate::model::grid::{AgeGrid, BySexAge, Year};

const TABLE: &str = include_str!("../../../regions/standard_mortality.csv");

pub(crate) struct Standard {
    pub year: Year,
    pub rates: BySexAge,
}

#[derive(Deserialize)]
struct Row {
    year: Year,
    sex: String,
    age: u16,
    rate: f64,
}

/// The latest standard before `base_year`, so that no later knowledge enters; else the earliest.
pub(crate) fn before(base_year: Year, grid: AgeGrid) -> Result<Standard> {
    let rows: Vec<Row> = csv::Reader::from_reader(TABLE.as_bytes())
        .deserialize()
        .collect::<csv::Result<_>>()
        .map_err(|cause| Error::new(format!("the bundled mortality standard is damaged: {cause}")))?;
    let years = rows.iter().map(|row| row.year);
    let year = years.clone().filter(|&year| year < base_year).max().or(years.min()).unwrap_or(base_year);
    let table = AgeGrid::life_table(5);
    let abridged = BySexAge::from_fn(table, |sex, group| {
        rows.iter()
            .find(|row| row.year == year && row.sex == sex.code() && row.age == table.lower_bound(group))
            .map_or(0.0, |row| row.rate)
    });
    Ok(Standard { year, rates: on_grid(&abridged, grid) })
}

/// The rates of an abridged life table, on its own ages or on single ones.
pub(crate) fn on_grid(abridged: &BySexAge, grid: AgeGrid) -> BySexAge {
    let table = abridged.grid();
    BySexAge::from_fn(grid, |sex, group| {
        let ages = grid.range(group);
        let rate = |group: usize| abridged[sex][group];
        let own = table.group_of(ages.from);
        if table.range(own) == ages {
            return rate(own);
        }
        // A single age lies on the line between the logarithms of the groups on either side; infants are no guide.
        let below = (own - usize::from(ages.middle() < table.range(own).middle())).max(1);
        let [from, to] = [below, below + 1].map(|group| table.range(group).middle());
        rate(below) * (rate(below + 1) / rate(below)).powf((ages.middle() - from) / (to - from))
    })
}
