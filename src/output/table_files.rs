//! Result tables as CSV and Parquet, a block of areas at a time so that memory stays flat.

use std::io::Write;

use polars::polars_utils::compression::ZstdLevel;
use polars::prelude::{ParquetCompression, ParquetWriter};
use rayon::prelude::*;

use super::columns::TableColumn;
use super::folder::Folder;
use super::names::csv_text;
use super::tables::Table;
use crate::error::Result;
use crate::model::area::AreaId;
use crate::results::Results;
use crate::text::push_decimal;

const CELLS_PER_BLOCK: usize = 250_000;

/// Is told a file's name, how many of its blocks are done, and how many it has.
pub type OnBlock<'a> = &'a (dyn Fn(&str, usize, usize) + Sync);

/// Each is a scenario and some of its areas.
fn blocks(
    table: Table,
    results: &Results,
    file: &str,
    on_block: OnBlock,
) -> impl Iterator<Item = (usize, Vec<AreaId>)> {
    let areas: Vec<AreaId> = results.project.areas.ids().collect();
    let size = CELLS_PER_BLOCK.div_ceil(table.rows_per_area(results) * table.measures(results).len().min(8));
    let of_scenario = |scenario| areas.chunks(size).map(move |areas| (scenario, areas.to_vec()));
    let blocks: Vec<_> = (0..results.projections.len()).flat_map(of_scenario).collect();
    let count = blocks.len();
    blocks.into_iter().enumerate().map(move |(index, block)| {
        on_block(file, index + 1, count);
        block
    })
}

/// A label and the comma after it.
pub fn label_cell(text: &str) -> String {
    let text = csv_text(text);
    if text.contains([',', '"', '\n', '\r']) {
        format!("\"{}\",", text.replace('"', "\"\""))
    } else {
        format!("{text},")
    }
}

/// Not by polars' writer, whose fixed decimals would take most of a run's time.
pub fn write_csv(table: Table, results: &Results, folder: &Folder, on_block: OnBlock) -> Result<()> {
    let (project, measures, keys) = (&results.project, table.measures(results), table.keys(results, 1));
    let key_cells = |row: usize| keys.iter().map(|key| key.csv_cell(row, 0)).collect::<Vec<_>>().join(",");
    let keys: Vec<String> = (0..table.rows_per_area(results)).map(key_cells).collect();
    let rows = |scenario: usize, id: AreaId| {
        let labels: String = table
            .labels(&project.scenarios[scenario].name, &project.areas[id])
            .iter()
            .map(|label| label_cell(label.1))
            .collect();
        let mut text = Vec::with_capacity(keys.len() * (labels.len() + 12 * (1 + measures.len())));
        for (key, values) in keys.iter().zip(table.values(results, scenario, id).chunks(measures.len())) {
            text.extend_from_slice(labels.as_bytes());
            text.extend_from_slice(key.as_bytes());
            for (&value, (_, categories)) in values.iter().zip(&measures) {
                text.push(b',');
                match categories {
                    _ if !value.is_finite() => {}
                    Some(indicator) => text.extend(indicator.category_code(value).unwrap_or_default().bytes()),
                    None => push_decimal(&mut text, value),
                }
            }
            text.push(b'\n');
        }
        text
    };

    let name = format!("{}.csv", table.name());
    folder.write_with(&name, |file| {
        writeln!(file, "{}", table.titles(results).join(","))?;
        // One block is written while the next is made.
        let mut ready: Vec<Vec<u8>> = Vec::new();
        for (scenario, areas) in blocks(table, results, &name, on_block) {
            let make = || areas.par_iter().map(|&id| rows(scenario, id)).collect();
            let (written, next) = rayon::join(|| ready.iter().try_for_each(|text| file.write_all(text)), make);
            written?;
            ready = next;
        }
        ready.iter().try_for_each(|text| file.write_all(text))
    })
}

pub fn write_parquet(table: Table, results: &Results, folder: &Folder, on_block: OnBlock) -> Result<()> {
    let name = format!("{}.parquet", table.name());
    folder.write_with(&name, |file| {
        // Higher levels take longer and gain little on these columns.
        let compression = ParquetCompression::Zstd(Some(ZstdLevel::try_new(1)?));
        let mut writer =
            ParquetWriter::new(file).with_compression(compression).batched(table.frame(results, 0, &[])?.schema())?;
        for (scenario, areas) in blocks(table, results, &name, on_block) {
            writer.write_batch(&table.frame(results, scenario, &areas)?)?;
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
        let text = number.filter(|number| number.is_finite()).map_or_else(String::new, |it| format!("{it:.decimals$}"));
        // What rounds to zero has no sign.
        if text.parse() == Ok(0.0) { text.replace('-', "") } else { text }
    };
    labels.into_iter().chain(numbers.into_iter().map(cell)).collect()
}

/// For a small table.
pub fn write_columns(folder: &Folder, name: &str, columns: &[TableColumn], decimals: usize) -> Result<()> {
    let titles: Vec<&str> = columns.iter().map(|column| column.title).collect();
    let row = |row| columns.iter().map(|column| column.csv_cell(row, decimals)).collect();
    folder.write_rows(name, &titles.join(","), (0..columns.first().map_or(0, TableColumn::rows)).map(row))
}
