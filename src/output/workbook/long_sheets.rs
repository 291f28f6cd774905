//! The sheets of the result tables, of up to millions of cells.
//!
//! The library for workbooks would take longer over them than all the rest of a run. It makes each with its header and
//! one row of zeros in the right formats, and that row is then replaced by the real ones.

use std::io::{Cursor, Read, Write};

use rust_xlsxwriter::utility::row_col_to_cell;
use rust_xlsxwriter::{Workbook, Worksheet};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::sheet::{Outcome, Sheet, number_format, within_limit};
use crate::model::area::AreaId;
use crate::output::columns::{Cells, TableColumn};
use crate::output::decimal::push_decimal;
use crate::output::names::markup_text;
use crate::output::tables::{Extract, Measure};
use crate::parallel;

/// Higher levels take several times as long, for a file that is hardly smaller.
const COMPRESSION_LEVEL: u8 = 2;

pub struct LongSheet<'a> {
    pub extract: Extract<'a>,
    pub areas: Vec<AreaId>,
}

/// The bytes of the workbook, with these sheets at its end.
pub fn save_with(mut workbook: Workbook, sheets: &[LongSheet]) -> Outcome<Vec<u8>> {
    let mut paths = Vec::new();
    for sheet in sheets {
        workbook.push_worksheet(sheet.template()?);
        paths.push(format!("xl/worksheets/sheet{}.xml", workbook.worksheets().len()));
    }
    let templates = workbook.set_zip_compression_level(COMPRESSION_LEVEL).save_to_buffer()?;
    let open = || ZipArchive::new(Cursor::new(&templates));
    // Each is packed into an archive of its own, so that they can be made side by side.
    let packed = |(sheet, path): (&LongSheet, &String)| -> Outcome<_> {
        let mut template = String::new();
        open()?.by_name(path)?.read_to_string(&mut template)?;
        let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
        archive.start_file(path, SimpleFileOptions::default().compression_level(Some(COMPRESSION_LEVEL.into())))?;
        sheet.fill(&template, &mut archive)?;
        Ok(archive.finish_into_readable()?)
    };
    let mut filled =
        parallel::map_owned(sheets.iter().zip(&paths).collect(), packed).into_iter().collect::<Outcome<Vec<_>>>()?;
    let (mut parts, mut whole) = (open()?, ZipWriter::new(Cursor::new(Vec::new())));
    for index in 0..parts.len() {
        match paths.iter().position(|path| parts.index_for_name(path) == Some(index)) {
            Some(sheet) => whole.raw_copy_file(filled[sheet].by_index_raw(0)?)?,
            None => whole.raw_copy_file(parts.by_index_raw(index)?)?,
        }
    }
    Ok(whole.finish()?.into_inner())
}

