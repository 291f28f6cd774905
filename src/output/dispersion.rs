//! `dispersion.csv`: how far the areas of each level differ, each counting once.

use super::folder::Folder;
use super::names::csv_text;
use super::table_files::csv_row;
use crate::error::Result;
use crate::model::indicator::{Column, Scale};
use crate::model::numeric::{mean, ratio};
use crate::results::Results;

pub fn write(results: &Results, folder: &Folder) -> Result<()> {
    let (areas, table, dates) = (&results.project.areas, &results.table, results.dates());
    let mut rows = Vec::new();
    for (scenario, name) in results.project.scenario_names().enumerate() {
        for level in areas.reported_levels() {
            let members: Vec<_> = areas.reported().filter(|&id| areas[id].level == level).collect();
            for (date, year) in dates.iter().enumerate().filter(|_| members.len() > 1) {
                for (position, indicator) in
                    table.indicators.iter().enumerate().filter(|(_, it)| !it.is_category() && !it.is_about_intervals())
                {
                    let values: Vec<f64> = members
                        .iter()
                        .filter_map(|&id| table.get(id, Column { scenario, date, indicator: position }))
                        .collect();
                    let Some(level_mean) = mean(values.iter().copied()) else { continue };
                    let (least, most) = values
                        .iter()
                        .fold((f64::MAX, f64::MIN), |(least, most), &value| (least.min(value), most.max(value)));
                    let deviation = mean(values.iter().map(|value| (value - level_mean).powi(2))).map(f64::sqrt);
                    // About a mean that may be zero, a relative spread says nothing.
                    let variation = deviation
                        .and_then(|deviation| ratio(100.0 * deviation, level_mean))
                        .filter(|_| matches!(indicator.scale, Scale::Sequential));
                    let labels = [
                        csv_text(name).into(),
                        csv_text(level).into(),
                        year.to_string(),
                        indicator.key.clone(),
                        values.len().to_string(),
                    ];
                    rows.push(csv_row(
                        labels,
                        [Some(level_mean), Some(least), Some(most), Some(most - least), deviation, variation],
                        4,
                    ));
                }
            }
        }
    }
    folder.write_rows(
        "dispersion.csv",
        "scenario,level,year,indicator,areas,mean,minimum,maximum,range,standard_deviation,coefficient_of_variation",
        rows,
    )
}
