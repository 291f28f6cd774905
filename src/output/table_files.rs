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

const TABLE_DECIMALS: usize = 4;
const CSV_CELLS_PER_BLOCK: usize = 100_000;
const PARQUET_CELLS_PER_BLOCK: usize = 250_000;
/// For threads to share.
const PARTS_OF_BLOCK: usize = 8;

/// Is told a file's name, how many of its blocks are done, and how many it has.
pub type OnBlock<'a> = &'a (dyn Fn(&str, usize, usize) + Sync);

/// Each is a scenario and some of its areas.
fn blocks(
    table: Table,
    results: &Results,
    cells: usize,
    file: &str,
    on_block: OnBlock,
) -> impl Iterator<Item = (usize, Vec<AreaId>)> {
    let areas: Vec<AreaId> = results.project.areas.reported().collect();
    let size = cells.div_ceil(table.rows_per_area(results) * table.measures(results).len().min(8));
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
    quoted(&csv_text(text)) + ","
}

fn quoted(text: &str) -> String {
    if text.contains([',', '"', '\n', '\r']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text.into() }
}

/// Not by polars' writer, whose fixed decimals would take most of a run's time.
pub fn write_csv(table: Table, results: &Results, folder: &Folder, on_block: OnBlock) -> Result<()> {
    let (project, measures, keys) = (&results.project, table.measures(results), table.keys(results, 1));
    let key_cells = |row: usize| keys.iter().map(|key| quoted(&key.csv_cell(row, 0))).collect::<Vec<_>>().join(",");
    let keys: Vec<String> = (0..table.rows_per_area(results)).map(key_cells).collect();
    let push_rows = |text: &mut Vec<u8>, scenario: usize, id: AreaId| {
        let labels = table.labels(&project.scenarios[scenario].name, &project.areas[id]);
        let labels: String = labels.iter().map(|label| label_cell(label.1)).collect();
        for (key, values) in keys.iter().zip(table.values(results, scenario, id).chunks(measures.len())) {
            text.extend_from_slice(labels.as_bytes());
            text.extend_from_slice(key.as_bytes());
            for (&value, (_, categories)) in values.iter().zip(&measures) {
                text.push(b',');
                match categories {
                    _ if !value.is_finite() => {}
                    Some(indicator) => text.extend(indicator.category_code(value).unwrap_or_default().bytes()),
                    None => push_decimal(text, value),
                }
            }
            text.push(b'\n');
        }
    };

    let name = format!("{}.csv", table.name());
    folder.write_with(&name, |file| {
        writeln!(file, "{}", table.titles(results).join(","))?;
        // One block is written while the next is made, and their memory is used again.
        let mut ready = vec![Vec::new(); PARTS_OF_BLOCK];
        let mut next = ready.clone();
        for (scenario, areas) in blocks(table, results, CSV_CELLS_PER_BLOCK, &name, on_block) {
            next.iter_mut().for_each(Vec::clear);
            let parts = areas.par_chunks(areas.len().div_ceil(PARTS_OF_BLOCK)).zip(&mut next);
            let make = || parts.for_each(|(areas, text)| areas.iter().for_each(|&id| push_rows(text, scenario, id)));
            rayon::join(|| ready.iter().try_for_each(|text| file.write_all(text)), make).0?;
            std::mem::swap(&mut ready, &mut next);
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
        for (scenario, areas) in blocks(table, results, PARQUET_CELLS_PER_BLOCK, &name, on_block) {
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
        let Some(number) = number.filter(|number| number.is_finite()) else { return String::new() };
        if decimals == TABLE_DECIMALS {
            let mut text = Vec::new();
            push_decimal(&mut text, number);
            return String::from_utf8_lossy(&text).into();
        }
        let text = format!("{number:.decimals$}");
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