impl LongSheet<'_> {
    /// With the header.
    fn rows(&self) -> u32 {
        (1 + self.extract.results.projections.len() * self.areas.len() * self.extract.rows_per_area()) as u32
    }

    /// The formats round what is shown; the tables' decimals stay so that sums agree.
    fn template(&self) -> Outcome<Worksheet> {
        let (titles, table) = (self.extract.titles(), &self.extract.results.table);
        let width = |&title: &&str| if title == "name" { 28.0 } else { (title.len() as f64 + 4.0).max(12.0) };
        let mut sheet = Sheet::new(self.extract.table.name(), &titles.iter().map(width).collect::<Vec<_>>())?;
        sheet.header(&titles)?;
        for (column, measure) in (0..).zip(self.extract.measures()) {
            let decimals = table.position(measure.title).map_or(0, |indicator| table.indicators[indicator].decimals());
            sheet.cells.write_number_with_format(1, column, 0, &number_format(decimals))?;
        }
        sheet.row = self.rows();
        sheet.into_table(0, titles.len())
    }

    fn fill(&self, template: &str, file: &mut impl Write) -> Outcome<()> {
        let (extract, measures) = (self.extract, self.extract.measures());
        let Template { before_extent, header, styles, end } = Template::of(template).ok_or("a sheet has no rows")?;
        if styles.len() != measures.len() {
            return Err("a sheet has lost its formats".into());
        }
        let last_cell = row_col_to_cell(self.rows() - 1, extract.titles().len() as u16 - 1);
        write!(file, r#"{before_extent}<dimension ref="A1:{last_cell}"{header}"#)?;
        let openings: Vec<String> = styles.iter().map(|style| format!(r#"<c s="{style}"><v>"#)).collect();
        let key_columns = extract.keys(1);
        let keys: Vec<String> =
            (0..extract.rows_per_area()).map(|row| key_columns.iter().map(|it| key_cell(it, row)).collect()).collect();
        let (mut text, mut values, mut numbers) = (Vec::new(), Vec::new(), 2u32..);
        for scenario in 0..extract.results.projections.len() {
            for &id in &self.areas {
                let labels: String = extract.labels(scenario, id).iter().map(|label| text_cell(label.1)).collect();
                extract.push_values(&mut values, scenario, id);
                for ((key, values), number) in keys.iter().zip(values.chunks(measures.len())).zip(&mut numbers) {
                    for piece in [r#"<row r=""#, itoa::Buffer::new().format(number), r#"">"#, &labels, key] {
                        text.extend_from_slice(piece.as_bytes());
                    }
                    for ((&value, measure), opening) in values.iter().zip(&measures).zip(&openings) {
                        push_value(&mut text, value, measure, opening);
                    }
                    text.extend_from_slice(b"</row>");
                }
                file.write_all(&text)?;
                text.clear();
                values.clear();
            }
        }
        Ok(write!(file, "</sheetData>{end}")?)
    }
}

/// The XML of a sheet, cut where it changes.
struct Template<'a> {
    before_extent: &'a str,
    /// From the extent to the row of zeros.
    header: &'a str,
    /// The numbers that the library gave the formats of that row.
    styles: Vec<&'a str>,
    end: &'a str,
}

impl<'a> Template<'a> {
    fn of(xml: &'a str) -> Option<Self> {
        let (before_extent, rest) = xml.split_once(r#"<dimension ref=""#)?;
        let (header, rest) = rest.split_once('"')?.1.split_once(r#"<row r="2""#)?;
        let (zeros, end) = rest.split_once("</sheetData>")?;
        let styles = zeros.split(r#" s=""#).skip(1).filter_map(|rest| rest.split('"').next()).collect();
        Some(Self { before_extent, header, styles, end })
    }
}

fn push_value(text: &mut Vec<u8>, value: f64, measure: &Measure, opening: &str) {
    match measure.typology {
        _ if !value.is_finite() => text.extend_from_slice(b"<c/>"),
        Some(typology) => text.extend(text_cell(typology.code_of(value).unwrap_or_default()).bytes()),
        None => {
            text.extend_from_slice(opening.as_bytes());
            push_decimal(text, value);
            text.extend_from_slice(b"</v></c>");
        }
    }
}

fn key_cell(column: &TableColumn, row: usize) -> String {
    match &column.cells {
        Cells::Text(texts) => text_cell(texts[row].unwrap_or_default()),
        Cells::Whole(_) | Cells::Real(_) => format!("<c><v>{}</v></c>", column.csv_cell(row, 4)),
    }
}

fn text_cell(text: &str) -> String {
    let text = markup_text(within_limit(text));
    // A reader takes `_x000A_` for the code of a character, unless its first underscore is itself written as a code.
    let is_code =
        |rest: &str| rest.get(4..5) == Some("_") && rest.bytes().take(4).all(|digit| digit.is_ascii_hexdigit());
    let mut pieces = text.split("_x");
    let mut escaped = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        escaped += if is_code(piece) { "_x005F_x" } else { "_x" };
        escaped += piece;
    }
    format!(r#"<c t="inlineStr"><is><t>{escaped}</t></is></c>"#)
}
