//! Result tables as CSV and Parquet, a block of areas at a time so that memory stays flat.

use std::io::Write;

use polars::polars_utils::compression::ZstdLevel;
use polars::prelude::{ParquetCompression, ParquetWriter};

use super::columns::TableColumn;
use super::decimal::push_decimal;
use super::file_cache::sparing_the_cache;
use super::folder::Folder;
use super::in_order::in_order;
use super::names::csv_text;
use super::tables::Extract;
use super::text_buffer::{Snippet, TextBuffer};
use crate::error::Result;
use crate::model::area::AreaId;
use crate::model::indicator::Typology;

const TABLE_DECIMALS: usize = 4;
/// So that its text stays in the processor's cache.
const CSV_CELLS_PER_BLOCK: usize = 12_000;
const PARQUET_CELLS_PER_BLOCK: usize = 250_000;

/// Is told a file's name, how many of its blocks are done, and how many it has.
pub type OnBlock<'a> = &'a (dyn Fn(&str, usize, usize) + Sync);

/// Some areas in one scenario.
pub struct Block<'a> {
    pub scenario: usize,
    pub areas: &'a [AreaId],
}

fn blocks<'a>(extract: Extract, areas: &'a [AreaId], cells: usize) -> Vec<Block<'a>> {
    let size = cells.div_ceil(extract.rows_per_area().max(1) * extract.measures().len().min(8));
    let of_scenario = |scenario| areas.chunks(size).map(move |areas| Block { scenario, areas });
    (0..extract.results.projections.len()).flat_map(of_scenario).collect()
}

/// A label and the comma after it.
pub fn label_cell(text: &str) -> String {
    quoted(&csv_text(text)) + ","
}

fn quoted(text: &str) -> String {
    if text.contains([',', '"', '\n', '\r']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text.into() }
}

/// What a block is made into.
#[derive(Default)]
struct Made {
    values: Vec<f64>,
    text: TextBuffer,
}

/// Not by polars' writer, whose fixed decimals would take most of a run's time. `on_values` is shown each block's, in order.
pub fn write_csv(
    extract: Extract,
    areas: &[AreaId],
    folder: &Folder,
    on_block: OnBlock,
    mut on_values: impl FnMut(&Block, &[f64]) + Send,
) -> Result<()> {
    let (measures, keys) = (extract.measures(), extract.keys(1));
    let typologies: Vec<_> = (0..).zip(measures).filter_map(|(column, it)| Some((column, it.typology?))).collect();
    let key_cells = |row: usize| keys.iter().map(|key| quoted(&key.csv_cell(row, 0)) + ",").collect::<String>();
    let keys: Vec<Snippet> = (0..extract.rows_per_area()).map(|row| Snippet::new(&key_cells(row))).collect();
    let make = |block: &Block, Made { values, text }: &mut Made| {
        values.clear();
        text.clear();
        for &id in block.areas {
            let start = values.len();
            extract.push_values(values, block.scenario, id);
            let labels: String = extract.labels(block.scenario, id).iter().map(|label| label_cell(label.1)).collect();
            push_rows(text, &Snippet::new(&labels), &keys, &typologies, &values[start..]);
        }
    };
    let name = format!("{}.csv", extract.table.name());
    let blocks = blocks(extract, areas, CSV_CELLS_PER_BLOCK);
    let expected_bytes = blocks.first().map_or(0, |block| {
        let mut sample = Made::default();
        make(block, &mut sample);
        sample.text.as_bytes().len() as u64 * blocks.len() as u64
    });
    folder.write_with(&name, |file| {
        writeln!(file, "{}", extract.titles().join(","))?;
        file.flush()?;
        let (file, mut done) = (file.get_ref(), 0);
        let take = |block: &Block, made: &Made| {
            done += 1;
            on_block(&name, done, blocks.len());
            on_values(block, &made.values);
            (&*file).write_all(made.text.as_bytes())
        };
        sparing_the_cache(file, expected_bytes, || in_order(&blocks, make, take))
    })
}

/// Of one area, with a row for each of the `keys`. The `typologies` have the positions of their columns.
fn push_rows(
    text: &mut TextBuffer,
    labels: &Snippet,
    keys: &[Snippet],
    typologies: &[(usize, Typology)],
    values: &[f64],
) {
    // Most rows of a run are those of the population.
    if values.len() == keys.len() {
        return text.push_lines(labels, keys, values);
    }
    for (key, values) in keys.iter().zip(values.chunks_exact(values.len() / keys.len())) {
        text.push_snippet(labels);
        text.push_snippet(key);
        let mut next = 0;
        for &(column, typology) in typologies {
            text.push_cells(&values[next..column]);
            let code = Some(values[column]).filter(|value| value.is_finite()).and_then(|value| typology.code_of(value));
            text.push_bytes(code.unwrap_or_default().as_bytes());
            text.push_byte(b',');
            next = column + 1;
        }
        text.push_cells(&values[next..]);
        text.replace_last(b'\n');
    }
}

pub fn write_parquet(extract: Extract, areas: &[AreaId], folder: &Folder, on_block: OnBlock) -> Result<()> {
    let name = format!("{}.parquet", extract.table.name());
    let blocks = blocks(extract, areas, PARQUET_CELLS_PER_BLOCK);
    folder.write_with(&name, |file| {
        // Higher levels take longer and gain little on these columns.
        let compression = ParquetCompression::Zstd(Some(ZstdLevel::try_new(1)?));
        let mut writer =
            ParquetWriter::new(file).with_compression(compression).batched(extract.frame(0, &[])?.schema())?;
        for (done, block) in (1..).zip(&blocks) {
            writer.write_batch(&extract.frame(block.scenario, block.areas)?)?;
            on_block(&name, done, blocks.len());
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
