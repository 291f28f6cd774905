//! Text with cells between commas, semicolons, tabs or bars, or in the aligned columns of the HMD.

use std::collections::BTreeMap;

use crate::error::{Location, Result};
use crate::input::plain_text;
use crate::input::sheet::Sheet;

const DELIMITERS: [u8; 4] = [b',', b'|', b';', b'\t'];
const SNIFFED_ROWS: usize = 200;

pub fn sheet(text: &str, file: &Location) -> Result<Sheet> {
    let mut sheet = Sheet::new(file.clone(), None, text.len() + 1);
    if is_markup(text) {
        return Err(file
            .error("this is a web page, XML or JSON, not a table")
            .with_help("if it was downloaded, it may be the server's error page."));
    }
    let is_hmd_header = |line: &str| {
        line.trim_start().starts_with("Year  ") && matches!(line.split_whitespace().nth(1), Some("Age" | "Female"))
    };
    if text.lines().take(5).any(is_hmd_header) {
        (1..).zip(text.lines()).for_each(|(line, cells)| sheet.push(line, cells.split_whitespace()));
        return Ok(sheet);
    }
    let declared = text.trim_start_matches('"').strip_prefix("sep=").and_then(|rest| rest.bytes().next());
    sheet.delimiter = declared.or_else(|| likeliest_delimiter(text));
    let delimiter = sheet.delimiter.unwrap_or(b',');
    let count = |byte: u8| memchr::memchr_iter(byte, text.as_bytes()).count();
    let lines = count(b'\n') + 1;
    sheet.reserve(lines, lines + count(delimiter));
    if count(b'"') == 0 {
        let mut start = 0;
        for (line, end) in (1..).zip(memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()])) {
            let cells = &text[std::mem::replace(&mut start, end + 1)..end];
            if !sheet.push_plain(line, cells, delimiter) {
                sheet.push(line, split(cells, delimiter));
            }
        }
        return Ok(sheet);
    }
    let (mut reader, mut cells) = (reader(text, delimiter), csv::StringRecord::new());
    while reader.read_record(&mut cells).map_err(|cause| file.error(cause.to_string()))? {
        let (line, byte) = cells.position().map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
        // The reader counts from before the blank lines that it skipped.
        let line = line + text.as_bytes()[byte..].iter().take_while(|&&byte| byte == b'\n').count();
        let swallowed_rows =
            |cell: &str| cell.lines().skip(1).any(|line| line.bytes().filter(|&byte| byte == delimiter).count() >= 3);
        if cells.iter().any(swallowed_rows) {
            return Err(file
                .at_line(line)
                .error("a quotation mark opens here and takes in the rows below")
                .with_help("close or remove it."));
        }
        // After a space, a quote is no longer syntax to the reader.
        sheet.push(
            line,
            cells
                .iter()
                .map(|cell| cell.trim().strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).unwrap_or(cell)),
        );
    }
    Ok(sheet)
}

/// The delimiter and the starts of the cells, if the text can be a sheet as it is.
pub fn plain_cells(text: &str) -> Option<(u8, Vec<u32>)> {
    let delimiter = likeliest_delimiter(text).filter(|_| !is_markup(text))?;
    Some((delimiter, plain_text::cell_starts(text.as_bytes(), delimiter)?))
}

fn is_markup(text: &str) -> bool {
    text.trim_start().starts_with(['<', '{'])
}

fn likeliest_delimiter(text: &str) -> Option<u8> {
    DELIMITERS.into_iter().max_by_key(|&delimiter| regularity(text, delimiter))
}

/// Cells are so short that looking at each byte is quicker than `str::split`.
fn split(line: &str, delimiter: u8) -> impl Iterator<Item = &str> {
    let mut rest = Some(line);
    std::iter::from_fn(move || {
        let text = rest?;
        let end = text.bytes().position(|byte| byte == delimiter && byte.is_ascii());
        rest = end.map(|end| &text[end + 1..]);
        Some(&text[..end.unwrap_or(text.len())])
    })
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes())
}

/// How many rows have the commonest number of cells, of two or more; then that number.
fn regularity(text: &str, delimiter: u8) -> (usize, usize) {
    let mut rows_by_width: BTreeMap<usize, usize> = BTreeMap::new();
    for cells in reader(text, delimiter).byte_records().take(SNIFFED_ROWS).flatten().filter(|cells| cells.len() > 1) {
        *rows_by_width.entry(cells.len()).or_default() += 1;
    }
    // Eurostat packs its dimensions between commas, in the first of many columns between tabs.
    let is_eurostat = delimiter == b'\t'
        && text.split(['\t', '\n']).next().is_some_and(|first| first.contains('\\') && first.contains(','));
    rows_by_width
        .into_iter()
        .map(|(width, rows)| (if is_eurostat { usize::MAX } else { rows }, width))
        .max()
        .unwrap_or_default()
}
