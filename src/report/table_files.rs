//! Result tables as CSV and Parquet, a block of areas at a time so that memory stays flat.

use polars::prelude::{CsvWriter, DataFrame, ParquetWriter, SerWriter};

use super::folder::Folder;
use super::names::csv_text;
use super::tables::Table;
use crate::area::AreaId;
use crate::error::Result;
use crate::results::Results;

const ROWS_PER_BLOCK: usize = 250_000;
const DECIMALS: usize = 4;

fn blocks(table: Table, results: &Results, text: fn(&str) -> String) -> impl Iterator<Item = Result<DataFrame>> {
    let areas: Vec<AreaId> = results.project.areas.ids().collect();
    let chunks: Vec<Vec<AreaId>> =
        areas.chunks(ROWS_PER_BLOCK.div_ceil(table.rows_per_area(results))).map(Vec::from).collect();
    (0..results.projections.len()).flat_map(move |scenario| {
        chunks.clone().into_iter().map(move |areas| table.frame(results, scenario, &areas, text))
    })
}

pub fn write_csv(table: Table, results: &Results, folder: &Folder) -> Result<()> {
    folder.write_with(&format!("{}.csv", table.name()), |file| {
        for (index, block) in blocks(table, results, |text| csv_text(text).into()).enumerate() {
            CsvWriter::new(&mut *file)
                .include_header(index == 0)
                .with_float_precision(Some(DECIMALS))
                .finish(&mut block?)?;
        }
        Ok::<_, Box<dyn std::error::Error>>(())
    })
}

pub fn write_parquet(table: Table, results: &Results, folder: &Folder) -> Result<()> {
    folder.write_with(&format!("{}.parquet", table.name()), |file| {
        let layout = table.frame(results, 0, &[], str::to_owned)?;
        let mut writer = ParquetWriter::new(file).batched(layout.schema())?;
        for block in blocks(table, results, str::to_owned) {
            writer.write_batch(&block?)?;
        }
        writer.finish()?;
        Ok::<_, Box<dyn std::error::Error>>(())
    })
}

/// For a small table. What is undefined is left empty.
pub fn csv_row(
    labels: impl IntoIterator<Item = String>,
    numbers: impl IntoIterator<Item = Option<f64>>,
    decimals: usize,
) -> Vec<String> {
    let cell = |number: Option<f64>| {
        number.filter(|number| number.is_finite()).map_or_else(String::new, |number| format!("{number:.decimals$}"))
    };
    labels.into_iter().chain(numbers.into_iter().map(cell)).collect()
}
